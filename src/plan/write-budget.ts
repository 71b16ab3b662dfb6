import { HOUR, MINUTE, SECOND, startOfSecond } from '../time/units.ts';

const WRITES_PER_MINUTE = 75;
const WRITES_PER_HOUR = 450;
/** So few writes are not worth a write to record them, so another process may not know of them. */
export const UNRECORDED_WRITES = 4;

/** How many writes an account made in each second, oldest first. Failed attempts count too. */
export type RecentWrites = readonly (readonly [time: number, count: number])[];

/** The limit for each purpose. Planned work leaves room for retries, clean-up and reports. */
const LIMITS = {
  request: { window: MINUTE, limit: WRITES_PER_MINUTE - UNRECORDED_WRITES },
  touch: { window: MINUTE, limit: WRITES_PER_MINUTE - UNRECORDED_WRITES - 3 },
  repair: { window: HOUR, limit: WRITES_PER_HOUR - 30 },
  /** A touch in a repair that has overrun its estimate. */
  overrun: { window: HOUR, limit: WRITES_PER_HOUR - 22 },
  report: { window: HOUR, limit: WRITES_PER_HOUR - 8 },
} as const;
export type WritePurpose = keyof typeof LIMITS;

// Our reading of the forge's clock can be a second behind, and the counts round down.
const SLACK = 2 * SECOND;
/** The repair log is written before and after each pass. */
const LOG_WRITES = 2;

/** The writes that still count at `now`. */
export function writesWithin(recent: RecentWrites, now: number, window = HOUR): RecentWrites {
  return recent.filter(([time]) => time + window + SLACK > now && time < now + MINUTE);
}

export function addWrites(recent: RecentWrites, at: number, count = 1): RecentWrites {
  const second = startOfSecond(at);
  const before = recent.findLast(([time]) => time === second)?.[1] ?? 0;
  const kept = recent.filter(([time]) => time + HOUR + SLACK > at);
  return mergeWrites(kept, [[second, before + count]]);
}

/** What two processes have recorded, without counting twice what both know. */
export function mergeWrites(ours: RecentWrites, theirs: RecentWrites): RecentWrites {
  const counts = new Map(ours);
  for (const [time, count] of theirs) counts.set(time, Math.max(count, counts.get(time) ?? 0));
  return [...counts].sort(([a], [b]) => a - b);
}

/** Milliseconds until `count` more writes fit. */
export function waitForWrites(
  recent: RecentWrites,
  purpose: WritePurpose,
  count: number,
  now: number,
): number {
  const { window, limit } = LIMITS[purpose];
  const counted = writesWithin(recent, now, window);
  let excess = counted.reduce((sum, [, made]) => sum + made, count) - limit;
  let wait = 0;
  for (const [time, made] of counted) {
    if (excess <= 0) break;
    excess -= made;
    wait = time + window + SLACK - now;
  }
  return wait;
}

export function writesOfPass(touchCosts: readonly number[]): number {
  return touchCosts.reduce((sum, cost) => sum + cost, LOG_WRITES);
}

export interface TouchSchedule {
  endsAt: number;
  /** When the touches stand still, to keep within the minute's writes. */
  pauses: [from: number, until: number][];
}

/** A shorter wait is not worth telling anyone about. */
export const NOTICEABLE_WAIT_MS = 3 * SECOND;

/** How touches of these costs would go from now, with this much extra time between them. */
export function scheduleTouches(
  recent: RecentWrites,
  touchCosts: readonly number[],
  spacingMs: number,
  now: number,
): TouchSchedule {
  const pauses: TouchSchedule['pauses'] = [];
  let made = writesWithin(recent, now, MINUTE);
  let time = now;
  for (const cost of touchCosts) {
    const wait = waitForWrites(made, 'touch', cost, time);
    if (wait >= NOTICEABLE_WAIT_MS) pauses.push([time, time + wait]);
    made = addWrites(made, time + wait, cost);
    time += wait + SECOND + spacingMs;
  }
  return { endsAt: time, pauses };
}

const LONGEST_PASS_MS = 15 * MINUTE;
const MOST_WRITES_PER_SECOND = 5;

/** The most that a process which died can have written since it saved, and until when. */
export function unrecordedWrites(
  savedAt: number,
  reserved: number,
  now: number,
): [time: number, count: number] {
  const endedAt = Math.min(now, savedAt + LONGEST_PASS_MS);
  const seconds = Math.max(0, Math.ceil((endedAt - savedAt) / SECOND)) + 1;
  return [endedAt, Math.min(reserved, seconds * MOST_WRITES_PER_SECOND)];
}
