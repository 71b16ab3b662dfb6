import * as z from 'zod';
import type { ApiClient } from '../../api/client.ts';
import { readPages } from '../../api/pages.ts';
import { anything, timestamp } from '../../api/schemas.ts';
import type { Transport } from '../../api/transport.ts';
import { type Account, accountSchema } from '../schemas.ts';

/** The two ways in which the app speaks to GitHub. */
export interface AppConnection {
  /** Signs each request with the app's private key. */
  asApp: Transport;
  /** Adds no credential of its own. */
  anonymous: Transport;
}

export const installationSchema = z
  .object({
    id: z.number(),
    account: accountSchema.optional().catch(undefined),
    suspended_at: z.string().nullish(),
    created_at: timestamp.catch(0),
    html_url: z.string().catch(''),
    repository_selection: z.string().catch('selected'),
    permissions: z.record(z.string(), z.string()).catch({}),
  })
  .transform((raw) => ({
    id: raw.id,
    account: raw.account,
    permissions: raw.permissions,
    isSuspended: Boolean(raw.suspended_at),
    createdAt: raw.created_at,
    hasAllRepositories: raw.repository_selection === 'all',
    /** Where its owner grants repositories, and uninstalls. */
    settingsUrl: raw.html_url,
  }));
export type Installation = z.output<typeof installationSchema>;

const installationsSchema = z.array(installationSchema);

/** An installation on a user or an organization, which is all that gitpins serves. */
export type Installed = Installation & { account: Account };

export function isInstalled(installation: Installation): installation is Installed {
  return installation.account !== undefined;
}

export function installationPages(appClient: ApiClient): AsyncGenerator<Installation[]> {
  return readPages(appClient, '/app/installations', installationsSchema);
}

export async function findInstallation(
  appClient: ApiClient,
  id: number,
): Promise<Installation | undefined> {
  return (await appClient.read(`/app/installations/${id}`, installationSchema)).value;
}

const CHANGES = {
  ban: ['PUT', '/suspended'],
  unban: ['DELETE', '/suspended'],
  remove: ['DELETE', ''],
} as const;
export type InstallationChange = keyof typeof CHANGES;

export async function changeInstallation(
  appClient: ApiClient,
  id: number,
  change: InstallationChange,
): Promise<void> {
  const [method, suffix] = CHANGES[change];
  const answer = await appClient.write(
    { method, path: `/app/installations/${id}${suffix}` },
    anything,
  );
  if (change !== 'remove' || answer.status !== 404)
    appClient.expect(answer, `${change} the installation`);
}
