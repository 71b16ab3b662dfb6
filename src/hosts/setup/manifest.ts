import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { load } from 'js-yaml';
import * as z from 'zod';
import { messageOf, route } from '../../api/transport.ts';
import { anonymousTransport } from '../../github/app/probot.ts';
import { accountSchema } from '../../github/schemas.ts';
import { CALLBACK_PATH, INSTALLED_PATH, REGISTERED_PATH } from '../../http/paths.ts';
import { isLoopback } from '../../http/reach.ts';
import { WEBHOOK_PATH } from '../../http/webhooks.ts';

/** GitHub wants an address even for a webhook that is off, and refuses localhost. */
export const NO_WEBHOOK_URL = `https://example.com${WEBHOOK_PATH}`;

export const CREDENTIALS = [
  'APP_ID',
  'PRIVATE_KEY',
  'WEBHOOK_SECRET',
  'GITHUB_CLIENT_ID',
  'GITHUB_CLIENT_SECRET',
] as const;

export interface Addresses {
  /** Where the operator's browser is now. */
  browser: string;
  /** Where the dashboard will be. */
  site: string;
  /** Absent where GitHub has no way to reach us. */
  webhooks: { url: string; isChannel: boolean } | undefined;
}

export interface Registration {
  credentials: Record<(typeof CREDENTIALS)[number], string>;
  name: string;
  installUrl: string;
  /** Below GitHub's site: the page on which the app can be deleted. */
  deletePath: string;
}

const conversionSchema = z.object({
  id: z.number(),
  pem: z.string(),
  webhook_secret: z.string().nullish(),
  client_id: z.string(),
  client_secret: z.string(),
  name: z.string(),
  slug: z.string(),
  html_url: z.string(),
  owner: accountSchema.optional().catch(undefined),
});

export function manifestFor({ browser, site, webhooks }: Addresses): object {
  const file = readFileSync(new URL('../../../app.yml', import.meta.url), 'utf8');
  return {
    ...z.looseObject({}).parse(load(file)),
    // No two apps on GitHub may share a name, and the plain one is taken.
    name: `gitpins-${randomBytes(3).toString('hex')}`,
    url: site,
    hook_attributes: { url: webhooks?.url ?? NO_WEBHOOK_URL, active: webhooks !== undefined },
    callback_urls: namesOf(site).map((each) => each + CALLBACK_PATH),
    setup_url: site + INSTALLED_PATH,
    redirect_url: browser + REGISTERED_PATH,
  };
}

/** A server on this machine is opened by either of two names, and GitHub must know the one in use. */
function namesOf(site: string): string[] {
  const { protocol, hostname, port } = new URL(site);
  const twins = isLoopback(hostname) ? ['localhost', '127.0.0.1'] : [];
  return [
    ...new Set([site, ...twins.map((host) => new URL(`${protocol}//${host}:${port}`).origin)]),
  ];
}

/** Trades the code from GitHub's form for the new app's credentials. A code works once. */
export async function redeemCode(apiUrl: string, code: string): Promise<Registration> {
  const path = route`/app-manifests/${code}/conversions`;
  const reply = await anonymousTransport(apiUrl)({ method: 'POST', path });
  const app = conversionSchema.safeParse(reply.data).data;
  if (!app) throw new Error(`${reply.status} ${messageOf(reply)}`.trim());
  const owner = app.owner?.type === 'Organization' ? route`/organizations/${app.owner.login}` : '';
  return {
    credentials: {
      APP_ID: `${app.id}`,
      PRIVATE_KEY: app.pem,
      // GitHub may give none for a webhook that is off.
      WEBHOOK_SECRET: app.webhook_secret ?? randomBytes(32).toString('hex'),
      GITHUB_CLIENT_ID: app.client_id,
      GITHUB_CLIENT_SECRET: app.client_secret,
    },
    name: app.name,
    installUrl: `${app.html_url}/installations/new`,
    deletePath: owner + route`/settings/apps/${app.slug}/advanced`,
  };
}
