import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { AccountView, RemovedView, SecretView } from '../../../replies.ts';
import { accountPath, download } from '../../api.ts';
import { useAction, useLoad } from '../../hooks.ts';
import { Failure, Notice, Pending } from '../../parts/states.tsx';
import { useText } from '../../text/index.ts';
import { Removal } from './removal.tsx';

interface DataTabProps {
  account: AccountView;
  user: string;
  onRemoved(removed: RemovedView): void;
}

export function DataTab({ account, user, onRemoved }: DataTabProps): VNode {
  const { t } = useText();
  const path = accountPath(account.login);
  const [showsSecret, setShowsSecret] = useState(false);
  const exporting = useAction();

  return (
    <div class="data">
      <section class="card stack">
        <h2>{t('export')}</h2>
        <p class="muted">{t('export.text')}</p>
        <div class="actions">
          <button
            type="button"
            onClick={() => exporting.run(() => download(`${path}/export.json`))}
          >
            {t('export.json')}
          </button>
          <button type="button" onClick={() => exporting.run(() => download(`${path}/log.csv`))}>
            {t('export.csv')}
          </button>
        </div>
        {exporting.error && <Failure code={exporting.error} />}
      </section>
      <section class="card stack secret">
        <h2>{t('secret')}</h2>
        <p class="muted">
          {t(account.access === 'write' ? 'secret.text' : 'error.no-push-access')}
        </p>
        {showsSecret ? (
          <Secret path={path} />
        ) : (
          <p>
            <button
              type="button"
              disabled={account.access !== 'write'}
              onClick={() => setShowsSecret(true)}
            >
              {t('secret.show')}
            </button>
          </p>
        )}
      </section>
      <Removal account={account} user={user} onRemoved={onRemoved} />
    </div>
  );
}

function Secret({ path }: { path: string }): VNode {
  const { t } = useText();
  return (
    <Pending loaded={useLoad<SecretView>(`${path}/sync-secret`)}>
      {({ secret, workflow, command, unreachable }) =>
        unreachable ? (
          <>
            <Notice tone="info">{t('secret.local', { origin: unreachable })}</Notice>
            <Copyable label={t('secret.command')} text={command} />
          </>
        ) : (
          <>
            <Copyable label={t('secret.value')} text={secret} />
            <Copyable label={t('secret.workflow')} text={workflow} />
          </>
        )
      }
    </Pending>
  );
}

function Copyable({ label, text }: { label: string; text: string }): VNode {
  const { t } = useText();
  const [isCopied, setCopied] = useState(false);
  return (
    <div class="field">
      <div class="heading">
        <strong>{label}</strong>
        {/* Browsers offer the clipboard only over HTTPS and on localhost. */}
        {isSecureContext && (
          <button
            type="button"
            class="quiet"
            onClick={() => navigator.clipboard.writeText(text).then(() => setCopied(true))}
          >
            {t(isCopied ? 'copied' : 'copy')}
          </button>
        )}
      </div>
      <pre>{text}</pre>
    </div>
  );
}
