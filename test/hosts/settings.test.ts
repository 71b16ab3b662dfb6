import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { GRAPHQL_PATH } from '../../src/api/transport.ts';
import { githubTransport } from '../../src/github/transport.ts';
import { readCommonSettings, readSettings } from '../../src/settings/settings.ts';
import { ALL_VARIABLES } from '../../src/settings/variables.ts';
import { appKeys, appPrivateKey } from '../sandbox/auth.ts';
import { temporaryFolder } from '../support/process.ts';

const pem = appPrivateKey();
const canonical = appKeys().privateKey.export({ type: 'pkcs8', format: 'pem' });
const REQUIRED = { APP_ID: '1', PRIVATE_KEY: pem, WEBHOOK_SECRET: 'secret' };

test.each([
  ['multi-line', pem],
  ['with CRLF', pem.replaceAll('\n', '\r\n')],
  ['escaped and quoted', `"${pem.replaceAll('\n', '\\n')}"`],
  ['on one line', pem.replaceAll('\n', ' ')],
  ['in wrapped base64', Buffer.from(pem).toString('base64').replace(/.{76}/g, '$&\n')],
])('the private key may be %s', (_name, PRIVATE_KEY) => {
  expect(readSettings({ ...REQUIRED, PRIVATE_KEY }).privateKey).toBe(canonical);
});

test.each(['PRIVATE_KEY', 'PRIVATE_KEY_PATH'])('%s may be a path', (name) => {
  const path = join(temporaryFolder(), 'app.pem');
  writeFileSync(path, pem);
  expect(readSettings({ ...REQUIRED, PRIVATE_KEY: '', [name]: path }).privateKey).toBe(canonical);
});

test.each([
  ['APP_ID', 'Iv1.abc'],
  ['PRIVATE_KEY', pem.slice(0, 300)],
  ['WEBHOOK_SECRET', ' '],
  ['WEBHOOK_SECRET', 'development'],
  ['PORT', '70000'],
  ['LOG_LEVEL', 'loud'],
  ['GITHUB_API_URL', 'api.example.com'],
  ['GHE_HOST', 'https://git.example.com'],
  ['GITPINS_PUBLIC_URL', 'https://example.com/pins'],
  ['GITPINS_PUBLIC_URL', 'https://example.com?pins'],
  ['GITPINS_PUBLIC_URL', 'example.com'],
  ['GITPINS_SETTLE_SECONDS', '-1'],
  ['GITPINS_DRY_RUN', 'ture'],
  ['GITPINS_ADMINS', '1,ada'],
  ['GITPINS_ALLOWED_ACCOUNTS', '"ada;bob"'],
  ['GITHUB_CLIENT_ID', 'without-its-secret'],
  ['GITPINS_QUEUE_URL', 'https://sqs.example.com/1/standard'],
  ['GITPINS_CONFIG_REPO', 'ada/settings'],
])('a bad %s is named, and no key is echoed', (name, value) => {
  const read = () => readSettings({ ...REQUIRED, [name]: value });
  expect(read).toThrow(`- ${name} `);
  expect(read).not.toThrow(pem.slice(40, 60));
});

test('the defaults are github.com, five quiet seconds and real writes', () => {
  expect(readSettings(REQUIRED)).toMatchObject({
    apiUrl: 'https://api.github.com',
    serverUrl: 'https://github.com',
    quietMs: 5000,
    dryRun: false,
  });
});

test.each([
  ['github.com', 'https://api.github.com', 'https://api.github.com/graphql'],
  ['acme.ghe.com', 'https://api.acme.ghe.com', 'https://api.acme.ghe.com/graphql'],
  ['git.example.com', 'https://git.example.com/api/v3', 'https://git.example.com/api/graphql'],
])('whichever setting names %s, its API is %s', async (host, apiUrl, graphql) => {
  const serverUrl = `https://${host}`;
  for (const env of [
    { GHE_HOST: host },
    { GHE_HOST: new URL(apiUrl).host },
    { GITHUB_SERVER_URL: `${serverUrl}/` },
    { GITHUB_API_URL: apiUrl },
    { GITHUB_API_URL: `${serverUrl}/api/v3/` },
    { GITHUB_API_URL: apiUrl, GITHUB_SERVER_URL: serverUrl },
  ]) {
    expect(readCommonSettings(env), JSON.stringify(env)).toMatchObject({ apiUrl, serverUrl });
  }
  const echo = { request: async ({ url }) => ({ status: 200, headers: {}, data: url }) };
  const reply = await githubTransport(echo, apiUrl)({ method: 'POST', path: GRAPHQL_PATH });
  expect(reply.data).toBe(graphql);
});

test('beside GHE_HOST, either URL overrides only its own address', () => {
  const [GHE_HOST, other] = ['git.example.com', 'https://other.example.com'];
  expect(readCommonSettings({ GHE_HOST, GITHUB_API_URL: other })).toMatchObject({
    apiUrl: other,
    serverUrl: 'https://git.example.com',
  });
  expect(readCommonSettings({ GHE_HOST, GITHUB_SERVER_URL: other })).toMatchObject({
    apiUrl: 'https://git.example.com/api/v3',
    serverUrl: other,
  });
});

test('the public URL is kept as a browser would send it', () => {
  const GITPINS_PUBLIC_URL = 'HTTPS://Pins.Example.com:443/';
  expect(readSettings({ ...REQUIRED, GITPINS_PUBLIC_URL }).publicUrl).toBe(
    'https://pins.example.com',
  );
});

test('.env.example lists every setting, and the list of settings all that the source reads', () => {
  const listed = readFileSync('.env.example', 'utf8').match(/(?<=^(# )?)[A-Z_]+(?==)/gm);
  expect(new Set(listed)).toEqual(new Set(ALL_VARIABLES.map((name) => name.toUpperCase())));

  const read = readdirSync('src', { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.ts'))
    .flatMap((path) => readFileSync(`src/${path}`, 'utf8').match(/(?<=\benv\.)[A-Z_]{2,}/g) ?? []);
  // These belong to the terminal, a workflow's runner, gh and the AWS SDK.
  const isOthers =
    /^(NO_COLOR|TERM|GH_HOST|GITHUB_(REPOSITORY|WORKSPACE|EVENT)\w*|(AWS|INPUT)_\w+)$/;
  expect(read.filter((name) => !listed.includes(name) && !isOthers.test(name))).toEqual([]);
});
