import { expect, test } from 'vitest';
import { TOUCH_REFS } from '../../src/plan/touch-refs.ts';
import { DAY, HOUR, MINUTE } from '../../src/time/units.ts';
import { busiest, writes } from '../sandbox/traffic.ts';
import { type History, liveHistory } from './history.ts';

// HISTORIES=20000 runs more, and FIRST=500 starts at that seed. SEED=123 runs that one alone, and
// prints its requests.
const { HISTORIES = '50', FIRST = '0', SEED } = process.env;
const PER_TEST = 50;
const seeds = SEED
  ? [Number(SEED)]
  : Array.from({ length: Number(HISTORIES) }, (_, index) => Number(FIRST) + index);
const groups = seeds.flatMap((seed, index) =>
  index % PER_TEST ? [] : [[seed, seeds.slice(index, index + PER_TEST)]],
);

const OUR_WRITES = [
  /^POST \/repos\/ada\/[\w.-]+\/git\/(commits|trees)$/,
  /^(POST|DELETE) \/repos\/ada\/[\w.-]+\/git\/refs[/ ](refs\/)?((tags|heads)\/)?gitpins\/touch$/,
  /^(POST|PATCH) \/repos\/ada\/(gitpins-config|\.github|ada)\/check-runs(\/\d+| gitpins)$/,
];

async function check({ github, ada, observer, limits, deployment, wait }: History) {
  const firstOfEach = new Map(
    observer.broken.toReversed().map((line) => [line.split(':')[0], line]),
  );
  if (firstOfEach.size > 0) throw new Error([...firstOfEach.values()].join('; '));

  await wait(3 * DAY);
  expect(deployment.waitingJobs(), 'with no event, runs come to an end').toBe(0);
  const { scene, unrecorded } = observer;
  const removable = ada.leftovers().filter((line) => {
    const repo = ada.repo(line.split(' ')[0]);
    // With no record of it, a ref is looked for only where the config in force would make one.
    const isLookedFor =
      scene.config.top !== 'nonsense' &&
      scene.pins.includes(repo) &&
      line.endsWith(TOUCH_REFS[scene.config.touch]);
    return !scene.hasStuckRef(repo) && (isLookedFor || !unrecorded.has(repo));
  });
  expect(removable, 'no ref remains').toEqual([]);

  const lines = writes(github.exchanges).map(({ method, path, body }) =>
    [method, path, body?.ref ?? body?.name].filter(Boolean).join(' '),
  );
  const foreign = lines.filter((line) => !OUR_WRITES.some((pattern) => pattern.test(line)));
  expect(foreign, 'only our ref and check run are written').toEqual([]);

  // Without the log, each process has only its own count.
  if (observer.logFailedAt === 0 || !deployment.isShared) {
    expect(busiest(github.exchanges, MINUTE), 'writes in a minute').toBeLessThanOrEqual(75);
    expect(busiest(github.exchanges, HOUR), 'writes in an hour').toBeLessThanOrEqual(450);
  }
  const early = limits.flatMap(({ from, until }) =>
    github.exchanges.slice(from).filter(({ login, at }) => login && at < until),
  );
  expect(early, 'no request is made under a rate limit').toEqual([]);
  expect(deployment.bugs(), 'nothing throws').toEqual([]);
}

function print({ github, ada, observer, runs }: History) {
  const requests = github.exchanges.map(({ at, slot, method, path, body, reply }) => ({
    at,
    line: `${slot} ${method} ${path} ${reply?.status} ${body?.output?.title ?? ''}`,
  }));
  const lines = [...requests, ...runs]
    .sort((a, b) => a.at - b.at)
    .map(({ at, line }) => `${new Date(at).toISOString()} ${line}`);
  console.log(github.unknowns, lines.join('\n'), ada.profile(), observer.scene.check?.output);
}

test.each(groups)('random histories from seed %i end well', async (_first, group) => {
  const failures = [];
  for (const seed of group) {
    await liveHistory(seed)
      .then((history) => check(history).finally(() => SEED && print(history)))
      .catch((error) => failures.push(`SEED=${seed}: ${error.message}`));
  }
  if (failures.length > 0) expect.fail(failures.join('\n'));
});
