import type { Config } from '../config/schema.ts';
import { DAY, HOUR, MINUTE, SECOND } from '../time/units.ts';
import { type AccountState, isMethodFailing, unfinishedTouches } from './account-state.ts';
import { nextRepairAt } from './allowance.ts';
import { type Ending, interrupted } from './ending.ts';
import { type Hold, holdOn, isStanding } from './holds.ts';
import { type OrderPlan, type Profile, planOrder } from './order-plan.ts';
import type { Repository } from './repository.ts';
import { isBlocked } from './status.ts';
import type { Trigger } from './triggers.ts';
import { type RecentWrites, waitForWrites, writesOfPass } from './write-budget.ts';

/** By then the forge shows a ref that it was slow to show, and a search for it can be believed. */
const RECHECK_DELETE_AFTER_MS = 10 * SECOND;
/** A repair that keeps starting over is charged anew, even if no push can be seen to cause that. */
const RUNS_PER_PAYMENT = 8;

export interface Facts {
  state: AccountState;
  config: Config;
  profile: Profile;
  now: number;
  /** When the run began. Holds are judged by that time, so that none runs out in mid-repair. */
  startedAt: number;
  triggers: readonly Trigger[];
  /** A sweep with no time is on a schedule of the user's own. */
  sweepTimes: readonly number[];
  recentWrites: RecentWrites;
  /** The writes of one touch, if nothing is left of earlier ones. */
  touchCost: number;
  isDryRun: boolean;
}

/** A pass of touches that is to be made now. */
export interface Owed {
  plan: OrderPlan;
  /** It is not the rest of a repair that was asked for or paid for. */
  isNewRepair: boolean;
}

/** What is owed now: a pass of touches, or the reason why none is. */
export function owed(facts: Facts): Owed | Ending {
  const { state, config, profile, now } = facts;
  const plan = workingPlan(facts);
  if (plan.touch.length === 0) return endingInOrder(plan, state);

  const { waiting } = state;
  // A time that was announced stands, so that further pushes have nothing to write.
  if (
    waiting &&
    waiting.until > now &&
    (waiting.cause === 'allowance' || waiting.cause === 'write-budget')
  ) {
    return putOff(waiting.cause, waiting.until);
  }
  if (!state.task && !waiting && !isInvited(facts)) return skipped(facts);
  if (facts.isDryRun || config.dry_run) return { outcome: 'dry-run' };
  if (isGivenUp(state, facts.startedAt)) return { outcome: 'blocked', cause: 'no-effect' };

  const isNewRepair = !isCovered(plan, state);
  const allowedAt = isNewRepair ? nextRepairAt(state) : now;
  // Half a repair puts the wrong pins on top, so one that may not fit is not begun.
  if (allowedAt <= now && fitsAt(plan.touch.length, facts) <= now) return { plan, isNewRepair };

  // The daily try of a held pin is not worth announcing. A second try belongs to an open repair.
  const shown = planFor(profile, config, state, now);
  if (!state.task && shown.touch.length === 0) return endingInOrder(shown, state);
  // The time must hold even if every pin is displaced by then, and it is announced with a write.
  const earliest =
    Math.ceil(Math.max(allowedAt, fitsAt(plan.placed.length + 1, facts)) / MINUTE) * MINUTE;
  const until = isNewRepair ? firstAllowedTime(earliest, config) : earliest;
  if (until === undefined) return skipped(facts);
  return putOff(allowedAt > now ? 'allowance' : 'write-budget', until);
}

/** How the profile stands, with every held pin left out. `allow_above` ends where a repair begins. */
export function planFor<Each extends Repository>(
  profile: Profile<Each>,
  config: Pick<Config, 'ignore' | 'allow_above'>,
  { task, holds }: Pick<AccountState, 'task' | 'holds'>,
  now: number,
): OrderPlan<Each> {
  const allowAbove = task && task.price !== 'due' ? 0 : config.allow_above;
  return planOrder(profile, config.ignore, holds, { now, allowAbove });
}

/** The plan with the held pins whose next try is due. */
export function workingPlan(
  facts: Pick<Facts, 'profile' | 'config' | 'state' | 'now' | 'startedAt'>,
): OrderPlan {
  const { profile, config, state, now, startedAt } = facts;
  const holds = state.holds.filter((hold) => isStanding(hold, startedAt));
  return planFor(profile, config, { task: state.task, holds }, now);
}

