import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { connect } from 'node:net';
import { getGlobalDispatcher, setGlobalDispatcher } from 'undici';
import { expect, onTestFinished, test } from 'vitest';
import { useProxies } from '../../src/hosts/proxies.ts';
import { readProxies } from '../../src/settings/proxies.ts';
import { listenOnLoopback, signedHeaders } from '../sandbox/listen.ts';
import { expectOneLineFailure, startCliWorld, startCommandWorld } from '../support/cli.ts';
import { eventually, startServe } from '../support/process.ts';

const P = 'http://proxy:3128';
const API = 'https://api.example.com';

test.each([
  [{ HTTPS_PROXY: P }, API, P],
  [{ HTTPS_PROXY: P }, 'http://example.com', undefined],
  [{ HTTP_PROXY: P }, API, undefined],
  [{ HTTPS_PROXY: 'proxy:3128' }, API, P],
  [{ https_proxy: P, HTTPS_PROXY: 'other' }, API, P],
  [{ ALL_PROXY: P }, API, P],
  [{ HTTPS_PROXY: P, all_proxy: 'socks://proxy:1080/' }, API, P],
  [{ all_proxy: 'socks://proxy:1080/', NO_PROXY: 'example.com' }, API, undefined],
  [{ ALL_PROXY: P, NO_PROXY: '*' }, API, undefined],
  [{ ALL_PROXY: P, NO_PROXY: 'a, Example.com' }, API, undefined],
  [{ ALL_PROXY: P, no_proxy: '.example.com', NO_PROXY: 'a' }, 'https://example.com', undefined],
  [{ ALL_PROXY: P, NO_PROXY: 'ample.com,' }, API, P],
  [{ ALL_PROXY: P, NO_PROXY: '10.0.0.0/8' }, 'https://10.1.2.3', undefined],
  [{ ALL_PROXY: P, NO_PROXY: '10.0.0.0/16,2.3,10.0.0.0/99' }, 'https://10.1.2.3', P],
  [{ ALL_PROXY: P, NO_PROXY: '::1' }, 'http://[::1]:8080', undefined],
])('with %o, %s goes through %s', (env, target, proxy) => {
  expect(readProxies(env)(new URL(target))?.url).toBe(proxy);
});

async function listening(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return `127.0.0.1:${server.address().port}`;
}

/** Forwards requests and tunnels, unless it is to refuse them all with a status. */
async function startProxy(refusal?: number) {
  const [seen, users] = [[], new Set()];
  function note({ url, headers }) {
    seen.push(url);
    users.add(atob(headers['proxy-authorization']?.replace('Basic ', '') ?? ''));
  }
  const server = createServer((incoming, response) => {
    const { method, headers, url } = incoming;
    note(incoming);
    if (refusal) return response.writeHead(refusal).end();
    const onward = request(url, { method, headers }, (reply) =>
      reply.pipe(response.writeHead(reply.statusCode, reply.headers)),
    );
    return incoming.pipe(onward).on('error', () => response.destroy());
  });
  server.on('connect', (incoming, socket) => {
    note(incoming);
    if (refusal) return socket.end(`HTTP/1.1 ${refusal} No\r\n\r\n`);
    socket.on('error', () => {}).write('HTTP/1.1 200 OK\r\n\r\n');
    const onward = connect({ host: '127.0.0.1', port: incoming.url.split(':')[1] });
    return socket.pipe(onward.on('error', () => {})).pipe(socket);
  });
  return { seen, users, address: await listening(server) };
}

/** `gitpins plan` in this process, which keeps these proxy variables until the test ends. */
async function planBehind(
  proxies: Record<string, string>,
  apiUrl = (url: string) => url,
  timeout?: number,
) {
  const { sandbox, ada, gitpins } = await startCommandWorld();
  ada.commitConfig(['one']);
  const before = getGlobalDispatcher();
  onTestFinished(() => setGlobalDispatcher(before));
  await useProxies(proxies, timeout);
  const result = await gitpins('plan', { GITHUB_API_URL: apiUrl(sandbox.url) });
  expect(result.stderr).not.toMatch(/hunter|try again later/);
  return result;
}
const overTls = (url: string) => url.replace('http:', 'https:');

test.each([
  ['ada:hunter2', 'ada:hunter2'],
  ['ada', 'ada:'],
  ['ada:100%', 'ada:100%'],
  ['CORP%5Cada:p@ss%23%zz', 'CORP\\ada:p@ss#%zz'],
])('a proxy address with %s signs in as %s', async (given, sent) => {
  const { users, address } = await startProxy();
  const env = { HTTP_PROXY: `http://${given}@${address}`, all_proxy: 'ftp://unused' };
  expect([(await planBehind(env)).code, [...users]]).toEqual([0, [sent]]);
});

