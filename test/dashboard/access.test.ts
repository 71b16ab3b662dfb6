import { describe, expect, test } from 'vitest';
import { GRACE_MS } from '../../src/api/grace.ts';
import { HOUR, MINUTE } from '../../src/time/units.ts';
import { writes } from '../sandbox/traffic.ts';
import { startDashboardWorld } from '../support/visitor.ts';
import { startWorld } from '../support/world.ts';

const READS = ['', '/status', '/versions', '/sync-secret', '/export.json', '/log.csv', '/data'].map(
  (path) => `GET /api/accounts/ada${path}`,
);
const CHANGES = [
  'PUT /api/accounts/ada/config',
  'POST /api/accounts/ada/sync',
  'DELETE /api/accounts/ada/data',
];
const ADMIN_READS = [
  'GET /api/admin/installations',
  'GET /api/admin/installations/1000001/activity',
];
const ADMIN_CHANGES = [
  'PUT /api/admin/installations/1000001/ban',
  'DELETE /api/admin/installations/1000001/ban',
  'DELETE /api/admin/installations/1000001',
];

async function refusalsOf(visitor, lines: string[], headers = {}) {
  const found = new Set();
  for (const line of lines)
    found.add(
      await visitor.refusal(line, line.startsWith('GET') ? undefined : { confirm: 'ada' }, headers),
    );
  return [...found];
}

test('without the client id and secret, / says how to install and nothing else answers', async () => {
  const { server, github } = await startWorld();
  github.addAccount('owner');
  for (const _visit of [1, 2]) {
    expect(await (await fetch(server.url)).text()).toMatch(
      /installations\/new">Install the app.*gitpins\.yml/s,
    );
  }
  expect(github.exchanges).toHaveLength(1);
  for (const path of ['/admin', '/api/session', '/api/auth/login'])
    expect((await fetch(server.url + path)).status).toBe(404);
});

test("the original's addresses lead somewhere, and an unknown one gets a page, or JSON below /api", async () => {
  const { visitor } = await startDashboardWorld();
  const answers = [];
  for (const path of ['/dashboard', '/how-it-works', '/nowhere', '/apiary', '/api/nowhere']) {
    const { status, headers } = await visitor.request(`GET ${path}`);
    answers.push(
      `${status} ${headers.get('location') ?? headers.get('content-type').split(';')[0]}`,
    );
  }
  expect(answers).toEqual([
    '302 /',
    '200 text/html',
    '404 text/html',
    '404 text/html',
    '404 application/json',
  ]);
});

describe('signing in', () => {
  test('keeps the token in a sealed cookie that lasts as long as the token does', async () => {
    const { visitorAs, github, logLines } = await startDashboardWorld({
      env: { GITPINS_PUBLIC_URL: 'https://pins.example.com' },
    });
    const visitor = await visitorAs();
    const [cookie] = (await visitor.signIn('ada')).headers
      .getSetCookie()
      .filter((each) => each.includes('session'));
    expect(cookie).toMatch(
      /^__Host-gitpins_session=[\w.-]+; Max-Age=28800; Path=\/; HttpOnly; Secure; SameSite=Lax$/,
    );
    const decoded = cookie.split(/[=.;]/).map((part) => Buffer.from(part, 'base64url').toString());
    const session = await visitor.request('GET /api/session');
    expect([...decoded, session.text, ...logLines].join()).not.toMatch(
      new RegExp(`ghu_|${github.clientSecret}`),
    );
    expect(session.json).toMatchObject({
      user: { login: 'ada', isAdmin: true },
      accounts: [{ login: 'ada' }],
    });
  });

  test('goes on only to a page of ours', async () => {
    const { visitor } = await startDashboardWorld();
    for (const target of [
      'https://evil.example',
      '//evil.example',
      '/\\evil.example',
      '/\t/evil.example',
      '/admin\n',
      'javascript:1',
    ]) {
      const { headers } = await visitor.signIn('ada', `?return=${encodeURIComponent(target)}`);
      expect(headers.get('location'), target).toBe('/');
    }
    expect((await visitor.signIn('ada', '?return=/%23/ada/data')).headers.get('location')).toBe(
      '/#/ada/data',
    );
  });
});

