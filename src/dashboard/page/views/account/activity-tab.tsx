import type { VNode } from 'preact';
import type { Repair } from '../../../../plan/account-state.ts';
import type { AccountView, Draft, VersionView } from '../../../replies.ts';
import { accountPath } from '../../api.ts';
import { useLoad } from '../../hooks.ts';
import { Empty, OutcomeBadge, Pending, Table, usePaged } from '../../parts/states.tsx';
import { useText } from '../../text/index.ts';
import type { Editor } from '../../use-editor.ts';
import type { LiveStatus } from '../../use-status.ts';

const COLUMNS = ['time', 'trigger', 'touched', 'writes', 'duration', 'outcome'] as const;

interface ActivityTabProps {
  account: AccountView;
  status: LiveStatus;
  editor: Editor;
}

export function ActivityTab({ account, status, editor }: ActivityTabProps): VNode {
  const { t } = useText();
  const versions = useLoad<VersionView[]>(`${accountPath(account.login)}/versions`);
  function restore({ order, top, fill }: Draft): void {
    editor.change({ order, top, fill });
    location.hash = `#/${account.login}/order`;
  }
  return (
    <div class="activity">
      <section class="card stack">
        <h2>{t('log')}</h2>
        <Pending loaded={status}>
          {({ repairs }) => <RepairLog repairs={repairs} account={account} />}
        </Pending>
      </section>
      <section class="card stack">
        <h2>{t('versions')}</h2>
        <p class="muted">{t('versions.hint')}</p>
        <Pending loaded={versions}>
          {(list) => <Versions versions={list} onRestore={restore} />}
        </Pending>
      </section>
    </div>
  );
}

function RepairLog({
  repairs,
  account,
}: {
  repairs: readonly Repair[];
  account: AccountView;
}): VNode {
  const { t, dateTime, language } = useText();
  const [shown, more] = usePaged(repairs, 10);
  if (repairs.length === 0) return <Empty text={t('log.empty')} />;
  const names = new Map(account.repositories.map(({ id, name }) => [id, name]));
  return (
    <>
      <Table label={t('log')} headings={COLUMNS.map((column) => t(`log.${column}`))}>
        {shown.map(({ at, trigger, touched, writes, durationMs, outcome }) => (
          <tr key={at}>
            <th scope="row">{dateTime(at)}</th>
            <td data-label={t('log.trigger')}>{t(`trigger.${trigger}`)}</td>
            <td data-label={t('log.touched')} class="names">
              {touched.map((id) => names.get(id) ?? `#${id}`).join(', ') || '–'}
            </td>
            <td data-label={t('log.writes')}>{writes}</td>
            <td data-label={t('log.duration')}>
              {(durationMs / 1000).toLocaleString(language, { maximumFractionDigits: 1 })} s
            </td>
            <td data-label={t('log.outcome')}>
              <OutcomeBadge outcome={outcome} />
            </td>
          </tr>
        ))}
      </Table>
      {more}
    </>
  );
}

function Versions({
  versions,
  onRestore,
}: {
  versions: VersionView[];
  onRestore(draft: Draft): void;
}): VNode {
  const { t, dateTime } = useText();
  if (versions.length === 0) return <Empty text={t('versions.empty')} />;
  function describe({ order, fill, top }: Draft): string {
    return [...order, ...(fill ? [t('versions.filled', { count: top ?? 0 })] : [])].join(', ');
  }
  return (
    <ol class="versions">
      {versions.map(({ commit, at, author, subject, draft }, index) => (
        <li key={commit}>
          <div class="grow">
            <strong>{dateTime(at)}</strong>{' '}
            <span class="muted">
              <bdi>{author}</bdi> · <bdi>{subject}</bdi>
            </span>
            <p>{draft ? describe(draft) : t('versions.invalid')}</p>
          </div>
          {index === 0 && <span class="badge">{t('versions.current')}</span>}
          {index > 0 && draft && (
            <button type="button" onClick={() => onRestore(draft)}>
              {t('versions.restore')}
            </button>
          )}
        </li>
      ))}
    </ol>
  );
}
