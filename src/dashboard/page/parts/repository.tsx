import type { ComponentChildren, VNode } from 'preact';
import { isLongIdle } from '../../../plan/idle.ts';
import type { PinRow } from '../model.ts';
import { useText } from '../text/index.ts';
import { GitHubLink } from './github-link.tsx';
import { Icon } from './icon.tsx';

function hueOf(language: string): number {
  return [...language].reduce((hue, letter) => (hue * 31 + letter.charCodeAt(0)) % 360, 7);
}

export function RepositorySummary({
  entry,
  repository,
  note,
  ownerUrl,
  children,
}: PinRow & { ownerUrl: string; children?: ComponentChildren }): VNode {
  const { t, note: say, language: locale } = useText();
  const { name = entry, description, language, stars, isPrivate } = repository ?? {};
  return (
    <div class="repository">
      <div class="repository-name">
        <strong>
          {repository ? (
            <GitHubLink href={`${ownerUrl}/${encodeURIComponent(name)}`}>{name}</GitHubLink>
          ) : (
            name
          )}
        </strong>
        {isPrivate && <span class="badge">{t('private')}</span>}
        {note && <span class="badge warn">{say(note)}</span>}
      </div>
      {children}
      {description && (
        <p dir="auto" title={description}>
          {description}
        </p>
      )}
      {stars !== undefined && (
        <div class="facts">
          {language && (
            <span>
              <i class="dot" style={{ background: `hsl(${hueOf(language)} 62% 52%)` }} />
              {language}
            </span>
          )}
          <span role="img" aria-label={t('stars', { count: stars })}>
            <Icon name="star" />
            {stars.toLocaleString(locale)}
          </span>
        </div>
      )}
    </div>
  );
}

/** Warns of a pin that a touch would make look alive. */
export function IdleNote({ repository, note }: PinRow): VNode | null {
  const { t, date } = useText();
  if (!repository || note || !isLongIdle(repository, Date.now())) return null;
  return (
    <div class="idle">
      {t('idle', { date: date(repository.pushedAt) })}. {t('idle.why')}
    </div>
  );
}