/** The pin to touch next, if any. */
export function nextTouch(
  { touch }: OrderPlan,
  state: AccountState,
  startedAt: number,
): Repository | undefined {
  const holdOf = ({ id }: Repository): Hold | undefined => holdOn(state.holds, id);
  if (isGivenUp(state, startedAt)) return undefined;
  // Another pin each day, in case the fault lay with those that were tried.
  if (isMethodFailing(state))
    return touch.toSorted((a, b) => (holdOf(a)?.at ?? 0) - (holdOf(b)?.at ?? 0))[0];
  // If a held pin fails again, no other may need a touch.
  return (state.task?.price === 'due' && touch.find(holdOf)) || touch[0];
}

/** Whether somebody has pushed since the open repair began. */
export function hasNewPush({ contenders, placed }: OrderPlan, { task }: AccountState): boolean {
  if (!task) return true;
  const { since, ownUntil } = task;
  return contenders.some(
    ({ id, pushedAt }) =>
      pushedAt > since && (pushedAt > ownUntil || !placed.some((pin) => pin.id === id)),
  );
}

/** How many pins owe their place to touches of the repositories with these ids. */
export function countMoved({ placed }: OrderPlan, touched: readonly number[]): number {
  return placed.filter(({ id }) => touched.includes(id)).length;
}

function endingInOrder(plan: OrderPlan, state: AccountState): Ending {
  if (unfinishedTouches(state).length > 0) {
    return interrupted('unconfirmed-delete', RECHECK_DELETE_AFTER_MS);
  }
  if (state.possibleRefs.length > 0) return { outcome: 'stranded' };
  if (isBlocked(plan)) {
    return { outcome: 'blocked', cause: isMethodFailing(state) ? 'no-effect' : 'no-movable-pin' };
  }
  return { outcome: countMoved(plan, state.running?.touched ?? []) > 0 ? 'repaired' : 'in-order' };
}

/** When the hour's budget has room for this many touches. */
function fitsAt(touches: number, { recentWrites, touchCost, now }: Facts): number {
  const writes = writesOfPass(Array(touches).fill(touchCost));
  return now + waitForWrites(recentWrites, 'repair', writes, now);
}

/** Where touches do not work, one pin a day is tried. */
function isGivenUp(state: AccountState, startedAt: number): boolean {
  const isRecentMiss = (hold: Hold): boolean =>
    hold.reason === 'no-effect' && isStanding(hold, startedAt);
  return isMethodFailing(state) && state.holds.some(isRecentMiss);
}

function isCovered(plan: OrderPlan, state: AccountState): boolean {
  const { task, repairs } = state;
  if (task?.price !== 'paid') return task?.price === 'free';
  const runs = repairs.filter(({ at, touched }) => at >= task.since && touched.length > 0);
  return runs.length < RUNS_PER_PAYMENT && !hasNewPush(plan, state);
}

/** Whether the config lets these triggers begin a repair. */
function isInvited({ triggers, sweepTimes, config }: Facts): boolean {
  const isAllowed = (time: number): boolean => config.sweep_hours.includes(hourOf(time));
  return triggers.some((trigger) => {
    if (trigger === 'sweep') return sweepTimes.length === 0 || sweepTimes.some(isAllowed);
    if (trigger === 'retry') return config.on_push && triggers.length === 1;
    return trigger === 'installation' || config.on_push;
  });
}

/** A push may be repaired at any hour. Without `on_push`, only the hours of sweeps are left. */
function firstAllowedTime(earliest: number, { on_push, sweep_hours }: Config): number | undefined {
  for (let time = earliest; time <= earliest + DAY; time += HOUR - (time % HOUR)) {
    if (on_push || sweep_hours.includes(hourOf(time))) return time;
  }
  return undefined;
}

function hourOf(time: number): number {
  return new Date(time).getUTCHours();
}

function putOff(cause: 'allowance' | 'write-budget', until: number): Ending {
  return { outcome: 'deferred', cause, until };
}

function skipped({ sweepTimes }: Facts): Ending {
  const time = sweepTimes.at(-1);
  return time === undefined
    ? { outcome: 'skipped', cause: 'on-push' }
    : { outcome: 'skipped', cause: 'sweep-hours', hour: hourOf(time) };
}
