import { isIP } from 'node:net';
import type { HonoRequest } from 'hono';
import { isHosted } from '../github/addresses.ts';

const LOOPBACK = /^((.+\.)?localhost|127(\.\d+){3}|\[?::1\]?)$/i;
const PRIVATE_IP =
  /^(0|10|192\.168|169\.254|172\.(1[6-9]|2\d|3[01])|100\.(6[4-9]|[7-9]\d|1[01]\d|12[0-7]))\.|^f[c-e]\w\w:/i;
const PRIVATE_NAME = /^[^.]+$|\.(local|lan|internal|home\.arpa)$/i;

export function isLoopback(hostname: string): boolean {
  return LOOPBACK.test(hostname);
}

/** As far as the two addresses tell. An Enterprise Server may share a private network with us. */
export function canReach(serverUrl: string, address: string): boolean {
  const [github, ours] = [new URL(serverUrl).hostname, new URL(address).hostname];
  if (isLoopback(ours)) return isLoopback(github);
  const bare = ours.replace(/[[\]]/g, '');
  const isPrivate = (isIP(bare) ? PRIVATE_IP : PRIVATE_NAME).test(bare);
  return !isPrivate || !isHosted(serverUrl);
}

/** The address in the browser's bar, which a reverse proxy passes on in headers. */
export function browserOrigin(request: HonoRequest): string {
  const url = new URL(request.url);
  const first = (name: string): string | undefined => request.header(name)?.split(',')[0]?.trim();
  const scheme = first('x-forwarded-proto') === 'https' ? 'https' : 'http';
  const forwarded = `${scheme}://${first('x-forwarded-host') ?? url.host}`;
  return URL.canParse(forwarded) ? new URL(forwarded).origin : url.origin;
}

/** False for what a proxy passed on, and for another site's name that was pointed at loopback. */
export function looksLocal(request: HonoRequest): boolean {
  const isForwarded = Object.keys(request.header()).some((name) =>
    /^(x-forwarded-|forwarded$|via$|x-real-ip$)/.test(name),
  );
  return !isForwarded && isLoopback(new URL(request.url).hostname);
}
