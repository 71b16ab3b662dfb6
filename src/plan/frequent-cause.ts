import { isIgnored } from '../config/ignore.ts';
import { MAX_ALLOWED_ABOVE } from '../config/limits.ts';
import { DAY } from '../time/units.ts';
import { type AccountState, allRepairs, endOf, type Repair } from './account-state.ts';
import { LATEST_STAMP_MS, READ_LAG_MS } from './lag.ts';
import { displacerOf, type OrderPlan, type Profile } from './order-plan.ts';
import type { Repository } from './repository.ts';

const REPAIRS_CONSIDERED = 20;
const FEWEST_WORTH_TELLING = 5;

/**
 * The id of the repository whose push broke the order, where that is sure. Our own touch can show
 * late and look like a push, so a pin that had one lately needs a webhook to name it: `pushed`.
 */
export function findPusher(
  plan: OrderPlan,
  state: AccountState,
  pushed: readonly number[],
): number | undefined {
  const displacer = displacerOf(plan);
  if (!displacer) return undefined;
  const { id, pushedAt } = displacer;
  const repairs = allRepairs(state);
  const isAfter = (repair: Repair | undefined, lagMs: number): boolean =>
    !repair || pushedAt > endOf(repair) + lagMs;
  const lastTouch = repairs.find(({ touched }) => touched.includes(id));
  const isSure = pushed.includes(id)
    ? pushedAt >= (repairs[0]?.at ?? 0) && isAfter(lastTouch, READ_LAG_MS)
    : isAfter(repairs[0], READ_LAG_MS) && isAfter(lastTouch, LATEST_STAMP_MS);
  return isSure ? id : undefined;
}

export interface FrequentCause {
  repositoryId: number;
  /** It caused `count` of the latest `of` repairs. */
  count: number;
  of: number;
}

/**
 * The repository that caused most of the recent repairs, if one did. Recent is measured from the
 * latest repair and not from now, so that the mere passing of time rewrites no check run.
 */
function findFrequentCause(repairs: readonly Repair[]): FrequentCause | undefined {
  const since = (repairs[0]?.at ?? 0) - 7 * DAY;
  const recent = repairs
    .filter(({ at, touched }) => at > since && touched.length > 0)
    // These are tries that moved nothing.
    .filter(({ outcome }) => outcome !== 'in-order' && outcome !== 'blocked')
    .slice(0, REPAIRS_CONSIDERED);
  for (const repositoryId of new Set(recent.flatMap(({ displacedBy }) => displacedBy ?? []))) {
    const count = recent.filter(({ displacedBy }) => displacedBy === repositoryId).length;
    if (count >= FEWEST_WORTH_TELLING && count > recent.length / 2) {
      return { repositoryId, count, of: recent.length };
    }
  }
  return undefined;
}

export interface CauseToIgnore extends FrequentCause {
  repository: Repository;
  /** Its entry in `order`, which must go for `ignore` to have an effect. */
  entry: string | undefined;
}

/** The frequent cause, unless it is out of sight or the config has dealt with it. */
export function findCauseToIgnore(
  repairs: readonly Repair[],
  { pins, listed }: Profile,
  ignore: readonly string[],
): CauseToIgnore | undefined {
  const cause = findFrequentCause(repairs);
  if (!cause) return undefined;
  const pin = pins.find(({ repository }) => repository?.id === cause.repositoryId);
  const repository = pin?.repository ?? listed.find(({ id }) => id === cause.repositoryId);
  // A push to the top pin breaks no order.
  if (!repository || (pin ? pin === pins[0] : isIgnored(ignore, repository))) return undefined;
  return { ...cause, repository, entry: pin?.isFilled ? undefined : pin?.entry };
}

/** The `allow_above` to offer where repairs are too frequent. Undefined if it can go no higher. */
export function allowAboveToOffer(allowAbove: number): number | undefined {
  return allowAbove < MAX_ALLOWED_ABOVE ? Math.max(2, allowAbove + 1) : undefined;
}
