import { createTask, parse } from 'node-cron';
import { DAY, HOUR, MINUTE, SECOND } from '../time/units.ts';

const DAYS_AHEAD = 32;

/** The schedule's first time after `now` that is in one of these UTC hours. */
export function nextSweepAt(
  cron: string | undefined,
  hours: readonly number[],
  now: number,
): number | null {
  if (!cron) return null;
  const { hour, minute, second } = parse(cron);
  const timesOfDay = hour
    .filter((each) => hours.includes(each))
    .flatMap((h) => minute.map((m) => h * HOUR + m * MINUTE + (second[0] ?? 0) * SECOND))
    .sort((a, b) => a - b);
  // The task is never started. It tells only on which days the schedule holds.
  const task = createTask(cron, () => {}, { timezone: 'UTC' });
  const today = now - (now % DAY);
  const firstOfEachDay = Array.from({ length: DAYS_AHEAD }, (_, days) =>
    timesOfDay.map((time) => today + days * DAY + time).find((time) => time > now),
  );
  const next = firstOfEachDay.find((time) => time && task.match(new Date(time)));
  void task.destroy();
  return next ?? null;
}
