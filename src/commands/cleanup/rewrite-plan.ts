import type { Commit } from '../../github/files/branch-history.ts';

const MARKER = '[GitPins]';

export interface RewritePlan {
  /** The commits to leave out. Each has one parent, and that parent's tree. */
  removed: Commit[];
  /** The commits to make again on new parents, ancestors first. */
  rewritten: Commit[];
  /** The nearest commit, from this one back, that stays. */
  survivorOf(sha: string): string;
}

/** Which commits go, and which others that changes. `commits` is all of the history of `head`. */
export function planRewrite(head: string, commits: readonly Commit[]): RewritePlan {
  const bySha = new Map(commits.map((commit) => [commit.sha, commit]));
  const parentOfRemoved = new Map<string, string>();
  for (const { sha, message, tree, parents } of commits) {
    const parent = parents.length === 1 ? bySha.get(parents[0] ?? '') : undefined;
    if (message.startsWith(MARKER) && parent?.tree === tree) parentOfRemoved.set(sha, parent.sha);
  }
  function survivorOf(sha: string): string {
    let survivor = sha;
    for (let next = parentOfRemoved.get(sha); next; next = parentOfRemoved.get(next))
      survivor = next;
    return survivor;
  }

  const ordered = ancestorsFirst(head, bySha);
  // A merge whose two sides would become one commit would be no merge, so a marker commit stays.
  for (const { parents } of ordered) {
    for (const parent of parents.toReversed()) {
      const sides = parents.filter((other) => survivorOf(other) === survivorOf(parent));
      if (sides.length > 1) parentOfRemoved.delete(parent);
    }
  }

  const changed = new Set(parentOfRemoved.keys());
  const rewritten: Commit[] = [];
  for (const commit of ordered) {
    if (changed.has(commit.sha) || !commit.parents.some((parent) => changed.has(parent))) continue;
    changed.add(commit.sha);
    rewritten.push(commit);
  }
  return { removed: ordered.filter(({ sha }) => parentOfRemoved.has(sha)), rewritten, survivorOf };
}

// The API lists by date, which need not agree with descent. A loop, since histories outgrow the stack.
function ancestorsFirst(head: string, bySha: ReadonlyMap<string, Commit>): Commit[] {
  const done = new Set<Commit>();
  const path = [head];
  for (let sha = path.at(-1); sha; sha = path.at(-1)) {
    const commit = bySha.get(sha);
    if (!commit) throw new Error(`The history that was listed lacks commit ${sha}`);
    const waitingFor = commit.parents.find((parent) => !done.has(bySha.get(parent) ?? commit));
    if (waitingFor) path.push(waitingFor);
    else {
      done.add(commit);
      path.pop();
    }
  }
  return [...done];
}
