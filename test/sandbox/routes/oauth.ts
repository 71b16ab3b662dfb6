import { createHash, randomUUID } from 'node:crypto';
import { ok, on, refuse } from '../api.ts';

const TOKEN_LIFE_SECONDS = 8 * 3600;

type Exchange = {
  client_id: string;
  client_secret: string;
  code: string;
  code_verifier?: string;
  redirect_uri: string;
};

export const oauthRoutes = [
  on('GET /login/oauth/authorize', ({ github, url }) => {
    const { client_id, redirect_uri, state, code_challenge, code_challenge_method, login } =
      Object.fromEntries(url.searchParams);
    if (client_id !== github.clientId || code_challenge_method !== 'S256') refuse(404);
    const account = github.find(login);
    if (!account) {
      const people = github.accounts.filter(({ type }) => type === 'User').slice(0, 3);
      const links = people.map(
        (each) =>
          `<p><a href="${url.search}&login=${each.login}">Continue as ${each.login}</a></p>`,
      );
      return ok(
        `<!doctype html><link rel="icon" href="data:,"><title>Simulated GitHub</title><body style="font: 18px system-ui; margin: 15vh auto; max-width: 28em"><h1>Simulated GitHub</h1>${links.join('')}`,
      );
    }
    const code = randomUUID();
    github.auth.codes.set(code, { account, challenge: code_challenge, redirectUri: redirect_uri });
    return {
      status: 302,
      headers: { location: `${redirect_uri}?${new URLSearchParams({ code, state })}` },
    };
  }),

  on<Exchange>('POST /login/oauth/access_token', ({ github, body }) => {
    const grant = github.auth.codes.get(body.code);
    github.auth.codes.delete(body.code);
    const challenge = createHash('sha256')
      .update(body.code_verifier ?? '')
      .digest('base64url');
    const isApp = body.client_id === github.clientId && body.client_secret === github.clientSecret;
    if (!isApp) return ok({ error: 'incorrect_client_credentials' });
    if (grant?.challenge !== challenge || grant.redirectUri !== body.redirect_uri) {
      return ok({ error: 'bad_verification_code' });
    }
    const caller = {
      kind: 'user',
      account: grant.account,
      scopes: ['repo'],
      isViaApp: true,
      issuedAt: github.now(),
    } as const;
    const token = github.auth.issue('ghu', caller, github.now() + TOKEN_LIFE_SECONDS * 1000);
    return ok({ access_token: token, expires_in: TOKEN_LIFE_SECONDS, token_type: 'bearer' });
  }),

  on<{ access_token: string }>('DELETE /applications/:/grant', ({ github, headers, body }) => {
    const holder = github.auth.tokens.get(body.access_token)?.caller;
    if (
      headers.authorization !== `Basic ${btoa(`${github.clientId}:${github.clientSecret}`)}` ||
      !holder
    )
      refuse(404);
    for (const [token, { caller }] of github.auth.tokens) {
      if (caller.isViaApp && caller.account === holder.account) github.auth.tokens.delete(token);
    }
    return { status: 204 };
  }),
];
