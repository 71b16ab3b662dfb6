import { type Context, Hono } from 'hono';
import {
  changeInstallation,
  findInstallation,
  type InstallationChange,
  type Installed,
  installationPages,
  isInstalled,
} from '../github/app/installations.ts';
import { readState } from './activity.ts';
import { DashboardError } from './errors.ts';
import type { ActivityView, InstallationsView, InstallationView } from './replies.ts';
import type { Services } from './services.ts';
import { isAdmin, requireDeliberate, type SignedIn } from './session.ts';

/** Everything below `/api/admin`. It shows accounts and outcomes, and no repository's name. */
export function adminRoutes(services: Services): Hono<SignedIn> {
  const routes = new Hono<SignedIn>();
  routes.use(async (c, next) => {
    if (!isAdmin(c.var.session, services)) throw new DashboardError('not-admin');
    await next();
  });

  async function installationOf(c: Context): Promise<Installed> {
    const installation = await findInstallation(services.asApp(), Number(c.req.param('id')));
    if (!installation || !isInstalled(installation)) throw new DashboardError('not-found');
    return installation;
  }

  async function change(c: Context<SignedIn>, action: InstallationChange): Promise<Response> {
    const { session } = c.var;
    const { id, account } = await installationOf(c);
    await requireDeliberate(c, services, account.login);
    // Logged first, so that one which took effect and lost its reply is on record too.
    const entry = {
      action,
      admin: session.login,
      adminId: session.userId,
      account: account.login,
      installationId: id,
    };
    services.log.warn(entry, 'admin action');
    await changeInstallation(services.asApp(), id, action);
    return c.json({});
  }

  routes.get('/installations', async (c) => {
    const installations: InstallationView[] = [];
    for await (const page of installationPages(services.asApp())) {
      for (const { id, account, createdAt, isSuspended } of page.filter(isInstalled)) {
        installations.push({ id, ...account, createdAt, isBanned: isSuspended });
      }
    }
    const all = installations.length;
    const banned = installations.filter(({ isBanned }) => isBanned).length;
    return c.json({
      totals: { all, active: all - banned, banned },
      installations,
    } satisfies InstallationsView);
  });

  routes.get('/installations/:id{[0-9]+}/activity', async (c) => {
    const installation = await installationOf(c);
    if (installation.isSuspended) throw new DashboardError('suspended');
    const { client, findConfig } = services.asInstallation(installation);
    const { file: location } = await findConfig();
    const state = await readState(
      client,
      installation.account.login,
      location,
      services.settings.appId,
    );
    const repairs = state.repairs.map(({ at, outcome }) => ({ at, outcome }));
    return c.json({ hasConfig: Boolean(location), repairs } satisfies ActivityView);
  });

  routes.put('/installations/:id{[0-9]+}/ban', (c) => change(c, 'ban'));
  routes.delete('/installations/:id{[0-9]+}/ban', (c) => change(c, 'unban'));
  routes.delete('/installations/:id{[0-9]+}', (c) => change(c, 'remove'));
  return routes;
}
