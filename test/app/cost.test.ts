import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { InertCommit } from '../../src/github/touch/inert-commit.ts';
import { HOUR } from '../../src/time/units.ts';
import { refWrites, writes } from '../sandbox/traffic.ts';
import { expectRepaired, numbered, startWorld } from '../support/world.ts';

async function startWith(pinCount: number, type: 'User' | 'Organization' = 'User') {
  const world = await startWorld();
  const pins = numbered('pin', pinCount);
  const ada = world.github.addAccount('ada', [...pins, 'old'], type);
  ada.commitConfig(pins);
  await world.settle();
  return Object.assign(world, { ada, pins });
}

const ofAccount = (traffic) =>
  traffic.filter(({ path }) => !path.startsWith('/app/installations?'));

test.each([
  [10, 'User', 4, 6],
  [55, 'Organization', 4, 6],
  [100, 'User', 5, 7],
] as const)(
  'an idle sweep of %i pins of a %s takes %i requests, and %i in a new process',
  async (pinCount, type, warm, cold) => {
    const { sweep, restart } = await startWith(pinCount, type);
    expect(ofAccount(await sweep())).toHaveLength(warm);
    await restart();
    expect(ofAccount(await sweep())).toHaveLength(cold);
  },
);

test('a new process repairs ten pins that were touched before with 22 writes and 9 other requests', async () => {
  const { ada, pins, settle, restart, advance } = await startWith(10);
  ada.push('old');
  await settle();
  await advance(HOUR);
  await restart();
  ada.push('old');
  const traffic = await settle();
  expect([writes(traffic).length, traffic.length]).toEqual([22, 31]);
  expectRepaired(ada, pins);
});

test('the id that a new process expects of the inert commit is the one that git gives it', async () => {
  const { ada, settle } = await startWith(1);
  ada.push('old');
  const [{ body }] = refWrites(await settle());
  const { tree, message, author } = ada.repo('pin-1').commits.get(body.sha);
  const person = `${author.name} <${author.email}> ${Date.parse(author.date) / 1000} +0000`;
  const input = `tree ${tree}\nauthor ${person}\ncommitter ${person}\n\n${message}`;
  const byGit = execFileSync('git', ['hash-object', '-t', 'commit', '--stdin'], { input });
  expect(new InertCommit().sha).toBe(byGit.toString().trim());
});

test('where GitHub gave it another id, a new process pays for one wrong guess', async () => {
  const { ada, github, pins, settle, restart } = await startWith(4);
  github.unknowns.acceptsEmptyTree = false;
  ada.push('old');
  await settle();
  await restart();
  ada.push('old');
  expect(refWrites(await settle())).toHaveLength(9);
  expectRepaired(ada, pins);
});
