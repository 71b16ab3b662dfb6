import { mkdirSync, readFileSync, rmdirSync, statSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { readServerSettings } from '../../src/hosts/lifetime.ts';
import { buildApp } from '../../src/hosts/server.ts';
import { startSetup } from '../../src/hosts/setup/start.ts';
import { canReach } from '../../src/http/reach.ts';
import { loadEnvironment } from '../../src/settings/environment.ts';
import { createLog } from '../../src/settings/log.ts';
import { listenOnLoopback, signedHeaders } from '../sandbox/listen.ts';
import { listenAsSite } from '../sandbox/registration.ts';
import { hurriedClock } from '../support/cli.ts';
import { addressToOpen, temporaryFolder } from '../support/process.ts';
import { startSandbox } from '../support/world.ts';

/** The page then names GitHub itself, though the form and the API that are used are the sandbox's. */
const FAR_AWAY = { GITHUB_SERVER_URL: 'https://github.com' };

async function startUnregistered(more = {}, content?: string) {
  const clock = hurriedClock();
  const { github } = await startSandbox(clock);
  github.addAccount('ada');
  const site = await listenAsSite(github);
  const smee = await listenOnLoopback(({ url }, response) =>
    response.writeHead(url === '/new' ? 307 : 200, { location: `${smee.url}/channel` }).end(),
  );
  const envFile = join(temporaryFolder(), '.env');
  if (content) writeFileSync(envFile, content, { mode: 0o644 });
  const env = {
    HOST: '127.0.0.1',
    PORT: '0',
    GITPINS_SWEEP_CRON: 'off',
    GITHUB_API_URL: `${site.url}/api/v3`,
    ...more,
  };
  const lines: string[] = [];
  const log = createLog('error', { write: (line) => void lines.push(line) });
  onTestFinished(() => Promise.all([site.close(), smee.close()]));
  const { url, stop } = await startSetup(env, log, clock, { envFile, smeeUrl: smee.url });
  onTestFinished(stop);

  async function openPage(query = '', headers = {}) {
    const page = await (await fetch(`${url}/${query}`, { headers })).text();
    const attribute = (pattern: RegExp) => pattern.exec(page)[1].replaceAll('&quot;', '"');
    const [action, manifest] = [
      attribute(/action="(.*?)"/),
      attribute(/name="manifest" value="(.*?)"/),
    ];
    return { page, action: new URL(action), manifest: JSON.parse(manifest) };
  }
  /** Sends GitHub's form, and gives the address on our server to which that leads back. */
  async function fillIn({ action, manifest }) {
    const body = new URLSearchParams({ manifest: JSON.stringify(manifest) });
    const reply = await fetch(site.url + action.pathname + action.search, { method: 'POST', body });
    const back = new URL(/<a href="(.*?)"/.exec(await reply.text())[1]);
    return url + back.pathname + back.search;
  }
  const saved = () => loadEnvironment({}, envFile);
  const keyQuery = new URL(addressToOpen(lines[0])).search;
  return { github, site, smee, url, env, envFile, lines, keyQuery, openPage, fillIn, saved };
}

const visit = (url: string) => fetch(url, { redirect: 'manual' });

test('with no credentials it registers an app whose webhook URL works at once, and after a restart', async () => {
  const example = readFileSync('.env.example', 'utf8').replace('WEBHOOK_SECRET=', '$&my-own');
  const { github, site, url, env, envFile, openPage, fillIn, saved } = await startUnregistered(
    {},
    example,
  );
  const form = await openPage();
  expect(form.action.href).toContain(`${site.url}/settings/apps/new?state=`);
  expect(form.manifest).toMatchObject({
    public: false,
    name: expect.stringMatching(/^gitpins-\w{6}$/),
    callback_urls: [url, url.replace('127.0.0.1', 'localhost')].map(
      (each) => `${each}/api/auth/callback`,
    ),
    default_events: ['push', 'repository', 'check_run', 'check_suite'],
  });
  expect(form.manifest.default_permissions).toEqual({
    contents: 'write',
    checks: 'write',
    metadata: 'read',
  });

  const back = await fillIn(form);
  for (const reply of [...(await Promise.all([visit(back), visit(back)])), await visit(back)]) {
    expect(reply.headers.get('location')).toBe('/probot/install');
  }
  // GitHub's page for the new app is not there yet, and is by the time that we lead on to it.
  const onGitHub = `${site.url}/apps/${form.manifest.name}/installations/new`;
  expect((await fetch(onGitHub)).status).toBe(404);
  expect(await fetch(`${url}/probot/install/onward`)).toMatchObject({ url: onGitHub, status: 200 });
  const ping = {
    method: 'POST',
    headers: signedHeaders(github.webhookSecret, 'ping', '{}'),
    body: '{}',
  };
  expect((await fetch(form.manifest.hook_attributes.url, ping)).status).toBe(200);
  expect(await (await fetch(url)).text()).not.toContain('manifest');

  expect(statSync(envFile).mode & 0o077).toBe(0);
  expect(readFileSync(envFile, 'utf8').split('\n')).toEqual(
    expect.arrayContaining([
      ...example.split('\n').filter((line) => line[0] === '#'),
      '# WEBHOOK_SECRET=my-own',
    ]),
  );
  expect(saved()).toMatchObject({ problems: [], warnings: [] });
  expect(readServerSettings({ ...saved().env, ...env })).toMatchObject({
    appId: github.appId,
    webhookSecret: github.webhookSecret,
    oauth: { clientSecret: github.clientSecret },
  });
});

test.each([
  [{}, ''],
  [{ GH_ORG: 'acme' }, '/organizations/acme'],
])(
  'with %o, a form that is finished in two tabs leaves the first app in place',
  async (env, owner) => {
    const { github, site, envFile, openPage, fillIn } = await startUnregistered(env);
    github.addAccount('acme', [], 'Organization');
    const [first, second] = [await openPage(), await openPage()];
    await visit(await fillIn(first));
    const before = readFileSync(envFile, 'utf8');
    const back = await fillIn(second);
    for (const reply of [await visit(back), await visit(back)]) {
      const page = await reply.text();
      expect(reply.status).toBe(409);
      expect(page).toContain(`already runs <strong>${first.manifest.name}<`);
      expect(page).toContain(
        `"${site.url}${owner}/settings/apps/${second.manifest.name}/advanced"`,
      );
    }
    expect(readFileSync(envFile, 'utf8')).toBe(before);
  },
);

test('a second tab that is finished after a restart is told of its app too', async () => {
  const { github, env, openPage, fillIn, saved } = await startUnregistered();
  const [first, second] = [await openPage(), await openPage()];
  await visit(await fillIn(first));
  const settings = readServerSettings({ ...saved().env, ...env });
  const { routes } = await buildApp(settings, createLog('silent'), hurriedClock());
  const reply = await routes.request(await fillIn(second));
  expect(reply.status).toBe(409);
  expect(await reply.text()).toMatch(
    new RegExp(`${github.appId}<.*second app.*Delete GitHub`, 's'),
  );
  for (const path of ['/probot/install', '/probot/install/onward'])
    expect((await routes.request(path)).headers.get('location')).toMatch(/installations\/new$/);
});

test('a new app is not swept, since it has no installation and GitHub may not know it yet', async () => {
  const { github, url, openPage, fillIn } = await startUnregistered({
    GITPINS_SWEEP_CRON: '0 0 1 1 *',
  });
  await visit(await fillIn(await openPage()));
  await fetch(`${url}/probot/install/onward`);
  expect(github.exchanges.map(({ path }) => path)).toEqual([expect.stringMatching(/conversions$/)]);
});

test('GHE_HOST and GH_ORG choose the form', async () => {
  const env = { GITHUB_API_URL: undefined, GHE_HOST: 'localhost:1', GH_ORG: 'acme' };
  const { action } = await (await startUnregistered(env)).openPage();
  expect(action.href).toContain('https://localhost:1/organizations/acme/settings/apps/new?');
});

test('a code that comes with no state of ours is not redeemed', async () => {
  const { github, openPage, fillIn, saved } = await startUnregistered();
  const back = await fillIn(await openPage());
  for (const wrong of [back.replace(/&state=.*/, ''), `${back}0`])
    expect((await visit(wrong)).status).toBe(400);
  expect([github.exchanges, saved().env]).toEqual([[], {}]);
});

test('a fault at GitHub, or on the disk, is explained and can be tried again', async () => {
  const { github, envFile, lines, openPage, fillIn, saved } = await startUnregistered();
  const back = await fillIn(await openPage());
  github.fail(/conversions/, { reply: { status: 502, data: { message: '<b>Bad</b>' } } });
  expect(await (await visit(back)).text()).toContain('(502 &lt;b&gt;Bad');
  mkdirSync(envFile);
  expect(await (await visit(back)).text()).toContain('cannot be saved');
  rmdirSync(envFile);
  expect([(await visit(back)).status, saved().env.APP_ID]).toEqual([302, `${github.appId}`]);
  expect(lines.join('')).not.toContain(new URL(back).searchParams.get('code'));
});

test('with GITPINS_PUBLIC_URL the page needs the printed key, and webhooks go to that address', async () => {
  const { url, keyQuery, openPage } = await startUnregistered({
    GITPINS_PUBLIC_URL: 'https://pins.example.com/',
  });
  for (const query of ['', '?key=', `${keyQuery}0`])
    expect((await fetch(`${url}/${query}`)).status).toBe(403);
  expect((await openPage(keyQuery)).manifest.hook_attributes.url).toBe(
    'https://pins.example.com/api/github/webhooks',
  );
});

test.each([{ host: 'pins.example.com' }, { 'x-forwarded-for': '203.0.113.7' }])(
  'a request with %o is not taken for this machine',
  async (headers) => {
    const { url } = await startUnregistered();
    const reply = await new Promise((resolve) => get(url, { headers }, resolve));
    expect(reply.resume().statusCode).toBe(403);
  },
);

test('where GitHub cannot reach us, the page says so before the form, and the app runs without webhooks', async () => {
  const { url, openPage, fillIn } = await startUnregistered({ ...FAR_AWAY, NO_SMEE_SETUP: 'true' });
  const form = await openPage();
  expect(form.page).toMatch(/GitHub cannot reach .*<form/s);
  expect(form.manifest.hook_attributes.active).toBe(false);
  expect(await (await fetch(await fillIn(form))).text()).toContain('no webhooks yet');
  expect(await (await fetch(`${url}/healthz`)).json()).toEqual({ status: 'ok' });
});

test('a smee channel stands in for an address, with a warning, and is saved', async () => {
  const { smee, openPage, fillIn, saved } = await startUnregistered(FAR_AWAY);
  const form = await openPage();
  expect(form.page).toMatch(/Webhooks will pass through .*<form/s);
  await visit(await fillIn(form));
  expect([form.manifest.hook_attributes.url, saved().env.WEBHOOK_PROXY_URL]).toEqual(
    Array(2).fill(`${smee.url}/channel`),
  );
});

test.each([
  ['https://github.com', 'https://pins.example.com', true],
  ['https://github.com', 'https://10.example.com', true],
  ['https://github.com', 'http://localhost:3000', false],
  ['https://github.com', 'http://192.168.1.4', false],
  ['https://github.com', 'http://[fd00::1]', false],
  ['https://github.com', 'http://nas.local', false],
  ['https://git.example.com', 'http://192.168.1.4', true],
  ['https://git.example.com', 'http://[::1]', false],
])('%s reaches %s: %s', (github, address, expected) => {
  expect(canReach(github, address)).toBe(expected);
});

test('what would fail after the registration is refused before it', async () => {
  vi.stubEnv('WEBHOOK_SECRET', 'inherited');
  onTestFinished(() => vi.unstubAllEnvs());
  const env = { GITPINS_SWEEP_CRON: 'hourly' };
  const envFile = join(temporaryFolder(), 'missing', '.env');
  await expect(startSetup(env, createLog('silent'), hurriedClock(), { envFile })).rejects.toThrow(
    /WEBHOOK_SECRET is set in the environment.*GITPINS_SWEEP_CRON.*cannot be saved/s,
  );
});
