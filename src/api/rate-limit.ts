import * as z from 'zod';
import { HOUR, MINUTE, SECOND } from '../time/units.ts';
import { type ApiReply, messageOf } from './transport.ts';

/** One account's standing with the rate limits. Times are on our own clock. */
export interface Pause {
  until: number;
  /** Limits met in a row that named no time to wait. */
  strikes: number;
}

const STRIKES_EXPIRE_MS = 10 * MINUTE;

const graphqlErrorsSchema = z.array(z.object({ type: z.string().default('') })).catch([]);

/** A limit comes as 429, as a 403 that only its headers and message tell apart, or in GraphQL's 200. */
export function isRateLimit(reply: ApiReply): boolean {
  const { data } = reply;
  if (reply.status === 200 && typeof data === 'object' && data && 'errors' in data) {
    return graphqlErrorsSchema.parse(data.errors).some(({ type }) => type.startsWith('RATE_LIMIT'));
  }
  if (reply.status !== 403) return reply.status === 429;
  return (
    reply.headers['retry-after'] !== undefined ||
    reply.headers['x-ratelimit-remaining'] === '0' ||
    /rate limit|abuse detection/i.test(messageOf(reply))
  );
}

/** Milliseconds until the primary limit resets, if fewer than `needed` requests remain. */
export function waitForQuota(
  { headers }: ApiReply,
  needed: number,
  serverNow: number,
): number | undefined {
  const reset = Number(headers['x-ratelimit-reset']) * SECOND;
  if (!(Number(headers['x-ratelimit-remaining']) < needed) || Number.isNaN(reset)) return undefined;
  return Math.min(Math.max(0, reset - serverNow), HOUR) + SECOND;
}

export function waitAsAsked({ headers }: ApiReply, serverNow: number): number | undefined {
  const asked = headers['retry-after'] ?? '';
  const wait = /^\d+$/.test(asked) ? Number(asked) * SECOND : Date.parse(asked) - serverNow;
  return Number.isNaN(wait) ? undefined : Math.max(SECOND, wait);
}

/** GitHub's advice for a limit that names no time: a minute, then twice as long each time. */
export function backOff(pause: Pause, now: number): number {
  if (now - pause.until > STRIKES_EXPIRE_MS) pause.strikes = 0;
  return Math.min(MINUTE * 2 ** pause.strikes++, HOUR);
}
