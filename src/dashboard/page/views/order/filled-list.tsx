import type { VNode } from 'preact';
import type { PinRow } from '../../model.ts';
import { Icon, IconButton } from '../../parts/icon.tsx';
import { RepositorySummary } from '../../parts/repository.tsx';
import { useText } from '../../text/index.ts';

interface FilledListProps {
  rows: PinRow[];
  ownerUrl: string;
  /** Writes these into `order`. */
  onFix(names: string[]): void;
}

/** The pins that `fill: stars` chooses. */
export function FilledList({ rows, ownerUrl, onFix }: FilledListProps): VNode | null {
  const { t } = useText();
  if (rows.length === 0) return null;
  return (
    <div class="filled">
      <div class="heading">
        <h3 id="filled-title">{t('filled')}</h3>
        <button type="button" class="quiet" onClick={() => onFix(rows.map(({ entry }) => entry))}>
          {t('filled.fixAll')}
        </button>
      </div>
      <p class="muted">{t('filled.hint')}</p>
      <ol class="rows" aria-labelledby="filled-title">
        {rows.map((row) => (
          <li key={row.entry} class="row" data-entry={row.entry}>
            <Icon name="star" />
            <RepositorySummary {...row} ownerUrl={ownerUrl} />
            <IconButton
              icon="add"
              label={t('filled.fix', { name: row.entry })}
              onPress={() => onFix([row.entry])}
            />
          </li>
        ))}
      </ol>
    </div>
  );
}
