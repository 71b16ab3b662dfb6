import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { SECOND } from '../../../../time/units.ts';
import type { AccountView } from '../../../replies.ts';
import { accountPath, api } from '../../api.ts';
import { headlineOf } from '../../headline.ts';
import { useAction } from '../../hooks.ts';
import { Icon } from '../../parts/icon.tsx';
import { Failure } from '../../parts/states.tsx';
import { isSwitchedOff } from '../../standing.ts';
import { useText } from '../../text/index.ts';
import type { LiveStatus } from '../../use-status.ts';

interface StatusBarProps {
  account: AccountView;
  status: LiveStatus;
}

export function StatusBar({ account, status }: StatusBarProps): VNode {
  const text = useText();
  const { t, dateTime } = text;
  const syncing = useAction();
  const { standing, value } = status;
  useCountdown(standing.kind === 'repairing' || standing.kind === 'waiting');
  const { tone, title, detail, progress } = headlineOf(account, status, text);
  const last = value?.repairs[0];
  const error = syncing.error ?? status.error;
  // A sync removes a ref that was left, whatever the file says.
  const hasUse = !isSwitchedOff(standing) || Boolean(value?.possibleRefs.length);
  const canSync = account.access === 'write' && hasUse && tone !== 'busy';

  function sync(): Promise<void> {
    return syncing.run(() => api(`${accountPath(account.login)}/sync`, 'POST').then(status.follow));
  }
  function lastRepair(): string {
    if (!last) return value && account.fileId ? t('status.never') : '';
    return t('status.last', { time: dateTime(last.at), outcome: t(`outcome.${last.outcome}`) });
  }

  return (
    <>
      <div class="status">
        <i class={`light ${tone}`} />
        <div class="grow">
          {/* The line below is not announced, since it can change every second. */}
          <h1 aria-live="polite">{title}</h1>
          <p class="muted">{detail ?? lastRepair()}</p>
          {progress && (
            <progress aria-label={title} max={progress.total || 1} value={progress.done} />
          )}
        </div>
        <button type="button" disabled={!canSync || syncing.isBusy} onClick={sync}>
          <Icon name="sync" />
          {t('syncNow')}
        </button>
      </div>
      {error && <Failure code={error} onRetry={syncing.error ? sync : status.reload} />}
    </>
  );
}

/** Renders again each second. */
function useCountdown(isRunning: boolean): void {
  const [, setTicks] = useState(0);
  useEffect(() => {
    const timer = isRunning ? setInterval(() => setTicks((count) => count + 1), SECOND) : undefined;
    return () => clearInterval(timer);
  }, [isRunning]);
}
