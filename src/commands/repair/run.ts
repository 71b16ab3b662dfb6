import type { Repository } from '../../plan/repository.ts';
import type { Trigger } from '../../plan/triggers.ts';
import type { Progress, RunContext } from '../../reconcile/context.ts';
import { reconcile } from '../../reconcile/reconcile.ts';
import type { RunReport } from '../../reconcile/repair-log.ts';
import { explainEnding } from '../../report/explain-run.ts';
import { MINUTE } from '../../time/units.ts';
import { type AccountAccess, requireWriteAccess } from '../account-access.ts';
import type { Terminal } from '../terminal.ts';
import { ProgressDisplay } from './progress.ts';

const MAX_RUNS = 3;
/** A longer wait is left to whoever runs the command next. */
const LONGEST_WAIT_MS = 2 * MINUTE;

export interface RepairReport extends RunReport {
  /** How far the last round of touches got. Absent where none was begun. */
  progress: Progress | undefined;
}

/** Reconciles the account, and again after a short wait where a run asks for that. */
export async function runRepair(
  access: AccountAccess,
  terminal: Terminal,
  isDryRunAsked: boolean,
): Promise<RepairReport> {
  const { clock } = access;
  const dryRun = isDryRunAsked || access.isDryRun;
  if (!dryRun) requireWriteAccess(access);
  const signal = terminal.catchInterrupts();
  const display = new ProgressDisplay(terminal, clock);
  const context: RunContext = {
    ...access,
    dryRun,
    signal,
    allowsHeadTag: true,
    onProgress: (progress) => display.show(progress),
  };

  const touched: Repository[] = [];
  try {
    for (let run = 1; ; run++) {
      const triggers: Trigger[] = run > 1 ? ['manual', 'retry'] : ['manual'];
      const report = await reconcile(context, { triggers });
      touched.push(...report.touched);
      const wait = report.retryAfterMs ?? Number.POSITIVE_INFINITY;
      if (wait <= LONGEST_WAIT_MS && run < MAX_RUNS && !signal.aborted) {
        display.showPause(explainEnding(report.ending, report), wait);
        await clock.sleep(wait, signal);
        if (!signal.aborted) continue;
      }
      return { ...report, touched, progress: display.latest };
    }
  } finally {
    display.stop();
  }
}
