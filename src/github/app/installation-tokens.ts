import * as z from 'zod';
import { boundedMap } from '../../api/bounded-map.ts';
import type { ApiClient } from '../../api/client.ts';
import { GRACE_MS, type IssuedToken, withNewToken } from '../../api/grace.ts';
import { isRateLimit } from '../../api/rate-limit.ts';
import { type ApiReply, messageOf, NoReply, route, type Transport } from '../../api/transport.ts';
import { ForgeError } from '../../reconcile/forge.ts';
import type { Clock } from '../../time/clock.ts';
import { MINUTE } from '../../time/units.ts';
import { isAbsent } from '../repositories.ts';
import { type AppConnection, installationSchema } from './installations.ts';

/** What only the app can find out about one of its installations. */
export interface InstallationAccess {
  /** Whether the repository was given to it. A public one can be read without that. */
  includes(owner: string, name: string): Promise<boolean>;
  /** Some of GitHub's servers do not know a new token, and hide private repositories from it. */
  isTokenNew(): boolean;
  untilTokenIsKnown(): Promise<void>;
  /** A token may not reach what was granted after it was issued. */
  forgetToken(): void;
}

/** A token lasts an hour on GitHub's clock. Counting from its arrival makes ours irrelevant. */
const TOKEN_USED_FOR_MS = 50 * MINUTE;
const tokenSchema = z.object({ token: z.string() });

/**
 * Installation tokens, asked for as the app. Probot's own installation clients skip the retry that
 * corrects a JWT for a wrong clock, and their failures cannot be told from a repository's.
 */
export class InstallationTokens {
  readonly #tokens = boundedMap<number, IssuedToken>(20_000);

  constructor(
    private readonly connection: AppConnection,
    private readonly clock: Clock,
  ) {}

  transportFor(id: number): Transport {
    return async (request) => {
      const send = (token: IssuedToken): Promise<ApiReply> =>
        withNewToken(this.connection.anonymous, token, this.clock)(request);
      const cached = this.#tokens.get(id);
      if (cached && this.#ageOf(id) < TOKEN_USED_FOR_MS) {
        const reply = await send(cached);
        if (reply.status !== 401) return reply;
      }
      const token = await this.#ask(id);
      if ('status' in token) return token;
      const reply = await send(token);
      if (reply.status !== 401) return reply;
      // GitHub has just accepted the app's key, so this is no fault of the credentials.
      throw new NoReply('401 for a token that it had just issued');
    };
  }

  /** `appClient` signs as the app. */
  accessOf(id: number, appClient: ApiClient): InstallationAccess {
    return {
      async includes(owner, name) {
        const path = route`/repos/${owner}/${name}/installation`;
        const answer = await appClient.read(path, installationSchema);
        return !isAbsent(answer) && appClient.expect(answer, "show the app's access").id === id;
      },
      forgetToken: () => this.forget(id),
      isTokenNew: () => this.#ageOf(id) < GRACE_MS,
      untilTokenIsKnown: () => this.clock.sleep(GRACE_MS - this.#ageOf(id)),
    };
  }

  forget(id: number): void {
    this.#tokens.delete(id);
  }

  #ageOf(id: number): number {
    return this.clock.now() - (this.#tokens.get(id)?.issuedAt ?? 0);
  }

  /** A token, or a passing failure for the client to judge like any other. */
  async #ask(id: number): Promise<IssuedToken | ApiReply> {
    this.forget(id);
    const path = `/app/installations/${id}/access_tokens`;
    const reply = await this.connection.asApp({ method: 'POST', path });
    if (reply.status >= 500 || isRateLimit(reply)) return reply;
    if (reply.status >= 300) {
      const cause = `${reply.status} ${messageOf(reply)}`;
      const message = `GitHub gave the installation no token (${cause}). ${fixFor(reply)}`;
      throw new ForgeError('denied', message);
    }
    const token = tokenSchema.safeParse(reply.data).data?.token;
    if (!token) throw new NoReply('an unreadable token');
    const issued = { token, issuedAt: this.clock.now() };
    this.#tokens.set(id, issued);
    return issued;
  }
}

function fixFor(reply: ApiReply): string {
  if (reply.status === 401) return 'Check APP_ID and the private key.';
  if (/suspended/i.test(messageOf(reply)))
    return 'It is suspended: unsuspend it to have it served.';
  return 'It was removed, or GITHUB_API_URL leads to another server.';
}
