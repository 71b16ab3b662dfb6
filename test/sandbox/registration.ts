import { randomUUID } from 'node:crypto';
import { request as send } from 'node:http';
import { text } from 'node:stream/consumers';
import { ok, on, refuse } from './api.ts';
import { appPrivateKey } from './auth.ts';
import type { GitHub } from './github.ts';
import { listenOnLoopback } from './listen.ts';
import { appPayload, userPayload } from './payloads.ts';

const FORM = /^(?:\/organizations\/([^/]+))?\/settings\/apps\/new$/;
/** For this long, a new app's page is a 404. */
const NEW_APP_LAG_MS = 3000;

/**
 * GitHub's web site in front of the sandbox, laid out as an Enterprise Server is: the forms that
 * register and install an app, and the API below /api/v3.
 */
export async function listenAsSite(github: GitHub) {
  /** What the form was sent, in order. */
  const forms: { owner: string | undefined; manifest; code: string; at: number }[] = [];
  const ownerOf = ({ owner }) => (owner ? github.find(owner) : github.accounts[0]);
  const redeemed = new Set<string>();

  github.routes.push(
    on('POST /app-manifests/:/conversions', ({ params: [code] }) => {
      const form = forms.find((each) => each.code === code);
      if (!form || redeemed.has(code)) refuse(404);
      redeemed.add(code);
      const { hook_attributes: hook, default_permissions, default_events } = form.manifest;
      // The sandbox plays one app, which is the first to be redeemed.
      if (redeemed.size === 1) {
        Object.assign(github.app, {
          permissions: default_permissions,
          events: default_events,
          webhookUrl: hook.active === false ? '' : hook.url,
        });
      }
      const secrets = {
        client_id: github.clientId,
        client_secret: github.clientSecret,
        webhook_secret: hook.active === false ? null : github.webhookSecret,
        pem: appPrivateKey(),
      };
      const { name } = form.manifest;
      const names = { name, slug: name, html_url: `${site.url}/apps/${name}` };
      const owner = userPayload(github, ownerOf(form));
      return ok({ ...appPayload(github), ...names, owner, ...secrets }, 201);
    }),
  );

  const site = await listenOnLoopback(async (request, response) => {
    const { pathname, searchParams } = new URL(request.url, site.url);
    const show = (label: string, href: string) =>
      response
        .writeHead(200, { 'content-type': 'text/html' })
        .end(`<!doctype html><link rel="icon" href="data:,"><a href="${href}">${label}</a>`);

    if (request.method === 'POST' && FORM.test(pathname)) {
      const manifest = JSON.parse(new URLSearchParams(await text(request)).get('manifest'));
      const taken = forms
        .filter(({ code }) => redeemed.has(code))
        .map((each) => each.manifest.name);
      if (['gitpins', ...taken].includes(manifest.name)) return response.end('Name is taken');
      const code = randomUUID();
      forms.push({ owner: FORM.exec(pathname)[1], manifest, code, at: github.now() });
      const query = new URLSearchParams({ code, state: searchParams.get('state') ?? '' });
      return show('Create GitHub App', `${manifest.redirect_url}?${query}`);
    }
    const [, slug, step] = /^\/apps\/([^/]+)\/(installations\/new|install)$/.exec(pathname) ?? [];
    const form = forms.find(({ code }) => code === [...redeemed][0]);
    if (slug && (slug !== form?.manifest.name || github.now() < form.at + NEW_APP_LAG_MS))
      return response.writeHead(404).end('Not Found');
    if (step === 'installations/new') return show('Install', `/apps/${slug}/install`);
    if (step === 'install') {
      const [account, { manifest }] = [ownerOf(form), form];
      Object.assign(account, { isInstalled: true }).emit('installation', { action: 'created' });
      const query = `installation_id=${account.installationId}&setup_action=install`;
      return response.writeHead(302, { location: `${manifest.setup_url}?${query}` }).end();
    }
    const callback = searchParams.get('redirect_uri');
    if (callback && !form.manifest.callback_urls.includes(callback))
      return response
        .writeHead(400)
        .end('The redirect_uri is not associated with this application.');
    const path = /^(?:\/api\/v3|(?=\/login\/))(.*)/.exec(request.url)?.[1];
    if (!path) return response.writeHead(302, { location: '/login' }).end();
    const onward = send(
      github.url + path,
      { method: request.method, headers: request.headers },
      (reply) => reply.pipe(response.writeHead(reply.statusCode, reply.headers)),
    );
    return request.pipe(onward).on('error', () => response.destroy());
  });
  return { ...site, forms };
}
