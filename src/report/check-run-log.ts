import { isDeepStrictEqual } from 'node:util';
import { CONFIG_PATHS, sameName } from '../config/location.ts';
import type { Problem } from '../config/problem.ts';
import type { AccountState } from '../plan/account-state.ts';
import { isStandstill } from '../plan/ending.ts';
import {
  addWrites,
  type RecentWrites,
  UNRECORDED_WRITES,
  writesWithin,
} from '../plan/write-budget.ts';
import type { ConfigFile } from '../reconcile/find-config.ts';
import { asForgeError, type Forge } from '../reconcile/forge.ts';
import type { RepairLog, RunFindings, StoredLog } from '../reconcile/repair-log.ts';
import type { WriteCounter } from '../reconcile/write-counter.ts';
import { DAY } from '../time/units.ts';
import {
  alreadySays,
  type CheckOutput,
  type CheckPlace,
  type CheckRuns,
  outputOf,
} from './check-run.ts';
import type { LogFinder } from './find-log.ts';
import { decodeLog, encodeLog } from './log-format.ts';
import { createNamer, dropsName } from './names.ts';
import { statusOutput } from './status-output.ts';

/** Check run writes that were refused in a row, and when the last one was. */
export interface RefusedWrites {
  count: number;
  at: number;
}

export interface CheckRunLogOptions {
  checks: CheckRuns;
  logs: LogFinder;
  forge: Forge;
  writes: WriteCounter;
  /** Shared by the runs of one account. */
  refused: RefusedWrites;
}

/** A first refusal is a doubt. After this many, the check run is left alone for a day. */
const REFUSALS_BELIEVED = 2;

/** The repair log of one run, kept in the check run on the commit that last changed the config. */
export class CheckRunLog implements RepairLog {
  #place: CheckPlace | undefined;
  #readError: unknown;

  constructor(private readonly options: CheckRunLogOptions) {}

  async read(file: ConfigFile | undefined, mayBeForced: boolean): Promise<StoredLog | undefined> {
    const { logs, forge } = this.options;
    const formerPlaces = forge.configRepositories
      .filter((name) => !sameName(name, file?.repository ?? ''))
      .flatMap((repository) => CONFIG_PATHS.map((path) => ({ repository, path })));
    try {
      const found = file && (await logs.beside(file, mayBeForced));
      const log = found?.log ?? (await logs.among(formerPlaces));
      this.#place = found?.place;
      return log;
    } catch (error) {
      this.#readError = error;
      throw error;
    }
  }

  async write(findings: RunFindings): Promise<void> {
    // Writing would replace the log that could not be read with less.
    if (this.#readError) throw this.#readError;
    const { forge, refused } = this.options;
    const place = this.#place;
    if (!place) return;
    const { existing } = place;
    const { plan, state, ending } = findings;
    const isLeftAlone = refused.count >= REFUSALS_BELIEVED && forge.now() < refused.at + DAY;
    // Taking the green off before a touch is always worth a try.
    if (isLeftAlone && (ending || existing?.conclusion !== 'success')) return;

    const needsNames = !plan && state.repairs.length > 0;
    const listed = needsNames ? (await forge.listRepositories(1, false)).repositories : [];
    const shown = statusOutput(findings, createNamer(plan ?? { pins: [], listed }));
    const output = { ...shown, text: this.#textOf(state) };
    // At a standstill, pushes change who stands where, which is not worth a write.
    const hasNews =
      existing && ending && isStandstill(ending)
        ? dropsName(existing.summary, output.summary)
        : !alreadySays(existing, output);
    if (!hasNews && holdSameState(existing?.text, output.text)) return;
    await this.#send(place, output, findings.problems);
  }

  /** Records writes made outside a repair, so that other processes count them too. */
  async recordWrites(): Promise<void> {
    const place = this.#place;
    const stored = decodeLog(place?.existing?.text ?? '');
    if (!place?.existing || !stored) return;
    const savedUntil = stored.recentWrites.at(-1)?.[0] ?? 0;
    const since = (recent: RecentWrites): number =>
      recent.reduce((sum, [time, count]) => sum + (time >= savedUntil ? count : 0), 0);
    const unsaved = since(this.options.writes.recent) - since(stored.recentWrites);
    if (unsaved <= UNRECORDED_WRITES) return;
    const text = this.#textOf(stored.state);
    await this.#send(place, { ...outputOf(place.existing), text }, []);
  }

  async #send(place: CheckPlace, output: CheckOutput, problems: readonly Problem[]): Promise<void> {
    const { checks, forge, refused } = this.options;
    try {
      place.existing = await checks.write(place, output, problems);
      refused.count = 0;
    } catch (error) {
      if (asForgeError(error).kind === 'denied') {
        Object.assign(refused, { count: refused.count + 1, at: forge.now() });
      }
      throw error;
    }
  }

  /** The stored form. It counts the write that is about to store it. */
  #textOf(state: AccountState): string {
    const { forge, writes } = this.options;
    const now = forge.now();
    return encodeLog({ state, recentWrites: writesWithin(addWrites(writes.recent, now), now) });
  }
}

// The writes and the time of the last update change with no news, which is no reason to write.
function holdSameState(...texts: [before: string | undefined, after: string]): boolean {
  const [before, after] = texts.map((text) => ({ ...decodeLog(text ?? '')?.state, updatedAt: 0 }));
  return isDeepStrictEqual(before, after);
}
