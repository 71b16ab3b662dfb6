import type { VNode } from 'preact';
import type { InstallationsView, SessionView } from '../../../replies.ts';
import { useLoad } from '../../hooks.ts';
import { Empty, Failure, Pending } from '../../parts/states.tsx';
import { useText } from '../../text/index.ts';
import { BarChart } from './bar-chart.tsx';
import { InstallationTable } from './installation-table.tsx';
import { type Activity, useActivity } from './use-activity.ts';

export function AdminPage({ session }: { session: SessionView }): VNode {
  const { t } = useText();
  return (
    <div class="stack">
      <h1>{t('admin')}</h1>
      {session.user.isAdmin ? <Overview /> : <Failure code="not-admin" />}
    </div>
  );
}

function Overview(): VNode {
  const { t, language } = useText();
  const loaded = useLoad<InstallationsView>('/admin/installations');
  const activity = useActivity();
  return (
    <Pending loaded={loaded}>
      {({ totals, installations }) => (
        <>
          <dl class="totals">
            {(['all', 'active', 'banned'] as const).map((key) => (
              <div key={key} class="card">
                <dt class="muted">{t(`admin.${key}`)}</dt>
                <dd>{totals[key].toLocaleString(language)}</dd>
              </div>
            ))}
          </dl>
          <div class="columns">
            <section class="card">
              <h2>{t('admin.installs')}</h2>
              <BarChart
                title={t('admin.installs')}
                times={installations.map(({ createdAt }) => createdAt)}
              />
            </section>
            <Repairs
              activity={activity}
              ids={installations.filter(({ isBanned }) => !isBanned).map(({ id }) => id)}
            />
          </div>
          <InstallationTable
            installations={installations}
            logs={activity.logs}
            onChanged={loaded.reload}
          />
        </>
      )}
    </Pending>
  );
}

function Repairs({
  activity: { logs, loading, load },
  ids,
}: {
  activity: Activity;
  ids: number[];
}): VNode {
  const { t } = useText();
  const read = ids.flatMap((id) => logs[id] ?? []);
  const times = read.flatMap(({ repairs }) =>
    repairs.filter(({ outcome }) => outcome === 'repaired').map(({ at }) => at),
  );
  const button = (
    <button
      type="button"
      disabled={loading.isBusy}
      onClick={() => load(ids.filter((id) => !logs[id]))}
    >
      {t('admin.load')}
    </button>
  );
  return (
    <section class="card">
      <h2>{t('admin.repairs')}</h2>
      {read.length === 0 ? (
        <Empty text={t('admin.loadHint')}>{button}</Empty>
      ) : (
        <BarChart title={t('admin.repairs')} times={times} />
      )}
      {read.length > 0 && read.length < ids.length && (
        <div class="actions">
          <p class="muted grow" role="status">
            {t('admin.loaded', { done: read.length, total: ids.length })}
          </p>
          {button}
        </div>
      )}
      {loading.error && <Failure code={loading.error} />}
    </section>
  );
}
