import type { Clock } from '../time/clock.ts';
import { SECOND } from '../time/units.ts';
import { isRateLimit } from './rate-limit.ts';
import { type Transport, withToken } from './transport.ts';

/** For this long, some of GitHub's servers may not know a new token, commit, ref or app. */
export const GRACE_MS = 5 * SECOND;
const ASK_AGAIN_AT_MS = [SECOND, GRACE_MS];

/**
 * Believes a doubtful reply only once the grace period is over. That runs from `since`, where the
 * new thing's age is known, and otherwise from the first reply.
 */
export async function withGrace<Reply>(
  clock: Clock,
  attempt: () => Promise<Reply>,
  isDoubtful: (reply: Reply) => boolean,
  since?: number,
): Promise<Reply> {
  const age = since === undefined ? 0 : clock.now() - since;
  let reply = await attempt();
  const start = since ?? clock.now();
  for (const at of ASK_AGAIN_AT_MS.filter((each) => each > age)) {
    if (!isDoubtful(reply)) break;
    await clock.sleep(Math.min(at, start + at - clock.now()));
    reply = await attempt();
  }
  return reply;
}

export interface IssuedToken {
  token: string;
  /** On our own clock. */
  issuedAt: number;
}

/**
 * Like `withToken`, for a token that may be new. A 401 has done nothing, so even a write is sent
 * again. A write's 403 is left to the caller, since another try counts against the write budget.
 */
export function withNewToken(
  transport: Transport,
  { token, issuedAt }: IssuedToken,
  clock: Clock,
): Transport {
  const send = withToken(transport, token);
  return (request) =>
    withGrace(
      clock,
      () => send(request),
      (reply) =>
        reply.status === 401 ||
        (reply.status === 403 && request.method === 'GET' && !isRateLimit(reply)),
      issuedAt,
    );
}
