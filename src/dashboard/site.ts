import { createHash } from 'node:crypto';
import { Hono } from 'hono';
import { compress } from 'hono/compress';
import { secureHeaders } from 'hono/secure-headers';
import { limitBody } from '../http/limit-body.ts';
import type { WebOptions } from '../http/options.ts';
import { REGISTERED_PATH } from '../http/paths.ts';
import { asDashboardError } from './errors.ts';
import { mountDashboard } from './mount.ts';
import { alreadySetUpPage, ICON, installPage, scriptedPage } from './pages.ts';
import { createServices } from './services.ts';

const MAX_BODY_BYTES = 128 * 1024;
const NOTHING = ["'none'"];
const OURSELVES = ["'self'"];

/** What a browser asks for: the dashboard or, where that is off, a page on how to install. */
export async function createSite(options: WebOptions): Promise<Hono> {
  const { script, style } = await options.loadAssets();
  const version = createHash('sha256').update(script).update(style).digest('hex').slice(0, 12);
  const services = createServices(options);
  const site = new Hono();

  site.use(
    secureHeaders({
      contentSecurityPolicy: {
        defaultSrc: NOTHING,
        scriptSrc: OURSELVES,
        styleSrc: OURSELVES,
        imgSrc: OURSELVES,
        connectSrc: OURSELVES,
        baseUri: NOTHING,
        formAction: NOTHING,
        frameAncestors: NOTHING,
      },
      // Under the default, no-referrer, browsers may send our own requests with a null origin.
      referrerPolicy: 'same-origin',
      xFrameOptions: 'DENY',
      strictTransportSecurity: 'max-age=15552000',
    }),
    compress(),
    limitBody(MAX_BODY_BYTES),
    async (c, next) => {
      const isVersioned = c.req.path.startsWith('/assets/') && c.req.query('v') === version;
      c.header('Cache-Control', isVersioned ? 'public, max-age=31536000, immutable' : 'no-store');
      await next();
    },
  );
  const files = [
    ['app.js', 'text/javascript', script],
    ['app.css', 'text/css', style],
    ['icon.svg', 'image/svg+xml', ICON],
  ] as const;
  for (const [name, type, content] of files) {
    site.get(`/assets/${name}`, (c) =>
      c.body(content, 200, { 'Content-Type': `${type}; charset=utf-8` }),
    );
  }

  const { oauth, serverUrl } = options.settings;
  if (oauth) mountDashboard(site, services, { ...oauth, serverUrl }, version);
  else site.get('/', async (c) => c.html(installPage(version, await services.installUrl())));

  // The original GitPins has these two addresses, and people have bookmarks.
  site.get('/dashboard', (c) => c.redirect('/'));
  site.get('/how-it-works', (c) => c.html(scriptedPage(version, 'how-it-works')));

  // A tab of the set-up can outlast the process that served it.
  site.get(REGISTERED_PATH, (c) => c.html(alreadySetUpPage(version, options.settings), 409));
  site.get('/probot/install/*', async (c) => c.redirect((await services.installUrl()) ?? '/'));

  site.notFound((c) =>
    /^\/api(\/|$)/.test(c.req.path)
      ? c.json({ error: 'not-found', message: 'There is nothing at this address.' }, 404)
      : c.html(scriptedPage(version, 'not-found'), 404),
  );
  site.onError((error, c) => {
    const { code, status, message } = asDashboardError(error);
    if (status >= 500) options.log.error({ err: error }, 'request failed');
    return c.json({ error: code, message }, status);
  });
  return site;
}
