import type { ApiClient } from '../api/client.ts';
import { type ConfigLocation, configLocations, sameName } from '../config/location.ts';
import type { Installed } from '../github/app/installations.ts';
import { GitHubCheckRuns } from '../github/check-runs.ts';
import { createGitHubForge } from '../github/forge.ts';
import { findWithAccess } from '../github/repositories.ts';
import { isGranted, mayPushToAny } from '../github/user/user-view.ts';
import { type ConfigSearch, findConfig } from '../reconcile/find-config.ts';
import type { Forge } from '../reconcile/forge.ts';
import { LogFinder } from '../report/find-log.ts';
import type { Services } from './services.ts';

/** A signed-in user at one of their installations. */
export interface Visit {
  /** Who is signed in. */
  user: string;
  signedInAt: number;
  /** The account's. */
  login: string;
  installation: Installed;
  /** Acts with the user's token. */
  client: ApiClient;
}

/**
 * Which file counts. Only the app sees every place, and were the user's view enough, push access to
 * a file that loses to a private one would pass for push access to the config. But the app's search
 * spends the installation's quota, so it is made only for those who can make it work by pushing.
 */
export async function searchFor(
  services: Services,
  visit: Visit,
): Promise<ConfigSearch & { isWhole: boolean }> {
  const { user, login, client, installation } = visit;
  if (!sameName(user, login)) {
    const seen = await searchAsUser(services, visit);
    const mayPush = seen.file
      ? (await findWithAccess(client, login, seen.file.repository))?.mayPush
      : await mayPushToAny(client, installation.id);
    if (!mayPush) return { ...seen, isWhole: false };
  }
  return { ...(await services.asInstallation(installation).findConfig()), isWhole: true };
}

/** The app's search, among the places that the user can see, and on the user's own quota. */
export function searchAsUser(
  { settings: { appId, configRepository } }: Services,
  { client, login, installation }: Visit,
): Promise<ConfigSearch> {
  const { account } = installation;
  const forge: Forge = {
    ...createGitHubForge({ client, account, viewer: 'other', configRepository }),
    isGranted: (repository) => isGranted(client, installation, repository),
  };
  const logs = new LogFinder(new GitHubCheckRuns(client, login, appId));
  return findConfig(forge, { hasRepairLog: (file) => logs.isBeside(file) });
}

/** The files that would each count if the others were gone, best first. */
export async function filesThatCanCount(
  services: Services,
  { login, installation }: Visit,
): Promise<ConfigLocation[]> {
  const { forge } = services.asInstallation(installation);
  const found: ConfigLocation[] = [];
  for (const location of configLocations(login, services.settings.configRepository)) {
    const alone: Forge = {
      ...forge,
      configRepositories: [location.repository],
      readFile: async (home, path) =>
        path === location.path ? forge.readFile(home, path) : undefined,
    };
    const { file } = await findConfig(alone, { hasRepairLog: async () => false });
    if (file) found.push(location);
  }
  return found;
}
