import { build } from 'esbuild';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { planRewrite } from '../../src/commands/cleanup/rewrite-plan.ts';
import { writes } from '../sandbox/traffic.ts';
import { startCommandWorld } from '../support/cli.ts';

test("cleanup lists our refs and the original's, and with --apply deletes those alone", async () => {
  const { ada, github, gitpins } = await startCommandWorld();
  const diary = ada.addRepo('diary', { isPrivate: true });
  const ours = [
    'refs/tags/gitpins/touch',
    'refs/heads/gitpins/touch',
    'refs/gitpins/touch',
    'refs/tags/gitpins-touch-17',
  ];
  const theirs = [
    'refs/tags/gitpins-v1',
    'refs/heads/gitpins/touchpad',
    'refs/heads/gitpins-touch-1',
    'refs/gitpins/backup/1',
  ];
  for (const ref of [...ours, ...theirs]) diary.refs.set(ref, diary.head);
  ada.addRepo('empty', { isEmpty: true });

  expect((await gitpins('cleanup')).stdout).toMatch(
    /diary refs\/tags\/gitpins-touch-17\n.*Found 4 refs/s,
  );
  expect(writes(github.exchanges)).toEqual([]);
  expect((await gitpins('cleanup --apply')).code).toBe(0);
  expect([...diary.refs.keys()]).toEqual(['refs/heads/main', ...theirs]);

  Object.assign(ada.repo('old'), { isArchived: true }).refs.set(ours[0], diary.head);
  expect(await gitpins('cleanup --apply')).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('unarchive'),
  });
});

describe('cleanup --commits', () => {
  async function setUp() {
    const world = await startCommandWorld(['maps']);
    const repo = world.ada.repo('maps');
    let count = 0;
    function add(message: string, parents, changes = {}) {
      const who = (name) => ({
        name,
        email: `${name}@example.invalid`,
        date: `2025-02-${10 + count++}T00:00:00Z`,
      });
      const tree = repo.addTree({ ...repo.filesAt(parents[0].sha), ...changes });
      return repo.addCommit({
        message,
        tree,
        parents: parents.map(({ sha }) => sha),
        author: who('a'),
        committer: who('c'),
      });
    }
    const empty = add('[GitPins] Position: 1', [repo.log()[0]]);
    const side = add('Side work', [add('[GitPins] Position: 2', [empty])], { side: '1' });
    const real = add('[GitPins] but it changes a file', [empty], { real: '1' });
    const merge = add('[GitPins] a merge', [real, side]);
    const kept = add('Empty, and about [GitPins]\n\nWith a body.', [merge]);
    repo.refs.set(repo.defaultRef, add('[GitPins] Position: 3', [kept]).sha);
    return { ...world, repo, before: repo.log() };
  }

  test('previews by default, and needs the name typed', async () => {
    const { github, gitpins } = await setUp();
    expect((await gitpins('cleanup --commits maps', {}, { input: 'maps\n' })).stdout).toMatch(
      /3 empty commits would go.*4 later commits.*preview/s,
    );
    for (const typed of ['yes\n', ''])
      expect((await gitpins('cleanup --commits maps --apply', {}, { input: typed })).code).toBe(1);
    expect(writes(github.exchanges)).toEqual([]);
  });

  test('removes only empty marker commits, and keeps the rest, the tree and a backup', async () => {
    const { repo, before, github, gitpins } = await setUp();
    github.fail(/PATCH/, { reply: 'lost', tookEffect: true });
    expect((await gitpins('cleanup --commits maps --apply', {}, { input: 'maps\n' })).code).toBe(0);
    const essence = ({ sha, parents, ...rest }) => ({ ...rest, parents: parents.length });
    expect(repo.log().map(essence)).toEqual(
      before.filter(({ message }) => !message.includes('Position')).map(essence),
    );
    expect([repo.log()[0].tree, repo.log().at(-1)]).toEqual([before[0].tree, before.at(-1)]);
    expect(repo.refs.get(`refs/gitpins/backup/${before[0].sha}`)).toBe(before[0].sha);
  });

  test('refuses a branch that has moved meanwhile, or is protected', async () => {
    const { ada, repo, github, gitpins } = await setUp();
    let pushed: string;
    github.before(/POST .*git\/refs/, () => {
      pushed = ada.push('maps').sha;
    });
    const apply = () => gitpins('cleanup --commits maps --apply', {}, { input: 'maps\n' });
    expect(await apply()).toMatchObject({ code: 1, stderr: expect.stringContaining('has moved') });
    repo.protectsDefaultBranch = true;
    expect(await apply()).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('may be protected'),
    });
    expect(repo.head).toBe(pushed);
  });

  test('in any history, trees stay, and every merge keeps distinct parents', () => {
    const step = fc.record({
      isMarked: fc.boolean(),
      changes: fc.boolean(),
      back: fc.uniqueArray(fc.nat(3), { minLength: 1, maxLength: 3 }),
    });
    fc.assert(
      fc.property(fc.array(step, { maxLength: 12 }), (steps) => {
        const commits = [{ sha: 'c0', tree: 't0', message: 'root', parents: [] }];
        for (const { isMarked, changes, back } of steps) {
          const parents = [...new Set(back.map((n) => commits.at(-1 - n) ?? commits[0]))];
          const sha = `c${commits.length}`;
          commits.push({
            sha,
            tree: changes ? sha : parents[0].tree,
            message: isMarked ? '[GitPins]' : 'x',
            parents: parents.map((each) => each.sha),
          });
        }
        const head = commits.at(-1);
        const { removed, rewritten, survivorOf } = planRewrite(head.sha, commits.toReversed());
        expect(commits.find(({ sha }) => sha === survivorOf(head.sha)).tree).toBe(head.tree);
        expect(
          removed.filter(({ message, parents }) => message === 'x' || parents.length !== 1),
        ).toEqual([]);
        for (const { parents } of rewritten)
          expect(new Set(parents.map(survivorOf)).size).toBe(parents.length);
      }),
      { seed: 2026, numRuns: 2000 },
    );
  });

  test('no webhook or route can reach it', async () => {
    async function reachesRewriting(entry: string) {
      const { metafile } = await build({
        entryPoints: [entry],
        bundle: true,
        packages: 'external',
        platform: 'node',
        format: 'esm',
        write: false,
        metafile: true,
      });
      return 'src/github/files/branch-history.ts' in metafile.inputs;
    }
    const entries = ['src/hosts/serve.ts', 'src/hosts/lambda/index.ts', 'src/cli.ts'];
    expect(await Promise.all(entries.map(reachesRewriting))).toEqual([false, false, true]);
  });
});