describe('refusals', () => {
  const EVERYTHING = ['GET /api/session', ...READS, ...CHANGES, ...ADMIN_READS, ...ADMIN_CHANGES];

  test('signed out, or with an altered, swapped, expired or revoked cookie', async () => {
    const { visitor, visitorAs, advance, github } = await startDashboardWorld();
    const sealed = visitor.cookies.get('gitpins_session');
    const stranger = await visitorAs();
    await stranger.request('GET /api/auth/login');
    const altered = sealed.slice(0, 80) + (sealed[80] === 'A' ? 'B' : 'A') + sealed.slice(81);
    for (const value of ['', altered, stranger.cookies.get('gitpins_sign_in')]) {
      stranger.cookies.set('gitpins_session', value);
      expect(await refusalsOf(stranger, EVERYTHING)).toEqual(['401 signed-out']);
    }
    expect((await stranger.request('GET /admin')).headers.get('location')).toBe(
      '/api/auth/login?return=/admin',
    );

    await advance(8 * HOUR);
    expect(await refusalsOf(visitor, EVERYTHING)).toEqual(['401 signed-out']);
    await visitor.signIn('ada');
    await advance(GRACE_MS);
    github.auth.tokens.clear();
    expect(await refusalsOf(visitor, READS)).toEqual(['401 signed-out']);
  });

  test('another user, who is no admin either', async () => {
    const { github, visitorAs } = await startDashboardWorld();
    github.addAccount('bob');
    const bob = await visitorAs('bob');
    expect(await refusalsOf(bob, [...READS, ...CHANGES])).toEqual(['404 not-found']);
    expect(await refusalsOf(bob, [...ADMIN_READS, ...ADMIN_CHANGES])).toEqual(['403 not-admin']);
    expect((await bob.request('GET /admin')).status).toBe(403);
  });

  test('a change from another origin, or without the token', async () => {
    const { visitor } = await startDashboardWorld();
    const lines = [...CHANGES, ...ADMIN_CHANGES, 'DELETE /api/session'];
    for (const headers of [
      { origin: 'https://evil.example' },
      { origin: 'null' },
      { origin: '' },
      { 'x-csrf-token': '' },
      { 'x-csrf-token': 'guess' },
    ]) {
      expect(await refusalsOf(visitor, lines, headers), JSON.stringify(headers)).toEqual([
        '403 forged',
      ]);
    }
  });

  test('what cannot be undone, without the name typed or a recent sign-in', async () => {
    const { visitor, advance, github } = await startDashboardWorld();
    const lines = ['DELETE /api/accounts/ada/data', ...ADMIN_CHANGES];
    const from = github.exchanges.length;
    for (const line of lines)
      expect(await visitor.refusal(line, { confirm: 'yes' })).toBe('400 unconfirmed');
    await advance(10 * MINUTE);
    expect(await refusalsOf(visitor, lines)).toEqual(['403 stale-sign-in']);
    expect(writes(github.exchanges.slice(from))).toEqual([]);
  });

  test('every write, under GITPINS_DRY_RUN', async () => {
    const { visitor } = await startDashboardWorld({ env: { GITPINS_DRY_RUN: 'true' } });
    expect(await refusalsOf(visitor, [CHANGES[0], CHANGES[2], ...ADMIN_CHANGES])).toEqual([
      '409 dry-run',
    ]);
  });

  test.each([
    ['may only read the config repository', 'read', 'read-only', ['site']],
    ['cannot see it, but may push to a repository whose file loses to it', undefined, 'hidden', []],
  ])('a member who %s', async (_name, role, access, order) => {
    const { github, visitor, save, server, advance } = await startDashboardWorld();
    // A token's "not found" is believed once it is no longer new.
    await advance(MINUTE);
    const acme = github.addAccount('acme', ['site', 'sdk'], 'Organization');
    acme.members.set('ada', 'write');
    acme.addRepo('payroll', { isPrivate: true, roles: { ada: undefined } });
    acme.commitConfig(['site'], { silently: true });
    acme.commitConfig(['sdk'], { repo: '.github', silently: true });
    acme.repo('gitpins-config').roles.ada = role;

    const view = await visitor.request('GET /api/accounts/acme');
    expect(view.json).toMatchObject({ access, draft: { order } });
    expect(view.text).not.toContain('payroll');
    expect((await save({ order: ['sdk', 'site'] }, { login: 'acme' })).status).toBe(403);
    expect(
      await refusalsOf(visitor, [
        'POST /api/accounts/acme/sync',
        'GET /api/accounts/acme/sync-secret',
      ]),
    ).toEqual(['403 no-push-access']);
    expect((await visitor.request('GET /api/accounts/acme/data')).json.files).toEqual([]);
    expect(server.queue.size).toBe(0);
  });
});

test('pages have a strict policy, data is not cached, and errors carry no internal text', async () => {
  const { visitor, github } = await startDashboardWorld();
  const policy = (await visitor.request('GET /')).headers.get('content-security-policy');
  expect(policy).toMatch(/^default-src 'none'; script-src 'self';.*frame-ancestors 'none'/);
  expect(policy).not.toMatch(/unsafe|\*|https?:/);
  github.fail(/user\/installations/, {
    reply: { status: 422, data: { message: 'internal detail' } },
  });
  const { status, text, headers } = await visitor.request('GET /api/session');
  expect([status, text.includes('detail'), headers.get('cache-control')]).toEqual([
    502,
    false,
    'no-store',
  ]);
});
