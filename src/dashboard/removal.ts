import { type ConfigLocation, describeLocation, sameLocation } from '../config/location.ts';
import { deleteFile, isDefaultBranchProtected } from '../github/files/file-edits.ts';
import { findWithAccess } from '../github/repositories.ts';
import { listShared } from '../github/user/user-view.ts';
import type { OpenAccount } from './account.ts';
import { filesThatCanCount } from './config-search.ts';
import { DashboardError } from './errors.ts';
import type { RemovalObstacle } from './replies.ts';
import type { Services } from './services.ts';

// The config goes whole or not at all: a file that stayed would take over from those that went.

export interface Removal {
  /** The one in force first. None if the config is not this user's to change. */
  files: ConfigLocation[];
  obstacles: RemovalObstacle[];
}

export async function planRemoval(services: Services, account: OpenAccount): Promise<Removal> {
  const { client, login, installation, place } = account;
  const removal: Removal = { files: [], obstacles: [] };
  if (account.access !== 'write' || place?.holds !== 'config') return removal;
  const others = await filesThatCanCount(services, account);
  const locations = [
    place.location,
    ...others.filter((each) => !sameLocation(each, place.location)),
  ];
  // One file goes or stays whole anyway, and its owner may be allowed past the branch's rules.
  if (locations.length < 2) return { files: locations, obstacles: [] };

  const granted = new Set((await listShared(client, installation.id)).map(({ id }) => id));
  for (const location of locations) {
    const file = describeLocation(location);
    const { repository, mayPush } =
      (await findWithAccess(client, login, location.repository)) ?? {};
    if (!repository) removal.obstacles.push({ reason: 'hidden', file: null });
    else if (!mayPush || repository.isArchived || !granted.has(repository.id)) {
      removal.obstacles.push({ reason: 'read-only', file });
    } else if (await isDefaultBranchProtected(client, repository)) {
      removal.obstacles.push({ reason: 'protected', file });
    } else removal.files.push(location);
  }
  return removal;
}

/** Returns how many files were deleted. */
export async function removeConfig(services: Services, account: OpenAccount): Promise<number> {
  const { files, obstacles } = await planRemoval(services, account);
  if (obstacles.length > 0) throw new DashboardError('undeletable');
  // The file in force goes last, or one that it beats would take its place meanwhile.
  for (const [deleted, location] of files.toReversed().entries()) {
    try {
      const isGone = await deleteFile(account.client, account.login, location);
      if (!isGone) throw new DashboardError('undeletable');
    } catch (error) {
      throw deleted > 0 ? new DashboardError('partly-removed') : error;
    }
  }
  return files.length;
}
