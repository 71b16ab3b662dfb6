import { type AccountState, EMPTY_STATE } from '../plan/account-state.ts';
import type { Repository } from '../plan/repository.ts';
import type { Trigger } from '../plan/triggers.ts';
import type { Clock } from '../time/clock.ts';
import { SECOND } from '../time/units.ts';
import type { ConfigFile, ConfigSearch } from './find-config.ts';
import type { Forge } from './forge.ts';
import type { RepairLog } from './repair-log.ts';
import { WriteCounter } from './write-counter.ts';

/** Why a run is made. Times are on our own clock. */
export interface RunRequest {
  triggers: readonly Trigger[];
  /** When the first and the latest event arrived, and the ids of those that were `pushed` to. */
  events?: { firstAt: number; lastAt: number; pushed?: number[] | undefined } | undefined;
  /** A repair after events waits for this long without a push, but for no longer than `atMostMs`. */
  quiet?: { forMs: number; atMostMs: number };
  /** Without them, a sweep is on a schedule of the user's own, and `sweep_hours` has no say. */
  sweepTimes?: readonly number[];
  /** Once a day a run looks everywhere, in case the repair log has missed something. */
  isDaily?: boolean;
  /** How soon the run is made again if it ends in an outage. */
  retryAfterOutageMs?: number | undefined;
  /** An outage of the repair log is worth one more try. After that it must not block the repair. */
  waitsForLog?: boolean;
}

/** Whether nothing hints at news beyond the list and the config in force. */
export function isRoutine({ triggers, isDaily }: RunRequest): boolean {
  return !isDaily && triggers.every((each) => each === 'push' || each === 'sweep');
}

/** What a process remembers of an account between runs. Losing it costs requests, nothing more. */
export interface AccountMemory {
  /** The forge must record its writes here. */
  readonly writes: WriteCounter;
  /** As it was last loaded or saved. */
  state: AccountState;
  /** The config as it was last read, which serves while its repository has had no push. */
  lastFile?: ConfigFile | undefined;
}

export function freshMemory(): AccountMemory {
  return { writes: new WriteCounter(), state: EMPTY_STATE };
}

export interface Progress {
  /** The pin that was just touched, or that is next once the wait is over. */
  repository: Repository;
  /** Set when the touches stand still for this long, to keep within the write budget. */
  waitMs?: number;
  /** Touches made so far in this pass, and those still planned. */
  done: number;
  left: number;
  timeLeftMs: number;
}

export interface RunContext {
  forge: Forge;
  clock: Clock;
  memory: AccountMemory;
  /** Absent for the commands, since only an app can keep one. */
  log?: RepairLog | undefined;
  /** The config in force, if any. See `findConfig`. */
  findConfig(known?: ConfigFile): Promise<ConfigSearch>;
  allowsHeadTag: boolean;
  /** Write nothing, whatever the config says. */
  dryRun?: boolean | undefined;
  /** Once aborted, the touch in hand is finished and no other is started. */
  signal?: AbortSignal | undefined;
  /** When this process will be stopped, on our own clock. */
  deadline?: number | undefined;
  onProgress?: ((progress: Progress) => void) | undefined;
}

/** Time for a touch to finish even if two of its requests run into their deadlines. */
const TOUCH_RESERVE_MS = 20 * SECOND;

/** How long this process may go on starting touches. */
export function timeLeftMs({ deadline = Number.POSITIVE_INFINITY, clock }: RunContext): number {
  return deadline - TOUCH_RESERVE_MS - clock.now();
}

export function isStopped({ signal }: RunContext): boolean {
  return signal?.aborted ?? false;
}
