import { BlockList, isIP } from 'node:net';
import { unescape as percentDecode } from 'node:querystring';
import { NoReply } from '../api/no-reply.ts';
import type { Environment } from './review.ts';

export interface ProxyServer {
  /** The variable that names it. */
  variable: string;
  /** With no user or password, and so safe to show. */
  url: string;
  username: string;
  password: string;
}

/** The proxy through which to reach an address, if any. It throws `NoReply` for one that is unusable. */
export type ProxyChoice = (target: URL) => ProxyServer | undefined;

/**
 * The proxy variables as curl reads them, or undefined where none is set. undici's own reading
 * sends HTTPS through HTTP_PROXY, and knows neither a bare `host:port` nor a range in NO_PROXY.
 */
export function readProxies(env: Environment): ProxyChoice | undefined {
  const [http, https] = ['HTTP_PROXY', 'HTTPS_PROXY'].map((name) =>
    [name.toLowerCase(), name, 'all_proxy', 'ALL_PROXY'].find((each) => env[each]),
  );
  if (!http && !https) return undefined;
  const exceptions = (env.no_proxy ?? env.NO_PROXY ?? '').toLowerCase().split(/[\s,]+/);
  return (target) => {
    const variable = target.protocol === 'https:' ? https : http;
    if (!variable || exceptions.some((each) => covers(each, target))) return undefined;
    return parseProxy(variable, env[variable] ?? '');
  };
}

function parseProxy(variable: string, value: string): ProxyServer {
  // Names are always resolved by the proxy, which is what curl's `socks5h` asks for.
  const text = value.includes('://') ? value.replace(/^socks5h:/i, 'socks5:') : `http://${value}`;
  // With a bare /, ? or # in the password, its first part would pass for the port.
  if (!/^(https?|socks5):\/\/[^/?#]+([/?#][^@]*)?$/i.test(text) || !URL.canParse(text)) {
    const fix = 'Write it as http://user:password@host:port, with %2F, %3F and %23 for /, ? and #.';
    throw new NoReply(`${variable} is not an http, https or socks5 proxy's address`, fix);
  }
  const { protocol, host, username, password } = new URL(text);
  // Unlike decodeURIComponent, this leaves a bare % as it is.
  const credentials = { username: percentDecode(username), password: percentDecode(password) };
  return { variable, url: `${protocol}//${host}`, ...credentials };
}

function covers(exception: string, { hostname, host }: URL): boolean {
  if (exception === '*' || exception === host) return true;
  const bare = (text: string): string => text.replace(/^\*?\.|\.$|[[\]]/g, '');
  const [name, entry] = [bare(hostname), bare(exception)];
  if (isIP(name)) return isInRange(name, entry);
  return entry !== '' && (name === entry || name.endsWith(`.${entry}`));
}

function isInRange(address: string, range: string): boolean {
  const [type, allBits] = isIP(address) === 6 ? (['ipv6', 128] as const) : (['ipv4', 32] as const);
  const [network = '', bits = `${allBits}`] = range.split('/');
  if (isIP(network) !== isIP(address) || !/^\d+$/.test(bits) || Number(bits) > allBits)
    return false;
  const list = new BlockList();
  list.addSubnet(network, Number(bits), type);
  return list.check(address, type);
}
