import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { RECOMMENDED_REPOSITORY } from '../../../../config/location.ts';
import type { AccountView } from '../../../replies.ts';
import { useOnReturn } from '../../hooks.ts';
import { lacksPrivateHome } from '../../model.ts';
import { GitHubLink } from '../../parts/github-link.tsx';
import { Notice } from '../../parts/states.tsx';
import { useText } from '../../text/index.ts';

interface GuideProps {
  account: AccountView;
  /** Resolves to undefined if the account could not be read. */
  onCheck(): Promise<AccountView | undefined>;
}

/** What stands between the user and a place to save, and the way past it. */
export function Guide({ account, onCheck }: GuideProps): VNode | null {
  const { t } = useText();
  const [state, setState] = useState<'unchecked' | 'checking' | 'checked'>('unchecked');
  const { access, place, links } = account;
  const name = place?.repository ?? RECOMMENDED_REPOSITORY;
  const isPublicOnly = lacksPrivateHome(account);
  const isGuiding =
    isPublicOnly || access === 'no-repository' || access === 'not-granted' || access === 'fork';
  async function check(): Promise<void> {
    setState('checking');
    setState((await onCheck()) ? 'checked' : 'unchecked');
  }
  useOnReturn(check, isGuiding);

  if (access === 'read-only' || access === 'hidden') {
    return (
      <Notice tone="info">
        <p>
          {t(`access.${access}`, { name })} {account.mayBeOutranked && t('access.mayBeOutranked')}
        </p>
      </Notice>
    );
  }
  if (!isGuiding) return null;
  return (
    <section class="card stack">
      <h2>{t('guide.title')}</h2>
      <p class="muted">{t('guide.text')}</p>
      <ol class="steps">
        {access !== 'not-granted' && (
          <li>
            <GitHubLink href={links.createRepository}>{t('guide.create')}</GitHubLink>
          </li>
        )}
        <li>
          <GitHubLink href={links.installation}>
            {t('guide.grant', { name: access === 'not-granted' ? name : RECOMMENDED_REPOSITORY })}
          </GitHubLink>
        </li>
      </ol>
      {(state === 'checked' || access === 'fork' || isPublicOnly) && (
        <Notice tone="warn">
          {t(access === 'write' ? 'guide.public' : `guide.missing.${access}`, { name })}
        </Notice>
      )}
      <p>
        <button type="button" onClick={check}>
          {t(state === 'checking' ? 'guide.checking' : 'guide.check')}
        </button>
      </p>
    </section>
  );
}
