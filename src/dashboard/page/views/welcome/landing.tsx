import type { VNode } from 'preact';
import { signInUrl } from '../../api.ts';
import { Notice } from '../../parts/states.tsx';
import { useText } from '../../text/index.ts';

const EXAMPLE = ['tide-tables', 'chess-engine', 'star-charts'];

/** What a visitor sees who is not signed in. */
export function Landing(): VNode {
  const { t } = useText();
  return (
    <div class="hero">
      <div class="stack">
        <h1>{t('landing.title')}</h1>
        <p class="lead">{t('landing.lead')}</p>
        {location.search.includes('sign-in=failed') && (
          <Notice tone="bad">{t('landing.failed')}</Notice>
        )}
        <p class="actions">
          <a class="button primary large" href={signInUrl()}>
            {t('signIn')}
          </a>
          <a class="button large" href="/how-it-works">
            {t('howItWorks')}
          </a>
        </p>
        <p class="muted">{t('landing.promise')}</p>
      </div>
      <ol class="card example" aria-hidden="true">
        {EXAMPLE.map((name, index) => (
          <li key={name} class="row">
            <span class="place">{index + 1}</span>
            <strong>{name}</strong>
          </li>
        ))}
        <li class="row buried">
          old-homework <span class="badge">{t('landing.typo')}</span>
        </li>
      </ol>
    </div>
  );
}
