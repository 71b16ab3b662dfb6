import { Hono } from 'hono';
import type { OAuthApp } from '../github/user/oauth.ts';
import { LOGIN_PATH } from '../http/paths.ts';
import { servedInstallations } from './account.ts';
import { accountRoutes } from './account-routes.ts';
import { adminRoutes } from './admin-routes.ts';
import { scriptedPage } from './pages.ts';
import type { SessionView } from './replies.ts';
import type { Services } from './services.ts';
import {
  createSessionCookie,
  freshForMs,
  isAdmin,
  requireSession,
  type SignedIn,
} from './session.ts';
import { signInRoutes } from './sign-in.ts';
import { statusRoutes } from './status-routes.ts';

export function mountDashboard(
  site: Hono,
  services: Services,
  app: OAuthApp,
  version: string,
): void {
  const sessions = createSessionCookie(services);
  site.get('/', (c) => c.html(scriptedPage(version, 'dashboard')));
  site.get('/admin', async (c) => {
    const session = await sessions.read(c);
    if (!session) return c.redirect(`${LOGIN_PATH}?return=/admin`);
    return c.html(scriptedPage(version, 'dashboard'), isAdmin(session, services) ? 200 : 403);
  });
  site.route('/', signInRoutes(services, app, sessions));

  const api = new Hono<SignedIn>().use(requireSession(sessions, services));
  api.get('/session', async (c) => {
    const { session } = c.var;
    const installations = await servedInstallations(services, session);
    const view: SessionView = {
      user: { login: session.login, isAdmin: isAdmin(session, services) },
      csrfToken: session.csrfToken,
      freshForMs: freshForMs(session, services),
      accounts: installations.map(({ account, isSuspended }) => ({
        login: account.login,
        isSuspended,
      })),
      serverUrl: app.serverUrl,
      installUrl: (await services.installUrl()) ?? null,
      isAppPrivate: await services.isAppPrivate(),
    };
    return c.json(view);
  });
  api.delete('/session', (c) => {
    sessions.clear(c);
    return c.json({});
  });
  // These answer first, so that a poll does not pay for the search that the others begin with.
  api.route('/accounts', statusRoutes(services));
  api.route('/accounts/:login', accountRoutes(services, app, sessions));
  api.route('/admin', adminRoutes(services));
  site.route('/api', api);
}
