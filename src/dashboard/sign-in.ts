import { randomBytes } from 'node:crypto';
import { type Context, Hono } from 'hono';
import * as z from 'zod';
import { ApiClient } from '../api/client.ts';
import { withNewToken } from '../api/grace.ts';
import { authorizeUrl, exchangeCode, type OAuthApp, signInRefusal } from '../github/user/oauth.ts';
import { readUser } from '../github/user/user-view.ts';
import { sameSecret } from '../http/keys.ts';
import { CALLBACK_PATH, LOGIN_PATH } from '../http/paths.ts';
import { ForgeError } from '../reconcile/forge.ts';
import { MINUTE } from '../time/units.ts';
import { originOf, SealedCookie } from './cookies.ts';
import type { Services } from './services.ts';
import type { SessionCookie } from './session.ts';

const ATTEMPT_LASTS_MS = 10 * MINUTE;
/** Only our own two pages, so that a link to the sign-in can lead nowhere else. */
const RETURN_PATH = /^\/(admin)?(#[\w/-]{0,120})?$/;
/** A nonce, whether this is the second try, and the page to return to. It outlasts a lost cookie. */
const STATE = /^[\w-]+\.(first|second)\.([\w-]*)$/;

const attemptSchema = z.object({
  redirectUri: z.string(),
  state: z.string(),
  verifier: z.string(),
});
type Attempt = z.output<typeof attemptSchema>;

function randomToken(): string {
  return randomBytes(32).toString('base64url');
}

function ownPage(asked: string): string {
  return RETURN_PATH.test(asked) ? asked : '/';
}

export function signInRoutes(services: Services, app: OAuthApp, sessions: SessionCookie): Hono {
  const { connection, clock, log } = services;
  const attempts = new SealedCookie('gitpins_sign_in', attemptSchema, services);
  const routes = new Hono();

  async function begin(c: Context, returnTo: string, nth: 'first' | 'second'): Promise<Response> {
    const attempt = {
      redirectUri: originOf(c, services) + CALLBACK_PATH,
      state: `${randomToken()}.${nth}.${Buffer.from(returnTo).toString('base64url')}`,
      verifier: randomToken(),
    };
    await attempts.write(c, attempt, ATTEMPT_LASTS_MS);
    return c.redirect(await authorizeUrl(app, attempt, c.req.query('fresh') !== undefined));
  }

  async function finish(c: Context, attempt: Attempt, code: string): Promise<void> {
    const { anonymous } = connection;
    const asNobody = new ApiClient({ transport: anonymous, clock });
    const { token, lifeMs } = await exchangeCode(asNobody, app, attempt, code);
    const signedInAt = clock.now();
    const transport = withNewToken(anonymous, { token, issuedAt: signedInAt }, clock);
    const names = { credentials: 'a token that it had just issued', credentialsFix: 'Try again.' };
    const { id: userId, login } = await readUser(new ApiClient({ transport, clock, ...names }));
    await sessions.write(c, { token, userId, login, signedInAt, csrfToken: randomToken() }, lifeMs);
  }

  function fail(c: Context, reason: string): Response {
    log.warn({ reason }, 'sign-in failed');
    return c.redirect('/?sign-in=failed');
  }

  routes.get(LOGIN_PATH, (c) => begin(c, ownPage(c.req.query('return') ?? ''), 'first'));

  routes.get(CALLBACK_PATH, async (c) => {
    const { state = '', code = '', error } = c.req.query();
    const [, nth, page = ''] = STATE.exec(state) ?? [];
    const returnTo = ownPage(Buffer.from(page, 'base64url').toString());
    if (error) return fail(c, signInRefusal(error).message);
    const attempt = await attempts.read(c);
    if (!attempt || !sameSecret(state, attempt.state)) {
      // It began under another of our names, in another tab, too long ago, or with an installation.
      // That code is never used. GitHub approves a second sign-in without asking again.
      if (nth !== 'second') return begin(c, returnTo, 'second');
      const fix = `Allow cookies for ${originOf(c, services)}, and check that GITPINS_PUBLIC_URL is the address in the browser.`;
      return fail(c, `The browser did not bring back the sign-in's cookie. ${fix}`);
    }
    attempts.clear(c);
    try {
      await finish(c, attempt, code);
    } catch (trouble) {
      if (trouble instanceof ForgeError) return fail(c, trouble.message);
      throw trouble;
    }
    return c.redirect(returnTo);
  });

  return routes;
}
