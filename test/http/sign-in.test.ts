import { expect, test } from 'vitest';
import { buildApp } from '../../src/hosts/server.ts';
import { createLog } from '../../src/settings/log.ts';
import { readSettings } from '../../src/settings/settings.ts';
import { hurriedClock } from '../support/cli.ts';
import { startSandbox } from '../support/world.ts';

const SITE = 'http://localhost:3000';
const LOGIN = `${SITE}/api/auth/login`;
const FAILED = `${SITE}/?sign-in=failed`;

/** The app's routes on no port, so that they can be reached under any name. */
async function setUp(env = {}) {
  const clock = hurriedClock();
  const { github, sandbox } = await startSandbox(clock);
  github.addAccount('ada');
  github.addAccount('eve');
  const logged: string[] = [];
  const log = createLog('warn', { write: (line) => void logged.push(JSON.parse(line).reason) });
  const settings = { ...sandbox.env, ...sandbox.oauthEnv, GITPINS_PUBLIC_URL: SITE, ...env };
  const { routes } = await buildApp(readSettings(settings), log, clock);

  /** Keeps cookies for each host, and is approved by GitHub as `login`. */
  function browserOf(login: string, { takesCookies = true, headers = {} } = {}) {
    const jars: Record<string, Record<string, string>> = {};
    async function get(url: string) {
      if (url.startsWith(sandbox.url))
        return fetch(`${url}&login=${login}`, { redirect: 'manual' });
      const { hostname } = new URL(url);
      const jar = jars[hostname] ?? {};
      const cookie = Object.values(jar).join('; ');
      const reply = await routes.request(url, { headers: { cookie, ...headers } });
      for (const each of reply.headers.getSetCookie()) jar[each.split('=')[0]] = each.split(';')[0];
      if (takesCookies) jars[hostname] = jar;
      return reply;
    }
    /** Follows redirects, and gives the address at which it stops. */
    async function go(url: string, steps = 9): Promise<string> {
      const location = steps > 0 && (await get(url)).headers.get('location');
      return location ? go(new URL(location, url).href, steps - 1) : url;
    }
    const user = async () => (await (await get(`${SITE}/api/session`)).json()).user?.login;
    return { get, go, user, approval: (url = LOGIN) => go(url, 2) };
  }
  return { clock, github, logged, browserOf, ada: browserOf('ada') };
}

test.each([
  ['under another name than the public one', 'http://127.0.0.1:3000/api/auth/login', '/'],
  ['there, from a page of ours', 'http://127.0.0.1:3000/api/auth/login?return=/%23/ada', '/#/ada'],
  ['from an installation', `${SITE}/installed?installation_id=1`, '/'],
  ['from one that authorizes too', `${SITE}/api/auth/callback?code=x&installation_id=1`, '/'],
])('someone who arrives %s is signed in at the first try', async (_name, start, end) => {
  const { ada, logged } = await setUp();
  expect([await ada.go(start), await ada.user(), logged]).toEqual([SITE + end, 'ada', []]);
});

test('so is someone who began in two tabs, or stayed long on GitHub', async () => {
  const { ada, clock, browserOf, logged } = await setUp();
  const tabs = [await ada.approval(), await ada.approval()];
  expect([await ada.go(tabs[0]), await ada.go(tabs[1])]).toEqual([`${SITE}/`, `${SITE}/`]);
  const slow = browserOf('ada');
  const back = await slow.approval();
  await clock.sleep(11 * 60_000);
  expect([await slow.go(back), await slow.user(), logged]).toEqual([`${SITE}/`, 'ada', []]);
});

test('with no public URL, GitHub sends the browser back to what the reverse proxy was asked for', async () => {
  const { browserOf } = await setUp({ GITPINS_PUBLIC_URL: '' });
  const headers = { 'x-forwarded-proto': 'https', 'x-forwarded-host': 'pins.example.com' };
  expect(await browserOf('ada', { headers }).approval()).toContain(
    'https://pins.example.com/api/auth/callback?',
  );
});

test.each([401, 403])("a user's new token that gets %i for 1.5 s goes through", async (status) => {
  const { ada, github } = await setUp();
  github.unknowns.newToken = { rejectedMs: 1500, blindMs: 0, rejectedWith: status };
  expect([await ada.go(LOGIN), await ada.user()]).toEqual([`${SITE}/`, 'ada']);
});

test.each([
  ['holds the config', (account) => account.commitConfig('order: []', { silently: true })],
  ['is to hold it', (account) => account.addRepo('gitpins-config', { isPrivate: true })],
])('nor does a new token miss the private repository that %s', async (_name, prepare) => {
  const { ada, github, clock } = await setUp();
  const view = async () => (await ada.get(`${SITE}/api/accounts/ada`)).json();
  const start = clock.now();
  await ada.go(LOGIN);
  expect([(await view()).access, clock.now()]).toEqual(['no-repository', start]);

  prepare(github.find('ada'));
  await clock.sleep(60_000);
  github.unknowns.newToken = { rejectedMs: 0, blindMs: 3000 };
  await ada.go(LOGIN);
  expect(await view()).toMatchObject({ access: 'write', place: { repository: 'gitpins-config' } });
});

test('a wrong client secret is in the log, by its name and not its value', async () => {
  const { ada, logged } = await setUp({ GITHUB_CLIENT_SECRET: 'hunter2' });
  expect(await ada.go(LOGIN)).toBe(FAILED);
  expect(logged).toEqual([expect.stringMatching(/incorrect_client.*GITHUB_CLIENT_SECRET/)]);
  expect(logged[0]).not.toContain('hunter2');
});

test('so is every other cause of a failure', async () => {
  const { ada, github, browserOf, logged } = await setUp();
  const ends = [
    await browserOf('ada', { takesCookies: false }).go(LOGIN),
    await ada.go(`${SITE}/api/auth/callback?error=access_denied`),
    await ada.go(`${SITE}/api/auth/callback?error=redirect_uri_mismatch`),
  ];
  github.fail(/access_token/, { reply: { status: 503 } });
  ends.push(await ada.go(LOGIN));
  github.unknowns.newToken = { rejectedMs: 60_000, blindMs: 0 };
  ends.push(await ada.go(LOGIN));
  expect(ends).toEqual(Array(5).fill(FAILED));
  expect(logged).toEqual(
    ['Allow cookies', 'did not authorize', 'callback URL', 'answered 503', 'just issued'].map(
      (words) => expect.stringContaining(words),
    ),
  );
});

test("a wrong state, another browser's code and a used code sign nobody in", async () => {
  const { ada, github, browserOf } = await setUp();
  const eve = browserOf('eve');
  const used = await eve.approval();
  await eve.go(used);
  const withCodeOf = (theirs: string) => (own: string) =>
    own.replace(/code=[^&]+/, /code=[^&]+/.exec(theirs)[0]);
  const theirs = await eve.approval();
  const cases = [
    [(own) => own.replace('state=', 'state=x'), github.url],
    [(own) => own.replace(/&state=.*/, ''), github.url],
    [() => theirs, github.url],
    [withCodeOf(theirs), FAILED],
    [withCodeOf(used), FAILED],
  ] as const;
  for (const [spoil, next] of cases) {
    expect(await ada.go(spoil(await ada.approval()), 1)).toContain(next);
    expect(await ada.user()).toBeUndefined();
  }
});

test('a page to return to that comes in the state must be one of ours', async () => {
  const { ada } = await setUp();
  const state = `x.first.${Buffer.from('//example.com').toString('base64url')}`;
  expect(await ada.go(`${SITE}/api/auth/callback?code=x&state=${state}`)).toBe(`${SITE}/`);
});
