import type { Context } from 'hono';
import { deleteCookie, getCookie, setCookie } from 'hono/cookie';
import { EncryptJWT, jwtDecrypt } from 'jose';
import type * as z from 'zod';
import { deriveKey } from '../http/keys.ts';
import type { WebOptions } from '../http/options.ts';
import { browserOrigin } from '../http/reach.ts';
import { SECOND } from '../time/units.ts';

/** Where browsers reach us. Not every proxy tells that, hence GITPINS_PUBLIC_URL. */
export function originOf(c: Context, { settings }: WebOptions): string {
  return settings.publicUrl ?? browserOrigin(c.req);
}

/** A cookie that only this server can read or make, and that it refuses after its time. */
export class SealedCookie<Value extends object> {
  readonly #key: Uint8Array;

  constructor(
    private readonly name: string,
    private readonly schema: z.ZodType<Value>,
    private readonly options: WebOptions,
  ) {
    this.#key = deriveKey(options.settings.rootSecret, 'cookie');
  }

  async write(c: Context, value: Value, lifeMs: number): Promise<void> {
    const sealed = await new EncryptJWT({ value })
      .setProtectedHeader({ alg: 'dir', enc: 'A256GCM' })
      .setAudience(this.name)
      .setExpirationTime(new Date(this.options.clock.now() + lifeMs))
      .encrypt(this.#key);
    // Lax, because Strict would withhold it on the way back from GitHub.
    const maxAge = Math.floor(lifeMs / SECOND);
    setCookie(c, this.name, sealed, { ...this.#scope(c), httpOnly: true, sameSite: 'Lax', maxAge });
  }

  /** Undefined if it is missing, altered or expired. */
  async read(c: Context): Promise<Value | undefined> {
    const sealed = getCookie(c, this.name, this.#scope(c).prefix);
    const checks = { audience: this.name, currentDate: new Date(this.options.clock.now()) };
    const opened = sealed
      ? await jwtDecrypt(sealed, this.#key, checks).catch(() => undefined)
      : undefined;
    return this.schema.safeParse(opened?.payload.value).data;
  }

  clear(c: Context): void {
    deleteCookie(c, this.name, this.#scope(c));
  }

  // The __Host- prefix keeps a neighbouring subdomain from planting a cookie, and needs HTTPS.
  #scope(c: Context): { path: '/'; secure: boolean; prefix?: 'host' } {
    const isSecure = originOf(c, this.options).startsWith('https:');
    return isSecure ? { path: '/', secure: true, prefix: 'host' } : { path: '/', secure: false };
  }
}
