import { isIgnored } from '../config/ignore.ts';
import type { Profile } from '../plan/order-plan.ts';
import {
  fillPins,
  fullNameOf,
  isUnlisted,
  locatePins,
  namedPins,
  type Pin,
  type PinSettings,
  placesToFill,
  repositoriesOf,
  withSuggestions,
} from '../plan/pins.ts';
import type { Repository } from '../plan/repository.ts';
import { type Forge, ForgeError } from './forge.ts';
import { Listing } from './listing.ts';

/** Reading more than this to suggest a spelling is not worth the requests. */
const PAGES_FOR_SUGGESTIONS = 10;

/**
 * Reads as much of the account's list as the config needs. With `earlier`, what `fill` chose and
 * what was suggested are kept, so that looking again does not read the whole list again.
 */
export async function readProfile(
  forge: Forge,
  config: PinSettings,
  earlier?: readonly Pin[],
): Promise<Profile> {
  const listing = new Listing(forge, config.include_private);
  const wanted = earlier ?? namedPins(config, forge.account);
  const found = await findEntries(forge, listing, wanted);
  let pins = locatePins(wanted, config, forge.account, (entry) => found.get(entry));
  let unfilled: Profile['unfilled'];
  if (!earlier) {
    if (pins.some(isUnlisted)) await listing.readWhile((read) => read < PAGES_FOR_SUGGESTIONS);
    if (config.fill === 'pinned')
      throw new ForgeError('denied', 'Pinned cards cannot be read yet.');
    if (placesToFill(pins, config) > 0) await listing.readWhile(() => true);
    const listed = listing.repositories;
    ({ pins, unfilled } = fillPins(withSuggestions(pins, listed), config, forge.account, listed));
  }
  const pinIds = new Set(repositoriesOf(pins).map(({ id }) => id));
  await listing.readToNewest((each) => !pinIds.has(each.id) && !isIgnored(config.ignore, each));
  return { pins, listed: listing.repositories, unfilled };
}

async function findEntries(
  forge: Forge,
  listing: Listing,
  wanted: readonly Pin[],
): Promise<Map<string, Repository | undefined>> {
  function inList(): Map<string, Repository | undefined> {
    const keyOf = (entry: string): string => fullNameOf(entry, forge.account);
    const listed = new Map(listing.repositories.map((each) => [keyOf(each.name), each]));
    return new Map(wanted.map(({ entry }) => [entry, listed.get(keyOf(entry))]));
  }
  // Paging on is cheaper than asking for each pin while more pins are unseen than pages are left.
  await listing.readWhile(
    () => [...inList().values()].filter((each) => !each).length > listing.pagesLeft,
  );
  const found = inList();
  for (const [entry, repository] of found) {
    if (!repository) found.set(entry, await forge.findRepository(entry));
  }
  return found;
}
