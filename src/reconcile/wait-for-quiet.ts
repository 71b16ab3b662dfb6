import { allRepairs, endOf } from '../plan/account-state.ts';
import { SECOND } from '../time/units.ts';
import { isStopped, timeLeftMs } from './context.ts';
import { planOf, type ReadyRun } from './run.ts';

/**
 * Waits while the list shows that pushes are still coming, so that a burst costs one repair. A
 * queue cannot always tell: a shared one hides an account's later events while its job runs.
 */
export async function waitForQuiet(run: ReadyRun): Promise<void> {
  const { context, profile, state } = run;
  const { triggers, events, quiet } = run.request;
  if (!events || !quiet?.forMs || triggers.includes('manual')) return;
  const { forge, clock, signal } = context;
  const offset = forge.now() - clock.now();
  // Events that waited in a queue behind a repair have not been waiting for quiet.
  const [last] = allRepairs(state);
  const giveUpAt = Math.max(events.firstAt + offset, last ? endOf(last) : 0) + quiet.atMostMs;
  // Our reading of the forge's clock can be a second behind.
  let knownUntil = events.lastAt + offset + SECOND;

  while (!isStopped(context)) {
    const { touch, contenders } = planOf(run);
    const newest = contenders.find(({ id }) => !state.running?.touched.includes(id))?.pushedAt ?? 0;
    if (touch.length === 0 || newest <= knownUntil) return;
    // A timestamp is cut to the second.
    const wait = Math.min(newest + SECOND + quiet.forMs, giveUpAt) - forge.now();
    if (wait <= 0 || wait > timeLeftMs(context)) return;
    await clock.sleep(wait, signal);
    await profile.read();
    knownUntil = newest;
  }
}
