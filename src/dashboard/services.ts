import type { ApiClient } from '../api/client.ts';
import { createClientPool } from '../api/client-pool.ts';
import { withNewToken } from '../api/grace.ts';
import { readAppInfo } from '../github/app/app-info.ts';
import type { Installed } from '../github/app/installations.ts';
import { type InstalledAccount, InstalledAccounts } from '../github/app/installed-account.ts';
import { isHiddenApp } from '../github/user/user-view.ts';
import type { WebOptions } from '../http/options.ts';
import { MINUTE } from '../time/units.ts';
import { DashboardError } from './errors.ts';

/** What the routes work with: the options, and a client for each way of being known to GitHub. */
export interface Services extends WebOptions {
  asApp(): ApiClient;
  asInstallation(installation: Installed): InstalledAccount;
  asUser(
    user: { userId: number; token: string; signedInAt: number },
    onRequest?: () => void,
  ): ApiClient;
  installUrl(): Promise<string | undefined>;
  /** False where that cannot be told. */
  isAppPrivate(): Promise<boolean>;
  /** Throws where the operator has forbidden every write. */
  requireWrites(): void;
}

/** Anyone can ask for a page that shows the app, and must not cause a call to GitHub each time. */
const APP_FACTS_KEPT_MS = 10 * MINUTE;

export function createServices(options: WebOptions): Services {
  const { settings, connection, clock } = options;
  const clientFor = createClientPool(clock, settings.dryRun);
  const accounts = new InstalledAccounts({ ...settings, connection, clock });
  const asApp = (): ApiClient => clientFor('app', connection.asApp);
  function kept<Value>(read: () => Promise<Value>): () => Promise<Value> {
    let last: { value: Promise<Value>; until: number } | undefined;
    return () => {
      if (last && last.until > clock.now()) return last.value;
      last = { value: read(), until: clock.now() + APP_FACTS_KEPT_MS };
      return last.value;
    };
  }
  const appInfo = kept(() => readAppInfo(asApp()).catch(() => undefined));

  return {
    ...options,
    asApp,
    asInstallation: ({ id, account }) => accounts.open(id, account),
    asUser: ({ userId, token, signedInAt: issuedAt }, onRequest) =>
      clientFor(`user ${userId}`, async (request) => {
        onRequest?.();
        const reply = await withNewToken(connection.anonymous, { token, issuedAt }, clock)(request);
        if (reply.status === 401) throw new DashboardError('signed-out');
        return reply;
      }),
    async installUrl() {
      const app = await appInfo();
      return app && `${app.html_url}/installations/new`;
    },
    isAppPrivate: kept(async () => {
      const app = await appInfo();
      return app !== undefined && isHiddenApp(clientFor('anyone', connection.anonymous), app.slug);
    }),
    requireWrites() {
      if (settings.dryRun) throw new DashboardError('dry-run');
    },
  };
}
