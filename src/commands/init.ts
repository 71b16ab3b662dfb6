import { dump } from 'js-yaml';
import { rankByStars } from '../plan/pins.ts';
import { Listing } from '../reconcile/listing.ts';
import { countOf } from '../report/plural.ts';
import type { AccountAccess } from './account-access.ts';
import { CommandError } from './command-error.ts';
import { columns, type Terminal } from './terminal.ts';

export interface InitOptions {
  by: 'stars' | 'current';
  top: number;
}

const OPTIONAL_KEYS = `
# top: 6                  # keep only this many on top
# fill: stars             # after order, fill up to top with your most-starred work
# include_private: false  # true orders your own view, private repositories included
# dry_run: false          # true reports what would be done, and does nothing
# on_push: true           # false leaves repairs to you and the hourly sweep
# sweep_hours: [3]        # the UTC hours in which the sweep may repair
# enabled: true           # false pauses everything`;

/** Prints a starter config. It names public repositories only. */
export async function init(
  { forge }: AccountAccess,
  terminal: Terminal,
  { by, top }: InitOptions,
): Promise<void> {
  const listing = new Listing(forge, false);
  const unarchived = (): typeof listing.repositories =>
    listing.repositories.filter(({ isArchived }) => !isArchived);
  await listing.readWhile(() => by === 'stars' || unarchived().length < top);
  const chosen = (by === 'stars' ? rankByStars(unarchived()) : unarchived()).slice(0, top);
  if (chosen.length === 0) {
    throw new CommandError(
      `${forge.account} has no public repository to pin. Name another with --account.`,
    );
  }
  terminal.print(
    '# The order of your repositories, top first. Commit this file as .github/gitpins.yml,',
    '# best to a private repository named gitpins-config. Check it with: gitpins validate',
    'order:',
    ...columns(
      chosen.map(({ name, stars }) => [
        `  - ${dump(name, { lineWidth: -1 }).trim()}`,
        `# ${countOf(stars, 'star')}`,
      ]),
    ),
    OPTIONAL_KEYS,
  );
}
