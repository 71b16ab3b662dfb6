import { setImmediate as tick } from 'node:timers/promises';
import { expect, onTestFinished } from 'vitest';
import { DAY, HOUR, SECOND } from '../../src/time/units.ts';
import { GitHub } from '../sandbox/github.ts';
import { VirtualClock } from '../sandbox/virtual-clock.ts';
import { startProcess } from './in-process.ts';
import { PINS } from './world.ts';

/** Like `startWorld`, but without HTTP, for stories of many thousand requests. */
export function startDirectWorld() {
  const clock = new VirtualClock();
  const github = Object.assign(new GitHub(clock), { isTerse: true });
  const processes = [];
  const logLines: string[] = [];
  const start = () => processes.push(startProcess(github, { quietMs: 5 * SECOND, logLines }));
  start();
  github.emit = (name, payload) => processes.at(-1).deliver(name, payload);
  onTestFinished(() => expect(processes.flatMap(({ bugs }) => bugs)).toEqual([]));

  /** Resolves to what GitHub was asked meanwhile. */
  async function runUntil(isDone: (queue) => boolean, ms = DAY) {
    const from = github.exchanges.length;
    const limit = clock.now() + ms;
    do await tick();
    while (!isDone(processes.at(-1).queue) && clock.fireNext(limit));
    return github.exchanges.slice(from);
  }
  function kill() {
    processes.at(-1).kill();
    start();
  }
  return {
    github,
    runs: () => logLines.map((line) => JSON.parse(line)).filter(({ outcome }) => outcome),
    settle: () => runUntil((queue) => queue.size === 0),
    advance: (ms: number) => runUntil(() => false, ms),
    /** Like `advance`, with a sweep at each full hour. */
    live(ms: number) {
      for (let wait = HOUR - (clock.now() % HOUR); wait <= ms; wait += HOUR) {
        clock.after(wait, () => void processes.at(-1).sweep());
      }
      return runUntil(() => false, ms);
    },
    /** A new process, at once. */
    kill,
    /** A new process, once the old one has finished the run in hand. */
    async restart() {
      await runUntil((queue) => queue.running === 0);
      kill();
    },
  };
}

/** Like `startPinnedWorld`, without HTTP. The config's keys come after its `order`. */
export async function startPinnedDirectly(
  keys = '',
  { pins = PINS, repo = 'gitpins-config' } = {},
) {
  const world = startDirectWorld();
  const ada = world.github.addAccount('ada', [...pins, 'old', 'older']);
  const configure = (more: string) => ada.commitConfig(`order: [${pins}]\n${more}`, { repo });
  configure(keys);
  await world.settle();
  return { ...world, ada, configure, check: () => ada.checkRun(repo) };
}