test.each([
  [407, undefined, 'user and password in all_proxy'],
  [407, overTls, 'user and password in all_proxy'],
  [403, overTls, 'Check all_proxy and the proxy'],
])('a proxy that answers %i is named, with the fix', async (status, apiUrl, fix) => {
  const { users, address } = await startProxy(status);
  expectOneLineFailure(
    await planBehind({ all_proxy: `ada:hunter2@${address}` }, apiUrl),
    new RegExp(`the proxy http://${address} answered ${status}.*${fix}`),
  );
  expect([...users]).toEqual(['ada:hunter2']);
});

test('so is a proxy that is down', async () => {
  const gone = await listenOnLoopback(() => {});
  await gone.close();
  expectOneLineFailure(
    await planBehind({ HTTPS_PROXY: gone.url }, overTls),
    new RegExp(`ECONNREFUSED, through the proxy ${gone.url}.*Check HTTPS_PROXY`),
  );
});

test.each([undefined, overTls])('and one that never answers', async (apiUrl) => {
  const hang = () => {};
  const address = await listening(createServer(hang).on('connect', hang));
  expectOneLineFailure(
    await planBehind({ ALL_PROXY: address }, apiUrl, 1),
    new RegExp(`no reply in time, through the proxy http://${address}.*Check ALL_PROXY`),
  );
});

test.each(['socks5', 'https'])(
  'a proxy that speaks %s draws no warning from Node',
  async (scheme) => {
    const gone = await listenOnLoopback(() => {});
    await gone.close();
    const { gitpins } = await startCliWorld();
    const ALL_PROXY = gone.url.replace('http', scheme);
    expectOneLineFailure(
      await gitpins('plan', { ALL_PROXY }),
      new RegExp(`the proxy ${ALL_PROXY}`),
    );
  },
);

test.each(['ftp://ada:hunter2@proxy', 'http://hunter:2#3@proxy'])(
  'the unusable %s is named by the request that needs it, without its password',
  async (all_proxy) => expectOneLineFailure(await planBehind({ all_proxy }), /all_proxy is not an/),
);

test('a certificate that is not trusted names NODE_EXTRA_CA_CERTS, with a proxy or without', async () => {
  const line =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -keyout -';
  const pem = execFileSync('openssl', line.split(' '), { stdio: 'pipe' });
  const host = await listening(createTlsServer({ key: pem, cert: pem }));
  const { seen, address } = await startProxy();
  for (const env of [{}, { HTTPS_PROXY: address }]) {
    const result = await planBehind(env, () => `https://${host}`);
    expectOneLineFailure(result, /certificate is not trusted.*NODE_EXTRA_CA_CERTS/);
  }
  expect(new Set(seen)).toEqual(new Set([host]));
});

test("the built command goes through the proxy, and prints nothing of Octokit's", async () => {
  const { github, ada, gitpins } = await startCliWorld();
  const { seen, address } = await startProxy();
  ada.commitConfig(['one']);
  const { code, stderr } = await gitpins('plan', { HTTP_PROXY: address });
  expect([code, seen.length]).toEqual([0, github.exchanges.length]);
  expect(github.exchanges.some(({ reply }) => reply.headers?.deprecation)).toBe(true);
  expect(stderr).not.toMatch(/octokit|deprecated/);
});

test('the server reaches GitHub and smee through the proxy, and itself without it', async () => {
  const { github, sandbox, ada } = await startCliWorld();
  const { seen, address } = await startProxy();
  ada.commitConfig(['one']);
  const body = { action: 'created', installation: { id: ada.installationId } };
  const headers = signedHeaders(github.webhookSecret, 'installation', JSON.stringify(body));
  const channel = await listenOnLoopback((_request, response) => {
    response.write(`data: ${JSON.stringify({ ...headers, body })}\n\n`);
  });
  onTestFinished(channel.close);
  const env = { HTTP_PROXY: address, WEBHOOK_PROXY_URL: channel.url, GITPINS_SETTLE_SECONDS: '0' };
  const { output } = await startServe({ env: { ...sandbox.env, ...env } });
  await eventually(() => expect(ada.profile()[0]).toBe('one'));
  expect(output.stderr).toBe('');
  expect(new Set(seen.map((url) => new URL(url).origin))).toEqual(
    new Set([sandbox.url, channel.url]),
  );
});
