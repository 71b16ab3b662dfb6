import { generateKeyPairSync, type KeyPairKeyObjectResult, randomBytes, verify } from 'node:crypto';
import type { Account } from './account.ts';
import { type Caller, refuse } from './api.ts';
import type { GitHub } from './github.ts';

let keys: KeyPairKeyObjectResult | undefined;

/** The app's key. It is made once for each process, since that is slow. */
export function appKeys() {
  keys ??= generateKeyPairSync('rsa', { modulusLength: 2048 });
  return keys;
}

export function appPrivateKey() {
  return appKeys().privateKey.export({ type: 'pkcs1', format: 'pem' }).toString();
}

export class Auth {
  readonly tokens = new Map<string, { caller: Caller; expiresAt: number }>();
  /** Sign-ins that GitHub has approved, and the app has not yet turned into a token. */
  readonly codes = new Map<string, { account: Account; challenge: string; redirectUri: string }>();

  constructor(private readonly github: GitHub) {}

  issue(prefix: string, caller: Caller, expiresAt = Number.POSITIVE_INFINITY) {
    const token = `${prefix}_${randomBytes(18).toString('hex')}`;
    this.tokens.set(token, { caller, expiresAt });
    return token;
  }

  identify(authorization: string | undefined): Caller {
    const [scheme, credential] = authorization?.split(' ') ?? [];
    if (!credential || scheme?.toLowerCase() === 'basic') return { kind: 'nobody' };
    if (credential.split('.').length === 3) return this.#verifyJwt(credential);
    const { caller, expiresAt = 0 } = this.tokens.get(credential) ?? {};
    if (!caller || expiresAt <= this.github.now()) refuse(401, 'Bad credentials');
    if (caller.kind === 'installation' && !caller.account.isInstalled)
      refuse(401, 'Bad credentials');
    if (caller.kind === 'installation' && caller.account.isSuspended) {
      refuse(403, 'This installation has been suspended');
    }
    if (caller.issuedAt === undefined) return caller;
    const { rejectedMs, blindMs, rejectedWith = 401 } = this.github.unknowns.newToken;
    const age = this.github.now() - caller.issuedAt;
    if (age < rejectedMs) refuse(rejectedWith, 'Bad credentials');
    return { ...caller, isNew: age < blindMs };
  }

  #verifyJwt(jwt: string): Caller {
    const [header, body = '', signature = ''] = jwt.split('.');
    const signed = Buffer.from(`${header}.${body}`);
    const isSigned = verify(
      'sha256',
      signed,
      appKeys().publicKey,
      Buffer.from(signature, 'base64url'),
    );
    const claims = isSigned ? JSON.parse(Buffer.from(body, 'base64url').toString()) : {};
    if (Number(claims.iss) !== this.github.appId)
      refuse(401, 'A JSON web token could not be decoded');
    // Octokit dates its JWTs by the real clock, whichever clock a test injects.
    const now = (Date.now() + this.github.skewMs) / 1000;
    if (claims.exp > now + 600)
      refuse(401, "'Expiration time' claim ('exp') is too far in the future");
    if (claims.exp < now) {
      const rule =
        'must be a numeric value representing the future time at which the assertion expires';
      refuse(401, `'Expiration time' claim ('exp') ${rule}`);
    }
    return { kind: 'app' };
  }
}
