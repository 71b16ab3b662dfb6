import { type AccountState, endOf, mergeStates, unfinishedTouches } from '../plan/account-state.ts';
import { apply } from '../plan/apply.ts';
import { READ_LAG_MS } from '../plan/lag.ts';
import type { Trigger } from '../plan/triggers.ts';
import { unrecordedWrites } from '../plan/write-budget.ts';
import { DAY } from '../time/units.ts';
import { isRoutine, type RunContext, type RunRequest } from './context.ts';
import { type ConfigFile, findOutranked } from './find-config.ts';
import { asForgeError, ForgeError } from './forge.ts';
import { loadConfig } from './load-config.ts';
import { ProfileWatcher } from './profile-watcher.ts';
import type { LoadedConfig } from './repair-log.ts';
import { note, noteList, type Run } from './run.ts';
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
  const verdict = judgeConfig(context, triggers, consent, logTrouble);
  const isChanged = verdict === 'changed';
  const looksAround = file && (configId !== state.configId || !isRoutine(request));
  const outranked = looksAround && (await findOutranked(forge, file));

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
  if (!listRefusal) noteList(run, triggers.includes('installation'));
  note(run, {
    type: 'configured',
    configId: verdict === 'open' ? '' : configId,
    repairsPerDay: config?.repairs_per_day,
  });
  if (outranked) note(run, { type: 'outranked', files: outranked });
  if (isChanged || triggers.includes('manual')) note(run, { type: 'asked' });
  return run;
}

/** Whether the file's bytes have changed. An `open` question is left to a later run. */
function judgeConfig(
  { forge, log, memory }: RunContext,
  triggers: readonly Trigger[],
  { file, config }: LoadedConfig,
  logTrouble: ForgeError | undefined,
): 'changed' | 'same' | 'open' {
  const earlier = memory.state.configId;
  if (earlier) return earlier === (file?.id ?? NO_FILE) ? 'same' : 'changed';
  if (triggers.includes('config')) return 'changed';
  if (logTrouble) return 'open';
  // The log may have expired, or not be writable. That must not make every push a change.
  if (triggers.every((each) => each === 'push')) return config?.on_push ? 'same' : 'open';
  return log && forge.now() - (file?.pushedAt ?? 0) < NEW_FOR_MS ? 'changed' : 'same';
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
