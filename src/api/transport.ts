import * as z from 'zod';
import { SECOND } from '../time/units.ts';
import { asNoReply, NoReply } from './no-reply.ts';

export { NoReply };

export interface ApiRequest {
  method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  /** Below the API's base URL, or a whole URL; with its query, already encoded. */
  path: string;
  body?: unknown;
  headers?: Record<string, string>;
}

/** Stands for GraphQL's address, which is not always below the base URL. */
export const GRAPHQL_PATH = '/graphql';

export interface ApiReply {
  status: number;
  /** Names are in lower case. */
  headers: Record<string, string | undefined>;
  data: unknown;
}

/** Sends one request, once, and follows no redirect. It throws `NoReply` when none came. */
export type Transport = (request: ApiRequest) => Promise<ApiReply>;

/** GitHub itself gives up on a request after ten seconds. */
export const REQUEST_DEADLINE_MS = 10 * SECOND;

/** Octokit's plugins would replay writes and sleep unseen. Pacing and retries are ours alone. */
export const UNPACED = { throttle: { enabled: false as const }, retry: { enabled: false } };

/** Octokit would print a deprecated route's whole URL on the console, private names and all. */
const SILENT = { warn(): void {} };

interface Requester {
  request(options: { method: ApiRequest['method']; url: string }): Promise<unknown>;
}

const replySchema = z.object({
  status: z.number(),
  headers: z.record(z.string(), z.string()),
  data: z.unknown(),
});
const httpErrorSchema = z.object({ response: replySchema });

export function octokitTransport(octokit: Requester, deadlineMs = REQUEST_DEADLINE_MS): Transport {
  return async ({ method, path, body, headers = {} }) => {
    const deadline = new AbortController();
    const timer = setTimeout(() => deadline.abort(), deadlineMs);
    // A followed redirect could carry a write to a repository that now has another owner.
    const request = { redirect: 'manual', signal: deadline.signal, log: SILENT };
    const options = { method, url: path, headers, request, ...(body ? { data: body } : {}) };
    try {
      const reply = await octokit.request(options);
      // Octokit passes off a body that was cut short as an empty one.
      deadline.signal.throwIfAborted();
      return replySchema.parse(reply);
    } catch (error) {
      const httpError = httpErrorSchema.safeParse(error);
      if (httpError.success) return httpError.data.response;
      throw deadline.signal.aborted ? new NoReply('no reply in time') : asNoReply(error);
    } finally {
      clearTimeout(timer);
    }
  };
}

export function withToken(transport: Transport, token: string): Transport {
  return (request) =>
    transport({ ...request, headers: { ...request.headers, authorization: `Bearer ${token}` } });
}

const messageSchema = z.union([
  z.object({ message: z.string() }).transform(({ message }) => message),
  z.object({ error: z.string() }).transform(({ error }) => error),
]);

/** The reply's own explanation, as one short line. */
export function messageOf({ data }: ApiReply): string {
  return (messageSchema.safeParse(data).data ?? '').replace(/[\s\p{C}]+/gu, ' ').slice(0, 200);
}

/** Builds a path whose values stay single segments, whatever they hold. */
export function route(parts: TemplateStringsArray, ...values: (string | number)[]): string {
  return String.raw({ raw: parts }, ...values.map(encodeURIComponent));
}
