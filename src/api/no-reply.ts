/** A request got no reply. The message is the cause in a few words. It and the fix are safe to show. */
export class NoReply extends Error {
  constructor(
    cause: string,
    /** Absent where the fault may pass by itself. */
    readonly fix?: string,
  ) {
    super(cause);
  }
}

const CERTIFICATE_FAULTS: [code: RegExp, cause: string, fix: string][] = [
  [
    /SELF_SIGNED|^UNABLE_TO_(GET_ISSUER|VERIFY_LEAF)|^CERT_UNTRUSTED$/,
    'the certificate is not trusted',
    "If your company or proxy has its own certificate authority, set NODE_EXTRA_CA_CERTS to that authority's .pem file, in the environment and not in .env.",
  ],
  [
    /^CERT_(HAS_EXPIRED|NOT_YET_VALID)$/,
    'the certificate is out of date',
    "Check this machine's clock, or have the certificate renewed.",
  ],
  [
    /^ERR_TLS_CERT_ALTNAME_INVALID$/,
    'the certificate is for another host',
    "Check the host's name, and whether this network wants a sign-in.",
  ],
];

/** What `fetch` threw, by its code alone: a message can quote the request's headers, and so a token. */
export function asNoReply(error: unknown): NoReply {
  if (error instanceof NoReply) return error;
  if (!(error instanceof Error)) return new NoReply('no reply');
  if (error.cause) return asNoReply(error.cause);
  const code = 'code' in error && typeof error.code === 'string' ? error.code : 'no reply';
  if (code.endsWith('_TIMEOUT')) return new NoReply('no reply in time');
  const [, cause, fix] = CERTIFICATE_FAULTS.find(([pattern]) => pattern.test(code)) ?? [];
  return new NoReply(cause ? `${cause}: ${code}` : code, fix);
}
