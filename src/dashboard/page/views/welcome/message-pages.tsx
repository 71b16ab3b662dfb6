import type { VNode } from 'preact';
import type { RemovedView } from '../../../replies.ts';
import { useOnReturn } from '../../hooks.ts';
import { Empty } from '../../parts/states.tsx';
import { useText } from '../../text/index.ts';

// Pages that say one thing, and offer the next step.

export function Removed({ account: name, filesDeleted, uninstallUrl }: RemovedView): VNode {
  const { t } = useText();
  return (
    <div class="narrow">
      <h1>{t('removed.title')}</h1>
      <p>{t(filesDeleted > 0 ? 'removed.config' : 'removed.noConfig', { name })}</p>
      <Empty text={t('removed.text', { name })}>
        <a class="button primary" href={uninstallUrl}>
          {t('removed.uninstall')}
        </a>
      </Empty>
    </div>
  );
}

export function NotFound(): VNode {
  const { t } = useText();
  return (
    <div class="narrow">
      <h1>{t('notFound.title')}</h1>
      <Empty text={t('notFound.text')}>
        <a class="button primary" href="/">
          {t('notFound.home')}
        </a>
      </Empty>
    </div>
  );
}

export function NotInstalled({
  installUrl,
  onCheck,
}: {
  installUrl: string | null;
  onCheck(): Promise<unknown>;
}): VNode {
  const { t } = useText();
  useOnReturn(onCheck);
  return (
    <div class="narrow">
      <h1>{t('noAccounts.title')}</h1>
      <Empty text={t('noAccounts.text')}>
        {installUrl && (
          <a class="button primary" href={installUrl}>
            {t('install')}
          </a>
        )}
      </Empty>
    </div>
  );
}
