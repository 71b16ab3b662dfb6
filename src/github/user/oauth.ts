import * as z from 'zod';
import type { ApiClient } from '../../api/client.ts';
import { anything } from '../../api/schemas.ts';
import { route } from '../../api/transport.ts';
import { ForgeError } from '../../reconcile/forge.ts';
import { HOUR, SECOND } from '../../time/units.ts';

export interface OAuthApp {
  serverUrl: string;
  clientId: string;
  clientSecret: string;
}

export interface SignInAttempt {
  redirectUri: string;
  state: string;
  verifier: string;
}

/** How long GitHub's user tokens last. One that was made not to expire is used no longer. */
const TOKEN_LIFE_MS = 8 * HOUR;

/** With `mustAsk`, GitHub shows a page even to someone who has authorized the app before. */
export async function authorizeUrl(
  app: OAuthApp,
  attempt: SignInAttempt,
  mustAsk: boolean,
): Promise<string> {
  const digest = await crypto.subtle.digest('SHA-256', Buffer.from(attempt.verifier));
  const query = new URLSearchParams({
    client_id: app.clientId,
    redirect_uri: attempt.redirectUri,
    state: attempt.state,
    code_challenge: Buffer.from(digest).toString('base64url'),
    code_challenge_method: 'S256',
    ...(mustAsk && { prompt: 'select_account' }),
  });
  return `${app.serverUrl}/login/oauth/authorize?${query}`;
}

// A bad code is a 200 too, with an error in place of the token.
const tokenSchema = z.object({
  access_token: z.string().optional(),
  expires_in: z.coerce.number().optional(),
  error: z.string().optional(),
});

const FIXES = new Map([
  [
    'incorrect_client_credentials',
    "Copy GITHUB_CLIENT_ID and GITHUB_CLIENT_SECRET from the app's settings.",
  ],
  [
    'redirect_uri_mismatch',
    `The app's callback URL must be GITPINS_PUBLIC_URL and then /api/auth/callback.`,
  ],
  ['bad_verification_code', 'The code was used or has expired. Sign in again.'],
  ['unverified_user_email', 'The user must verify their email address on GitHub.'],
  ['access_denied', 'The user did not authorize the app.'],
]);

/** For the `error` with which GitHub ends a sign-in. Anyone can put one in a callback's address. */
export function signInRefusal(error: string): ForgeError {
  const cause = `GitHub refused the sign-in (${error.replace(/[^\w ]/g, '').slice(0, 60)}).`;
  return new ForgeError('denied', `${cause} ${FIXES.get(error) ?? ''}`.trim());
}

export async function exchangeCode(
  client: ApiClient,
  app: OAuthApp,
  { redirectUri, verifier }: SignInAttempt,
  code: string,
): Promise<{ token: string; lifeMs: number }> {
  const body = {
    client_id: app.clientId,
    client_secret: app.clientSecret,
    code,
    redirect_uri: redirectUri,
    code_verifier: verifier,
  };
  const path = `${app.serverUrl}/login/oauth/access_token`;
  const headers = { accept: 'application/json' };
  const { value, status } = await client.writeOnce(
    { method: 'POST', path, body, headers },
    tokenSchema,
  );
  if (!value?.access_token) throw signInRefusal(value?.error ?? `status ${status}`);
  const lifeMs = Math.min((value.expires_in ?? Number.POSITIVE_INFINITY) * SECOND, TOKEN_LIFE_MS);
  return { token: value.access_token, lifeMs };
}

/** Ends the user's authorization of the app, and with it every token that they were given. */
export async function revokeGrant(client: ApiClient, app: OAuthApp, token: string): Promise<void> {
  const headers = { authorization: `Basic ${btoa(`${app.clientId}:${app.clientSecret}`)}` };
  const path = route`/applications/${app.clientId}/grant`;
  const answer = await client.write(
    { method: 'DELETE', path, headers, body: { access_token: token } },
    anything,
  );
  if (answer.status !== 404) client.expect(answer, 'revoke the authorization');
}
