import { type AccountState, endOf, mergeStates, unfinishedTouches } from '../plan/account-state.ts';
import { apply } from '../plan/apply.ts';
import { READ_LAG_MS } from '../plan/lag.ts';
import { repositoriesOf } from '../plan/pins.ts';
import type { Trigger } from '../plan/triggers.ts';
import { unrecordedWrites } from '../plan/write-budget.ts';
import { DAY } from '../time/units.ts';
import { isRoutine, type RunContext, type RunRequest } from './context.ts';
import { type ConfigFile, findOutranked } from './find-config.ts';
import { asForgeError, ForgeError } from './forge.ts';
import { loadConfig } from './load-config.ts';
import { ProfileWatcher } from './profile-watcher.ts';
import { note, type Run } from './run.ts';
import { remember } from './save.ts';

const NO_FILE = 'none';
/** Long enough for a daily sweep to come by. */
const NEW_FOR_MS = 2 * DAY;

/** Reads the config in force, the repair log and the list, and enters what they show. It writes nothing. */
export async function load(context: RunContext, request: RunRequest): Promise<Run> {
  const { forge, clock, memory } = context;
  const { triggers } = request;
  const consent = await loadConfig(context, request);
  // Only now, since the forge's time is known from its replies.
  const startedAt = forge.now();
  const { file, config } = consent;
  const { hasLog, logTrouble } = await readLog(context, request, file);
  bookCrash(context);
  const { state } = memory;

  const configId = file?.id ?? NO_FILE;
  const isAnother = configId !== state.configId;
  // While the log cannot be read, only a memory of it or a webhook can say that the file is new.
  const canTell = !logTrouble || state.configId !== '' || triggers.includes('config');
  const isChanged =
    isAnother &&
    canTell &&
    context.log !== undefined &&
    (state.configId !== '' || looksNew(file, triggers, startedAt));
  const outranked =
    file && (isAnother || !isRoutine(request)) && (await findOutranked(forge, file));

  // What an unfinished run did last may not show yet.
  if (unfinishedTouches(state).length > 0) await clock.sleep(READ_LAG_MS);
  const read = config
    ? await ProfileWatcher.start(context, config, request).catch(asRefusal)
    : undefined;
  const [profile, listRefusal] = read instanceof ForgeError ? [undefined, read] : [read, undefined];

  const run: Run = {
    context,
    request,
    startedAt,
    consent,
    config,
    profile,
    listRefusal,
    hasLog,
    state,
    logTrouble,
    passes: [],
    triggers: confirmedTriggers(triggers, state, isChanged),
  };
  if (!listRefusal) {
    const pins = repositoriesOf(profile?.latest.pins ?? []);
    const hasGrantChanged = triggers.includes('installation');
    note(run, { type: 'listed', pins, pushed: request.events?.pushed ?? [], hasGrantChanged });
  }
  note(run, {
    type: 'configured',
    configId: canTell ? configId : '',
    repairsPerDay: config?.repairs_per_day,
  });
  if (outranked) note(run, { type: 'outranked', files: outranked });
  if (isChanged || triggers.includes('manual')) note(run, { type: 'asked' });
  return run;
}

/** With no log to compare it with, a file is new only on a sign of that. Logs expire, files do not. */
function looksNew(
  file: ConfigFile | undefined,
  triggers: readonly Trigger[],
  now: number,
): boolean {
  return triggers.includes('config') || now - (file?.pushedAt ?? 0) < NEW_FOR_MS;
}

/** A lasting refusal must not keep the run from cleaning up and saying why. */
function asRefusal(error: unknown): ForgeError {
  if (asForgeError(error).kind !== 'denied') throw error;
  return asForgeError(error);
}

/** Takes what the repair log holds into the process's memory. */
async function readLog(
  { log, memory }: RunContext,
  request: RunRequest,
  file: ConfigFile | undefined,
): Promise<Pick<Run, 'hasLog' | 'logTrouble'>> {
  // Most accounts with no config never had one, so their former log is looked for once a day.
  if (!file && isRoutine(request)) return { hasLog: false, logTrouble: undefined };
  const stored = await log?.read(file, request.triggers.includes('config')).catch(asForgeError);
  if (stored instanceof ForgeError) {
    if (stored.kind === 'unavailable' && request.waitsForLog) throw stored;
    return { hasLog: false, logTrouble: stored };
  }
  if (stored) {
    memory.writes.merge(stored.recentWrites);
    memory.state = mergeStates(stored.state, memory.state);
  }
  return { hasLog: stored !== undefined, logTrouble: undefined };
}

/** A repair that is found running has lost its process. Its writes count from now on, and only once. */
function bookCrash(context: RunContext): void {
  const { state, writes } = context.memory;
  if (!state.running) return;
  const now = context.forge.now();
  writes.record(...unrecordedWrites(endOf(state.running), state.running.reserved, now));
  remember(context, apply(state, { type: 'crashed' }, now));
}

/** A webhook can tell only that some config file may have changed. The bytes decide. */
function confirmedTriggers(
  triggers: readonly Trigger[],
  state: AccountState,
  isChanged: boolean,
): Trigger[] {
  if (isChanged && state.configId) return [...triggers, 'config'];
  const isConfigNew = isChanged || state.task?.price === 'free';
  return triggers.map((trigger) => (trigger === 'config' && !isConfigNew ? 'push' : trigger));
}
