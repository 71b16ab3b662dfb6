import type { VNode } from 'preact';
import { isLongIdle } from '../../../../plan/idle.ts';
import type { AccountView, DescribedRepository, Draft } from '../../../replies.ts';
import { lacksPrivateHome } from '../../model.ts';
import { Dialog } from '../../parts/dialog.tsx';
import { GitHubLink } from '../../parts/github-link.tsx';
import { Notice, usePaged, WithCode } from '../../parts/states.tsx';
import { useText } from '../../text/index.ts';

interface ConsentDialogProps {
  account: AccountView;
  /** All of them, since one that is in its place today is touched after the next push. */
  pins: DescribedRepository[];
  onSave(lastChanges: Partial<Draft>): void;
  onClose(): void;
}

/** What an account's first save asks, because a touch cannot be undone. */
export function ConsentDialog({ account, pins, onSave, onClose }: ConsentDialogProps): VNode {
  const { t, date } = useText();
  const { place, links } = account;
  // The oldest dates are the greatest loss.
  const [shown, more] = usePaged(
    pins.toSorted((a, b) => a.pushedAt - b.pushedAt),
    6,
  );
  return (
    <Dialog title={t('consent.title')} onClose={onClose}>
      <p>{t('consent.text')}</p>
      <ul class="steps">
        <li>
          {t('consent.dates')}
          <dl class="dates">
            {shown.map((pin) => (
              <div key={pin.id}>
                <dt>{pin.name}</dt>
                <dd>
                  {isLongIdle(pin, Date.now()) && (
                    <span class="badge warn">{t('consent.idle')}</span>
                  )}{' '}
                  {date(pin.pushedAt)}
                </dd>
              </div>
            ))}
          </dl>
          {more}
        </li>
        <li>{t('consent.visible')}</li>
        <li>
          <WithCode text={t('consent.workflows')} />
        </li>
      </ul>
      {place?.isPublic && (
        <Notice tone="warn">
          <p class="fixes">
            {t('consent.public', { name: place.repository })}
            {lacksPrivateHome(account) && (
              <GitHubLink href={links.createRepository}>{t('consent.private')}</GitHubLink>
            )}
          </p>
        </Notice>
      )}
      <div class="actions end">
        <button type="button" class="quiet" onClick={onClose}>
          {t('cancel')}
        </button>
        <button type="button" onClick={() => onSave({ dry_run: true })}>
          {t('consent.report')}
        </button>
        <button
          type="button"
          class="primary"
          onClick={() => onSave({ enabled: true, dry_run: false })}
        >
          {t('consent.repair')}
        </button>
      </div>
    </Dialog>
  );
}
