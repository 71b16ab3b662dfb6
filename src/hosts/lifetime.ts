import { schedule, validate } from 'node-cron';
import type { Logger } from 'pino';
import { MemoryQueue } from '../jobs/memory-queue.ts';
import type { Sweep } from '../jobs/sweep.ts';
import { type AppSettings, type Environment, readSettings } from '../settings/settings.ts';
import { systemClock } from '../time/clock.ts';
import { SECOND } from '../time/units.ts';
import type { Parts } from './parts.ts';
import { joinSharedQueue, type RunningQueue } from './shared-queue.ts';
import { wireWork } from './work.ts';

// What a process that stays up needs, whether `gitpins serve` or `probot run` started it.

/** Process managers wait ten seconds before they kill. */
const SHUTDOWN_LIMIT_MS = 9 * SECOND;

export type Stop = () => Promise<void>;

export function readServerSettings(env: Environment): AppSettings {
  const cron = env.GITPINS_SWEEP_CRON;
  const isCronValid = !cron || /^off$/i.test(cron) || validate(cron);
  const cronProblem = 'GITPINS_SWEEP_CRON must be a cron expression such as "0 * * * *", or off.';
  return readSettings(env, isCronValid ? [] : [cronProblem]);
}

export async function startQueue(parts: Parts): Promise<RunningQueue> {
  const work = wireWork(parts);
  const { queueUrl } = parts.settings;
  return queueUrl ? joinSharedQueue(queueUrl, work) : new MemoryQueue(work);
}

/** Sweeps on the schedule, and once now, for the webhooks and waiting jobs that a restart lost. */
export function startSweeps(
  sweep: Sweep,
  { settings, log }: Parts,
  { sweepsNow = true } = {},
): Stop {
  if (!settings.sweepCron) return async () => {};
  let isStopped = false;
  async function run(scheduledAt?: number): Promise<void> {
    await sweep(scheduledAt).catch((error: unknown) => {
      if (!isStopped) log.error({ err: error }, 'sweep failed');
    });
  }
  const task = schedule(
    settings.sweepCron,
    ({ date }) => run(date.getTime()),
    // A busy moment at the turn of the hour must not cost the whole hour's sweep.
    { timezone: 'UTC', noOverlap: true, missedExecutionTolerance: 30 * SECOND, logger: log },
  );
  if (sweepsNow) void run();
  return async () => {
    isStopped = true;
    await task.destroy();
  };
}

/** Lets `stop` finish each touch in hand before the process ends. */
export function stopOnSignals(stop: Stop, log: Logger): void {
  let isStopping = false;
  async function shutDown(signal: NodeJS.Signals): Promise<void> {
    // npm passes on a signal that the terminal has already sent to us.
    if (isStopping) return;
    isStopping = true;
    log.info({ signal }, 'stopping');
    await Promise.race([stop(), systemClock.sleep(SHUTDOWN_LIMIT_MS)]);
    process.exit();
  }
  process.on('SIGTERM', shutDown).on('SIGINT', shutDown);
}
