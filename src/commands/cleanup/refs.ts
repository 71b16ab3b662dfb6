import { RepositoryRefs } from '../../github/touch/refs.ts';
import type { Repository } from '../../plan/repository.ts';
import { isOwnRef, TOUCH_REFS } from '../../plan/touch-refs.ts';
import type { Removal } from '../../reconcile/forge.ts';
import { Listing } from '../../reconcile/listing.ts';
import { countOf } from '../../report/plural.ts';
import { type AccountAccess, requireWriteAccess } from '../account-access.ts';
import { CommandError } from '../command-error.ts';
import type { Terminal } from '../terminal.ts';
import { nameToken } from '../token.ts';

const ORIGINAL_PREFIX = 'refs/tags/gitpins-touch-';
/** The first covers our tag and the original's. */
const PREFIXES = ['refs/tags/gitpins', TOUCH_REFS.branch, TOUCH_REFS.ref];

/** Lists the refs that gitpins or the original GitPins left behind, and with `apply` deletes them. */
export async function cleanUpRefs(
  access: AccountAccess,
  terminal: Terminal,
  apply: boolean,
): Promise<void> {
  if (apply) requireWriteAccess(access);
  const listing = new Listing(access.forge, true);
  await listing.readWhile(() => true);
  const { repositories } = listing;

  let found = 0;
  let stuck = 0;
  for (const [index, repository] of repositories.entries()) {
    const name = access.names.repository(repository);
    terminal.showProgress(index + 1, repositories.length, name);
    const refs = new RepositoryRefs(access.client, repository);
    for (const ref of await leftoversIn(refs)) {
      found++;
      if (apply) access.client.requireBudget();
      const removal = apply ? await refs.remove(ref) : undefined;
      const isStuck = removal !== undefined && removal !== 'removed';
      if (isStuck) stuck++;
      terminal.print(
        `${name} ${ref}${removal ? ` ${nameToken(outcomeText(repository, removal), access.token)}` : ''}`,
      );
    }
  }

  if (stuck > 0)
    throw new CommandError(
      `${countOf(stuck, 'ref')} could not be deleted. Each line above says why.`,
    );
  if (found === 0)
    terminal.print(
      `No leftover ref in ${countOf(repositories.length, 'repository', 'repositories')}.`,
    );
  else if (apply)
    terminal.print(
      `Deleted ${countOf(found, 'ref')}. That can count as a push, so run gitpins repair.`,
    );
  else
    terminal.print(`Found ${countOf(found, 'ref')}, and deleted nothing. Add --apply to delete.`);
}

async function leftoversIn(refs: RepositoryRefs): Promise<string[]> {
  const listed: string[] = [];
  for (const prefix of PREFIXES) listed.push(...((await refs.list(prefix)) ?? []));
  return listed.filter((ref) => isOwnRef(ref) || ref.startsWith(ORIGINAL_PREFIX));
}

function outcomeText({ isArchived }: Repository, removal: Removal): string {
  if (removal === 'removed') return 'deleted';
  if (removal === 'unconfirmed')
    return 'perhaps not deleted: GitHub did not find it, so look again';
  return isArchived
    ? 'not deleted: unarchive the repository first'
    : 'not deleted: check that the token may write, and that no ruleset forbids deletions';
}
