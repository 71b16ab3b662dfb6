import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { ActivityView, InstallationView } from '../../../replies.ts';
import { api } from '../../api.ts';
import { ConfirmDialog } from '../../parts/dialog.tsx';
import { SearchBox } from '../../parts/search-box.tsx';
import { Ago, Empty, OutcomeBadge, Table, usePaged } from '../../parts/states.tsx';
import { useText } from '../../text/index.ts';
import type { Activity } from './use-activity.ts';

const REQUESTS = {
  ban: ['/ban', 'PUT'],
  unban: ['/ban', 'DELETE'],
  remove: ['', 'DELETE'],
} as const;

interface Change extends InstallationView {
  action: keyof typeof REQUESTS;
}

interface InstallationTableProps {
  installations: InstallationView[];
  logs: Activity['logs'];
  onChanged(): Promise<unknown>;
}

export function InstallationTable({
  installations,
  logs,
  onChanged,
}: InstallationTableProps): VNode {
  const { t, date } = useText();
  const [search, setSearch] = useState('');
  const [change, setChange] = useState<Change>();
  const matching = installations.filter(({ login }) =>
    login.toLowerCase().includes(search.trim().toLowerCase()),
  );
  const [shown, more] = usePaged(matching, 50);

  async function apply({ id, action }: Change, confirm: string): Promise<void> {
    const [suffix, method] = REQUESTS[action];
    await api(`/admin/installations/${id}${suffix}`, method, { confirm });
    await onChanged();
    setChange(undefined);
  }

  return (
    <section class="card stack">
      <div class="heading">
        <h2>{t('admin.all')}</h2>
        <SearchBox label={t('admin.search')} value={search} onSearch={setSearch} />
      </div>
      {shown.length === 0 ? (
        <Empty text={t('admin.empty')} />
      ) : (
        <Table
          label={t('admin.all')}
          headings={[
            t('account'),
            t('admin.installed'),
            t('admin.lastOutcome'),
            t('admin.actions'),
          ]}
        >
          {shown.map((each) => (
            <tr key={each.id}>
              <th scope="row">{each.login}</th>
              <td data-label={t('admin.installed')}>{date(each.createdAt)}</td>
              <td data-label={t('admin.lastOutcome')}>
                {each.isBanned ? (
                  <span class="badge bad">{t('admin.isBanned')}</span>
                ) : (
                  <LastOutcome log={logs[each.id]} />
                )}
              </td>
              <td class="row-buttons">
                {([each.isBanned ? 'unban' : 'ban', 'remove'] as const).map((action) => (
                  <button
                    key={action}
                    type="button"
                    class="quiet"
                    aria-label={`${t(`admin.${action}`)} ${each.login}`}
                    onClick={() => setChange({ ...each, action })}
                  >
                    {t(`admin.${action}`)}
                  </button>
                ))}
              </td>
            </tr>
          ))}
        </Table>
      )}
      {more}
      {change && (
        <ConfirmDialog
          title={`${t(`admin.${change.action}`)} ${change.login}`}
          label={t(`admin.${change.action}`)}
          name={change.login}
          onConfirm={(typed) => apply(change, typed)}
          onClose={() => setChange(undefined)}
        >
          <p>{t(`admin.${change.action}.text`, { name: change.login })}</p>
        </ConfirmDialog>
      )}
    </section>
  );
}

function LastOutcome({ log }: { log: ActivityView | null | undefined }): VNode {
  const { t } = useText();
  if (!log)
    return <span class="muted">{t(log === null ? 'admin.unreadable' : 'admin.notLoaded')}</span>;
  const [last] = log.repairs;
  if (!last)
    return <span class="muted">{t(log.hasConfig ? 'status.never' : 'outcome.no-config')}</span>;
  return (
    <span>
      <OutcomeBadge outcome={last.outcome} />{' '}
      <span class="muted">
        <Ago at={last.at} />
      </span>
    </span>
  );
}
