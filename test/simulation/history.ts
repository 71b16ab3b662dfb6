import { setImmediate as tick } from 'node:timers/promises';
import { HOUR, MINUTE, SECOND } from '../../src/time/units.ts';
import { CONFIG_PATH } from '../sandbox/account.ts';
import { type Exchange, GitHub } from '../sandbox/github.ts';
import { VirtualClock } from '../sandbox/virtual-clock.ts';
import { deploy } from './deployment.ts';
import { createDice } from './dice.ts';
import { LULL_MS, Observer } from './observer/observer.ts';
import { Scene } from './observer/scene.ts';
import { createPeople } from './people.ts';
import { randomFault, randomUnknowns } from './weather.ts';

const ODDITIES = [
  { isArchived: true },
  { isEmpty: true },
  { isGranted: false },
  { forbidsCreating: ['tags', 'heads'] },
  { forbidsDeleting: true },
  { forbidsDeleting: true, hidesRulesets: true },
  { ignoresTouches: true },
  { isPrivate: true },
];

const CALM = { fault: 0, crash: 0, loss: 0 };

/** One account's random life under a random GitHub: a stormy hour, a calm day, and days of rest. */
export async function liveHistory(seed: number) {
  const dice = createDice(seed);
  const clock = new VirtualClock();
  const github = Object.assign(new GitHub(clock), {
    isTerse: true,
    skewMs: dice.pick([0, dice.between(-5 * MINUTE, 5 * MINUTE)]),
    latencyMs: dice.pick([0, 100, 700]),
  });
  Object.assign(github.unknowns, randomUnknowns(dice));
  // Some histories have enough pins and pushes to run into the budget.
  const isHeavy = seed % 50 === 0;
  let trouble = {
    fault: dice.pick([0, 0.02, 0.1]) / (isHeavy ? 5 : 1),
    crash: dice.pick([0, 0, 0.02]) / (isHeavy ? 5 : 1),
    loss: dice.pick([0, 0, 0.2]),
  };

  const ada = github.addAccount('ada', [], dice.pick(['User', 'Organization']));
  for (let count = isHeavy ? 55 : dice.between(2, 8); count > 0; count--) {
    ada.addRepo(`repo-${count}`, dice.chance(isHeavy ? 0.03 : 0.15) ? dice.pick(ODDITIES) : {});
  }
  const place = dice.pick(['gitpins-config', 'gitpins-config', '.github', 'ada']);
  const home = ada.addRepo(place, { isPrivate: place === 'gitpins-config' });
  const observer = new Observer(new Scene(github, ada, home));

  const runs = [];
  const quietMs = dice.pick([0, SECOND, 5 * SECOND]);
  const onLog = (line: string) => runs.push({ at: github.now(), line });
  const deployment = deploy(github, { quietMs, isShared: dice.chance(0.5), onLog });
  const anyProcess = () => dice.pick(deployment.slots);
  const limits: { from: number; until: number }[] = [];
  function crash(slot: number, downMs?: number) {
    observer.crashed(downMs === undefined);
    deployment.restart(slot, downMs);
    onLog(`process ${slot} died`);
    // Without a shared queue, a new process cannot know of a limit that the old one met.
    if (deployment.isShared) return;
    for (const limit of limits) limit.until = Math.min(limit.until, github.now());
  }

  async function wait(ms: number) {
    const limit = clock.now() + ms;
    do await tick();
    while (clock.fireNext(limit));
  }
  async function sweep() {
    await wait(0);
    void anyProcess().sweep();
    await wait(LULL_MS);
  }
  const restart = () => deployment.slots.map((_, slot) => crash(slot));

  github.emit = (name, payload) => {
    if (payload.sender.type !== 'Bot')
      onLog(
        `${name} ${payload.action ?? payload.ref} ${payload.repository?.name} ${payload.repository?.name === place ? home.filesAt(home.head)[CONFIG_PATH] : ''}`,
      );
    if (dice.chance(trouble.loss)) return;
    for (let copies = dice.pick([1, 1, 1, 2]); copies > 0; copies--) {
      clock.after(dice.pick([0, 0, 200, 20 * SECOND]), () => {
        observer.delivered(name, payload);
        anyProcess().deliver(name, payload);
      });
    }
  };
  let refusesLogUntil = 0;
  function faultFor(request: Exchange) {
    if (dice.chance(trouble.crash)) {
      crash(request.slot, dice.pick([0, 2 * SECOND, 5 * MINUTE]));
      return { reply: 'lost', tookEffect: dice.chance(0.5) };
    }
    if (request.body?.output && clock.now() < refusesLogUntil) {
      return {
        reply: { status: 403, data: { message: 'Resource not accessible by integration' } },
      };
    }
    const fault = dice.chance(trouble.fault) ? randomFault(dice, github, request) : undefined;
    if (fault?.until) limits.push({ from: github.exchanges.length + 1, until: fault.until });
    return fault;
  }
  github.intercept = (request) => {
    const fault = faultFor(request);
    // The sandbox answers straight after this call, and so before the microtask.
    queueMicrotask(observer.request(request, fault !== undefined));
    return fault;
  };

  const people = createPeople(dice, observer, wait, isHeavy);
  const actions = [...people.actions, sweep, sweep];
  const refuseLog = () => (refusesLogUntil = clock.now() + dice.pick([MINUTE, 30 * MINUTE]));
  async function live(steps: number, gaps: number[], more: (() => unknown)[]) {
    for (let left = steps; left > 0; left--) {
      await wait(dice.between(0, dice.pick(gaps)));
      await dice.pick([...actions, ...more])();
    }
  }

  people.commitConfig();
  if (isHeavy) await live(20, [MINUTE, 6 * MINUTE], [refuseLog]);
  else await live(dice.between(2, 8), [SECOND, 8 * SECOND, MINUTE], [refuseLog]);
  await wait(dice.between(0, 10 * SECOND));
  trouble = CALM;
  await wait(35 * MINUTE);
  await live(dice.between(2, 7), [5 * MINUTE, HOUR, 6 * HOUR], [restart, restart, sweep, sweep]);

  await wait(HOUR);
  for (let sweeps = 0; sweeps < 7; sweeps++) {
    if (dice.chance(0.3)) restart();
    await sweep();
    await wait(dice.pick([1, 3, 8, 15, 24]) * HOUR - LULL_MS);
  }
  observer.look();
  return { github, ada, observer, limits, deployment, runs, wait };
}

export type History = Awaited<ReturnType<typeof liveHistory>>;
