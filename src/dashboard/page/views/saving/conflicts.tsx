import type { VNode } from 'preact';
import type { DraftKey } from '../../../../config/draft-changes.ts';
import type { Draft } from '../../../replies.ts';
import { Notice } from '../../parts/states.tsx';
import { type TextKey, useText } from '../../text/index.ts';

interface ConflictsProps {
  keys: DraftKey[];
  mine: Draft;
  theirs: Draft;
}

function labelOf(key: DraftKey): TextKey {
  if (key === 'order') return 'pinned';
  return key === 'touch' ? 'settings.how' : `setting.${key}`;
}

/** Where the user's changes and the file's differ, side by side. */
export function Conflicts({ keys, mine, theirs }: ConflictsProps): VNode {
  const { t } = useText();
  function describe(draft: Draft, key: DraftKey): string {
    const value = key === 'fill' ? draft.fill !== null : draft[key];
    if (key === 'touch') return t(`touch.${draft.touch}`);
    if (typeof value === 'boolean') return t(value ? 'conflict.on' : 'conflict.off');
    return [value].flat().join(', ') || t('conflict.unset');
  }
  return (
    <Notice tone="warn">
      <div class="grow">
        <p>{t('conflict.text')}</p>
        <dl class="conflicts">
          {keys.map((key) => (
            <div key={key}>
              <dt>{t(labelOf(key))}</dt>
              <dd>{t('conflict.mine', { value: describe(mine, key) })}</dd>
              <dd>{t('conflict.theirs', { value: describe(theirs, key) })}</dd>
            </div>
          ))}
        </dl>
      </div>
    </Notice>
  );
}
