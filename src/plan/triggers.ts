import { DAY, HOUR } from '../time/units.ts';

/** Most telling first: a run with several triggers is logged under the first. */
export const TRIGGERS = [
  'manual',
  'config',
  'installation',
  'repository',
  'push',
  'sweep',
  'retry',
] as const;
export type Trigger = (typeof TRIGGERS)[number];

export function mainTrigger(triggers: readonly Trigger[]): Trigger {
  return TRIGGERS.find((trigger) => triggers.includes(trigger)) ?? 'retry';
}

/**
 * Whether a sweep is the account's daily one, which looks everywhere. An idle run stores nothing,
 * so each installation has a fixed hour, and the first sweep at or after it counts. A process that
 * knows of no earlier sweep takes the schedule to be hourly.
 */
export function isDailySweep(installationId: number, at: number, previousAt = at - HOUR): boolean {
  const dayOf = (time: number): number => Math.floor((time - (installationId % 24) * HOUR) / DAY);
  return dayOf(at) > dayOf(previousAt);
}
