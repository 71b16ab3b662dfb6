import type { Dispatcher } from 'undici';
import { asNoReply, NoReply } from '../api/no-reply.ts';
import { REQUEST_DEADLINE_MS } from '../api/transport.ts';
import { type ProxyServer, readProxies } from '../settings/proxies.ts';
import type { Environment } from '../settings/settings.ts';
import { SECOND } from '../time/units.ts';

/** Ends before a request's own deadline, which cannot tell who was silent. undici's timers are coarse. */
const PROXY_DEADLINE_MS = REQUEST_DEADLINE_MS - 2 * SECOND;

/** Has every `fetch` of this process honour the proxy variables, which Node's own does not. */
export async function useProxies(env: Environment, timeout = PROXY_DEADLINE_MS): Promise<void> {
  const proxyFor = readProxies(env);
  if (!proxyFor) return;
  // Merely loading undici replaces Node's connection pool, so it is left alone without a proxy.
  const { Agent, Pool, ProxyAgent, setGlobalDispatcher } = await import('undici');
  hideUndiciWarnings();
  const agent = new Agent({
    factory(origin, options) {
      const proxy = proxyFor(new URL(origin));
      if (!proxy) return new Pool(origin, options);
      const through = new ProxyAgent({
        uri: proxy.url,
        ...signInTo(proxy),
        // As with curl, only HTTPS is tunnelled: most proxies allow CONNECT to port 443 alone.
        proxyTunnel: false,
        proxyTls: { timeout },
        requestTls: { timeout },
        clientFactory: (url, given) => new Pool(url, { ...given, headersTimeout: timeout }),
      });
      // With no tunnel, the proxy's first answer is the reply itself.
      const limits = new URL(origin).protocol === 'http:' && { headersTimeout: timeout };
      return through.compose(
        (dispatch) => (request, handler) =>
          dispatch({ ...request, ...limits }, naming(proxy, handler)),
      );
    },
  });
  setGlobalDispatcher(agent);
}

/** Node would print these past our log, for a SOCKS proxy and for an HTTPS one at an IP address. */
function hideUndiciWarnings(): void {
  const printers = process.listeners('warning');
  process.removeAllListeners('warning').on('warning', (warning) => {
    if (!/^SOCKS5|TLS ServerName/.test(warning.message))
      for (const print of printers) print(warning);
  });
}

/** An HTTP proxy is sent the token, and a SOCKS proxy its two parts. */
function signInTo({ username, password }: ProxyServer): object {
  if (!username && !password) return {};
  const token = `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}`;
  return { token, username, password };
}

/** Makes each failure name the proxy. Left alone, they all look like the other side's. */
function naming(
  proxy: ProxyServer,
  handler: Dispatcher.DispatchHandler,
): Dispatcher.DispatchHandler {
  return {
    onRequestStart: (...details) => handler.onRequestStart?.(...details),
    onResponseStart(controller, status, ...rest) {
      if (status === 407) controller.abort(refusalBy(proxy, '407'));
      else handler.onResponseStart?.(controller, status, ...rest);
    },
    onResponseData: (...details) => handler.onResponseData?.(...details),
    onResponseEnd: (...details) => handler.onResponseEnd?.(...details),
    onResponseError: (controller, error) =>
      handler.onResponseError?.(controller, failureAt(proxy, error)),
  };
}

function failureAt(proxy: ProxyServer, error: Error): NoReply {
  // undici gives the proxy's status nowhere but in its message.
  const status = /^Proxy .*\((\d{3})\)/.exec(error.message)?.[1];
  if (status) return refusalBy(proxy, status);
  const failure = asNoReply(error);
  if (failure.fix) return failure;
  return new NoReply(`${failure.message}, through the proxy ${proxy.url}`, checkOf(proxy));
}

function refusalBy(proxy: ProxyServer, status: string): NoReply {
  const signIn = `Give it the right user and password in ${proxy.variable}, as in http://user:password@host:port.`;
  const cause = `the proxy ${proxy.url} answered ${status}`;
  return new NoReply(cause, status === '407' ? signIn : checkOf(proxy));
}

function checkOf({ variable }: ProxyServer): string {
  return `Check ${variable} and the proxy, or list the host in NO_PROXY.`;
}
