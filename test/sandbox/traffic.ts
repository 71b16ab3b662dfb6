import type { Exchange } from './github.ts';

// Ways to look at what the sandbox was asked.

/** gitpins sends GraphQL no mutation. */
export function isRead({ method, path }: Pick<Exchange, 'method' | 'path'>) {
  return method === 'GET' || path === '/graphql';
}

/** Asking for a token changes nothing in an account. */
export function writes(exchanges: Exchange[]) {
  return exchanges.filter((each) => !isRead(each) && !each.path.endsWith('/access_tokens'));
}

export function reads(exchanges: Exchange[]) {
  return exchanges.filter(isRead);
}

export function refWrites(exchanges: Exchange[]) {
  return writes(exchanges).filter(({ path }) => path.includes('/git/refs'));
}

/** The repositories in which a ref was created, in order. */
export function touches(exchanges: Exchange[]) {
  return refWrites(exchanges)
    .filter(({ reply }) => reply?.status === 201)
    .map(({ path }) => path.split('/')[3]);
}

/** The most writes that fall in any window of this length. */
export function busiest(exchanges: Exchange[], windowMs: number) {
  const times = writes(exchanges).map(({ at }) => at);
  let start = 0;
  return times.reduce((most, time, index) => {
    while ((times[start] ?? time) < time - windowMs) start++;
    return Math.max(most, index - start + 1);
  }, 0);
}
