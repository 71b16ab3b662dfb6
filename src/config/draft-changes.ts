import type { Draft } from './draft.ts';
import { namesKindOf } from './keys.ts';

// Comparing and merging drafts. It needs no parser, so that the dashboard's page can run it.

export type DraftKey = keyof Draft;
type Value = Draft[DraftKey] | undefined;

export interface Merged {
  /** Both sides' changes, with `mine` wherever they conflict. */
  draft: Draft;
  conflicts: DraftKey[];
}

/** Letter case means nothing anywhere, and a list's order means something only in `order`. */
function sameValue(key: DraftKey, a: Value, b: Value): boolean {
  const isOrder = namesKindOf(key)?.hasGlobs === false;
  const plain = (value: Value): string => {
    const parts = [value].flat().map((each) => String(each).toLowerCase());
    return (isOrder ? parts : [...new Set(parts)].sort()).join();
  };
  // `null` is a possible topic.
  return (a === null) === (b === null) && plain(a) === plain(b);
}

export function changedKeys(before: Partial<Draft>, after: Draft): DraftKey[] {
  const keys = Object.keys(after) as DraftKey[];
  return keys.filter((key) => !sameValue(key, before[key], after[key]));
}

export function sameDraft(a: Draft, b: Draft): boolean {
  return changedKeys(a, b).length === 0;
}

export function pickKeys(draft: Partial<Draft>, keys: readonly DraftKey[]): Partial<Draft> {
  return Object.fromEntries(keys.map((key) => [key, draft[key]]));
}

/** Two edits of `base` as one. Where `base` lacks a key, any difference in it is a conflict. */
export function mergeDrafts(base: Partial<Draft>, mine: Draft, theirs: Draft): Merged {
  const edited = changedKeys(base, mine).filter((key) => !sameValue(key, mine[key], theirs[key]));
  const draft = { ...theirs, ...pickKeys(mine, edited) };
  const conflicts: DraftKey[] = [];
  for (const key of edited.filter((each) => !sameValue(each, base[each], theirs[each]))) {
    const most = namesKindOf(key)?.most;
    const [old, a, b] = [base[key], mine[key], theirs[key]] as (string[] | undefined)[];
    const names = most && old && a && b && mergeNames(old, a, b);
    if (names && names.length <= most) Object.assign(draft, { [key]: names });
    else conflicts.push(key);
  }
  return { draft, conflicts };
}

function placeOf(name: string, names: readonly string[]): number {
  return names.findIndex((each) => each.toLowerCase() === name.toLowerCase());
}

/** Additions and removals always merge. Two sides that both moved entries do not. */
function mergeNames(base: string[], mine: string[], theirs: string[]): string[] | undefined {
  const common = (a: string[], b: string[]): string[] => a.filter((name) => placeOf(name, b) >= 0);
  const agree = (a: string[], b: string[]): boolean =>
    sameValue('order', common(a, b), common(b, a));
  const [kept, replayed] = agree(base, mine) ? [theirs, mine] : [mine, theirs];
  if (!agree(base, replayed)) return undefined;

  const isOld = (name: string): boolean => placeOf(name, base) >= 0;
  const added = (names: string[]): string[] => names.filter((name) => !isOld(name));
  const merged = kept.filter((name) => !isOld(name) || placeOf(name, replayed) >= 0);
  for (const name of added(replayed).filter((each) => placeOf(each, kept) < 0)) {
    const index = replayed.indexOf(name);
    const above = replayed.slice(0, index).map((each) => placeOf(each, merged));
    const isAppended = !replayed.slice(index).some(isOld);
    merged.splice(isAppended ? merged.length : Math.max(-1, ...above) + 1, 0, name);
  }
  // Both may have added the same name, in different places.
  const bothAdded = common(added(mine), theirs);
  const placesDiffer = bothAdded.some(
    (name) => placeOf(name, common(mine, theirs)) !== placeOf(name, common(theirs, mine)),
  );
  return placesDiffer ? undefined : merged;
}
