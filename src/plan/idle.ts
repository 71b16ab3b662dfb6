import { DAY } from '../time/units.ts';
import type { Repository } from './repository.ts';

/** Whether a touch would make a repository look alive that has had no push for over a year. */
export function isLongIdle({ pushedAt }: Pick<Repository, 'pushedAt'>, now: number): boolean {
  return pushedAt > 0 && now - pushedAt > 365 * DAY;
}
