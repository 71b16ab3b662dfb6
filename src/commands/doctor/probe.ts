import { RepositoryRefs } from '../../github/touch/refs.ts';
import { rulesetsAgainst } from '../../github/touch/rulesets.ts';
import { RefTouch } from '../../github/touch/touch.ts';
import type { Repository } from '../../plan/repository.ts';
import { TOUCH_REFS } from '../../plan/touch-refs.ts';
import { explainSkip } from '../../report/explain-pins.ts';
import { SECOND, startOfSecond } from '../../time/units.ts';
import { requireWriteAccess } from '../account-access.ts';
import { CommandError } from '../command-error.ts';
import { requireRepository } from '../named-repository.ts';
import type { Terminal } from '../terminal.ts';
import { nameToken } from '../token.ts';
import type { Subject } from './check-account.ts';

/** Best first: `ref` sends no event at all. `head-tag` can start a release, and is never tried. */
const KINDS = ['ref', 'tag', 'branch'] as const;
type Kind = (typeof KINDS)[number];

/** Longer than the three seconds by which `pushed_at` is known to lag. */
const WATCH_MS = 5 * SECOND;
const POLL_MS = SECOND / 4;

interface Trial {
  works: boolean;
  text: string;
}

/** Measures on the live service which kinds of ref move a repository. */
export async function probe(subject: Subject, terminal: Terminal, name: string): Promise<void> {
  requireWriteAccess(subject);
  const repository = await requireRepository(subject.forge, name);
  const signal = terminal.catchInterrupts();
  terminal.note(
    `Probing ${repository.name} takes up to half a minute, and moves it to the top of the list.`,
  );

  const working: Kind[] = [];
  for (const kind of KINDS) {
    const { works, text } = await tryKind(subject, repository, kind, signal);
    if (signal.aborted)
      throw new CommandError(
        'The probe was stopped, and has cleaned up. Run it again for a result.',
      );
    terminal.print(`${kind.padEnd(6)}  ${nameToken(text, subject.token)}`);
    if (works) working.push(kind);
  }
  const [best] = working;
  if (!best)
    throw new CommandError(
      `No kind of ref moved ${repository.name}. Mend what the lines above name, or probe another repository.`,
    );
  terminal.print(
    `Recommended: touch: ${best}`,
    'The probe left no ref.',
    '',
    `That is what the API says. Before gitpins repair restores your order, open ${subject.listUrl}${repository.isPrivate ? ' while signed in' : ''}`,
    `${repository.name} should be first there, and updated just now. If it is not, gitpins cannot order that page.`,
  );
  if (!working.includes('tag')) {
    throw new CommandError(
      `The default, touch: tag, does not work on ${repository.name}. Put touch: ${best} in the config.`,
    );
  }
}

async function tryKind(
  subject: Subject,
  repository: Repository,
  kind: Kind,
  signal: AbortSignal,
): Promise<Trial> {
  const { client, forge, credential } = subject;
  const ref = TOUCH_REFS[kind];
  const refs = new RepositoryRefs(client, repository);
  const obstacles = await rulesetsAgainst(client, repository, ref);
  if (obstacles.some(({ refuses }) => refuses === 'deletion')) {
    return {
      works: false,
      text: 'Not tried, because a ruleset would keep the ref from being deleted.',
    };
  }
  if (await forge.hasLeftover(repository, kind)) {
    throw new CommandError(
      `${repository.name} already holds ${ref}. Run gitpins cleanup --apply first.`,
    );
  }

  const beforeCreate = await awaitNewSecond(subject, repository);
  const created = await new RefTouch(client, {
    repository,
    kind,
    wasTouchedBefore: false,
  }).create();
  if (created !== 'created' && created !== 'exists') {
    return { works: false, text: `Refused. ${explainSkip(created, credential)}` };
  }
  let createLag: number | undefined;
  let beforeDelete: number;
  try {
    createLag = await watch(subject, repository, beforeCreate, signal);
    beforeDelete = await awaitNewSecond(subject, repository);
  } finally {
    await removeOrFail(refs, repository, ref);
  }
  const deleteLag = await watch(subject, repository, beforeDelete, signal);
  const text = `Creating ${describeLag(createLag)}; deleting ${describeLag(deleteLag)}.`;
  const works = (await pushedAtOf(subject, repository)) > beforeCreate;
  const fellBack = !works && createLag !== undefined;
  return { works, text: fellBack ? `${text} It falls back once the ref is gone.` : text };
}

async function removeOrFail(
  refs: RepositoryRefs,
  { name }: Repository,
  ref: string,
): Promise<void> {
  if ((await refs.remove(ref).catch(() => 'stranded')) === 'removed') return;
  throw new CommandError(
    `${ref} could not be deleted from ${name}. Allow its deletion, then run gitpins cleanup --apply.`,
  );
}

function describeLag(lagMs: number | undefined): string {
  return lagMs === undefined
    ? 'does not move pushed_at'
    : `moves pushed_at, with a lag of at most ${Math.max(0.1, lagMs / SECOND).toFixed(1)} s`;
}

async function pushedAtOf({ forge }: Subject, { name }: Repository): Promise<number> {
  return (await requireRepository(forge, name)).pushedAt;
}

/** Returns `pushed_at`, at a moment when a new push would have to show as a later one. */
async function awaitNewSecond(subject: Subject, repository: Repository): Promise<number> {
  const pushedAt = await pushedAtOf(subject, repository);
  await subject.clock.sleep(
    Math.min(WATCH_MS, startOfSecond(pushedAt) + 1.05 * SECOND - subject.forge.now()),
  );
  return pushedAt;
}

/** How long `pushed_at` took to pass `before`, if it did. */
async function watch(
  subject: Subject,
  repository: Repository,
  before: number,
  signal: AbortSignal,
): Promise<number | undefined> {
  const { clock } = subject;
  const start = clock.now();
  while (clock.now() - start < WATCH_MS && !signal.aborted) {
    if ((await pushedAtOf(subject, repository)) > before) return clock.now() - start;
    await clock.sleep(POLL_MS, signal);
  }
  return undefined;
}
