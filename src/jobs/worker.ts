import type { Logger } from 'pino';
import { boundedMap } from '../api/bounded-map.ts';
import { findInstallation } from '../github/app/installations.ts';
import {
  InstalledAccounts,
  type InstalledAccountsOptions,
} from '../github/app/installed-account.ts';
import type { Account } from '../github/schemas.ts';
import { type Ending, isFailure, type Outcome } from '../plan/ending.ts';
import { isDailySweep, mainTrigger } from '../plan/triggers.ts';
import { type AccountMemory, freshMemory, type RunRequest } from '../reconcile/context.ts';
import { endingOf, type ForgeError, troubleOf } from '../reconcile/forge.ts';
import { reconcile } from '../reconcile/reconcile.ts';
import type { RunReport } from '../reconcile/repair-log.ts';
import { completeRerun } from '../report/check-run.ts';
import { CheckRunLog, type RefusedWrites } from '../report/check-run-log.ts';
import { explainEnding } from '../report/explain-run.ts';
import type { CommitCache } from '../report/find-log.ts';
import { type Job, type JobLimits, type JobResult, sweepTimesOf, type Worker } from './job.ts';
import { writePreview } from './preview.ts';
import { LONGEST_WAIT_FOR_QUIET_MS, waitAfterFault } from './schedule.ts';

export interface WorkerOptions extends InstalledAccountsOptions {
  log: Logger;
  quietMs: number;
  allowsHeadTag: boolean;
  servesAccount: (login: string) => boolean;
}

interface Memory extends AccountMemory, CommitCache {
  refusedCheckRuns: RefusedWrites;
  lastSweptAt?: number | undefined;
}

interface Result extends Partial<RunReport> {
  account: Account | undefined;
  ending: Ending;
  /** What kept a check run from being written. */
  trouble?: ForgeError | undefined;
}

const ACCOUNTS_REMEMBERED = 10_000;
const NEEDS_ATTENTION: readonly Outcome[] = [
  'invalid-config',
  'stranded',
  'failed',
  'rate-limited',
  'unavailable',
  'denied',
];

/** Runs queue jobs: one reconcile, any previews and re-runs, and one log line. */
export function createWorker(options: WorkerOptions): Worker {
  const { clock, log, dryRun, allowsHeadTag } = options;
  const accounts = new InstalledAccounts(options);
  const memories = boundedMap<number, Memory>(ACCOUNTS_REMEMBERED);

  async function run(job: Job, limits: JobLimits, memory: Memory): Promise<Result> {
    const { installationId: id, triggers, previews, reruns = [] } = job;
    // An account can be renamed while its job waits.
    const known = triggers.includes('retry') ? undefined : job.account;
    const account = known ?? (await findInstallation(accounts.asApp(id), id))?.account;
    if (!account || !options.servesAccount(account.login)) {
      return { account, ending: { outcome: 'skipped', cause: 'not-served' } };
    }
    if (triggers.includes('installation')) accounts.forgetToken(id);
    if (!['push', 'sweep', 'retry'].includes(mainTrigger(triggers)))
      memory.refusedCheckRuns.count = 0;

    // A forced push can replace the config's commits before the repository's date shows it.
    if (triggers.includes('config')) memory.commits = undefined;

    const installed = accounts.open(id, account, memory);
    const { writes, refusedCheckRuns: refused } = memory;
    const repairLog = new CheckRunLog({ ...installed, writes, refused });
    const report = await reconcile(
      { ...installed, ...limits, clock, memory, log: repairLog, allowsHeadTag, dryRun },
      requestFor(job, options.quietMs, memory),
    );
    const result = { ...report, account, trouble: report.logTrouble };
    if (dryRun) return result;

    const trouble = await troubleOf(async () => {
      const context = { ...installed, inForce: report, allowsHeadTag };
      // Without the file in force, a preview cannot tell what it may say.
      const canPreview = !isFailure(report.ending);
      for (const preview of canPreview ? previews : []) await writePreview(context, preview);
      for (const rerun of reruns) await completeRerun(installed.checks, rerun);
    });
    const hasExtras = previews.length + reruns.length > 0;
    const lateTrouble = hasExtras ? await troubleOf(() => repairLog.recordWrites()) : undefined;
    return { ...result, trouble: trouble ?? result.trouble ?? lateTrouble };
  }

  return async (job, limits) => {
    const startedAt = clock.now();
    const { installationId } = job;
    const memory = memories.get(installationId) ?? {
      ...freshMemory(),
      refusedCheckRuns: { news: '', count: 0, at: 0 },
    };
    memories.set(installationId, memory);
    const result = await run(job, limits, memory).catch(
      (error: unknown): Result => ({ account: job.account, ending: endingOf(error) }),
    );
    const { account, ending, trouble } = result;
    if (!isFailure(ending)) memory.lastSweptAt = sweepTimesOf(job).at(-1) ?? memory.lastSweptAt;

    const next = whatNext(result);
    log[trouble || NEEDS_ATTENTION.includes(ending.outcome) ? 'warn' : 'info'](
      {
        account: account?.login,
        installationId,
        trigger: mainTrigger(result.triggers ?? job.triggers),
        outcome: ending.outcome,
        reason: explainEnding(ending, result),
        touches: result.touched?.length ?? 0,
        writes: result.writes ?? 0,
        skipped: result.plan?.pins.flatMap(({ entry, skipped }) =>
          skipped ? { pin: entry, reason: skipped } : [],
        ),
        checkRun: trouble?.message,
        retryAfterMs: retryAfterOf(job, next),
        durationMs: clock.now() - startedAt,
      },
      'run finished',
    );
    return { ...next, rest: restOf(job, result) };
  };
}

function requestFor(job: Job, quietMs: number, { lastSweptAt }: Memory): RunRequest {
  const sweepTimes = sweepTimesOf(job);
  return {
    triggers: job.triggers,
    events: job.events,
    quiet: { forMs: quietMs, atMostMs: Math.max(quietMs, LONGEST_WAIT_FOR_QUIET_MS) },
    sweepTimes,
    isDaily: sweepTimes.some((at) => isDailySweep(job.installationId, at, lastSweptAt)),
    retryAfterOutageMs: waitAfterFault(job),
    waitsForLog: job.failures === 0,
  };
}

function restOf(job: Job, { ending, touched = [], trouble }: Result): Job {
  // From here on the state carries a person's request. Repeated, it would make later pushes free.
  const isTakenOn = touched.length > 0 || ending.outcome === 'deferred';
  const triggers = job.triggers.map((each) => (each === 'manual' && isTakenOn ? 'retry' : each));
  const areExtrasDone = !trouble && !isFailure(ending);
  return { ...job, triggers, ...(areExtrasDone && { previews: [], reruns: undefined }) };
}

function whatNext({ ending, trouble, retryAfterMs, followUpAfterMs }: Result): JobResult {
  const failures = [isFailure(ending) ? { ...ending, kind: ending.outcome } : undefined, trouble];
  const limit = failures.find((each) => each?.kind === 'rate-limited');
  if (limit) return { next: 'rate-limit', afterMs: limit.retryAfterMs ?? 0 };
  if (retryAfterMs !== undefined) return { next: 'resume', afterMs: retryAfterMs };
  if (failures.some((each) => each?.kind === 'unavailable')) return { next: 'fault' };
  return followUpAfterMs ? { next: 'follow-up', afterMs: followUpAfterMs } : { next: 'done' };
}

function retryAfterOf(job: Job, result: JobResult): number | undefined {
  if (result.next === 'done') return undefined;
  return result.next === 'fault' ? waitAfterFault(job) : result.afterMs;
}
