import { isIgnored } from '../config/ignore.ts';
import { type Hold, holdOn } from './holds.ts';
import { type Profile, repositoriesOf } from './pins.ts';
import { planTouches } from './prefix.ts';
import type { Repository } from './repository.ts';

export type { Profile };

/** A profile, and what it would take to put it in order. */
export interface OrderPlan<Each extends Repository = Repository> extends Profile<Each> {
  /** The part of the list whose order matters: all but the ignored repositories. */
  contenders: Each[];
  /** In the order to touch them. Empty when the order is right. */
  touch: Each[];
  /** The pins that lead the list once that is done, top first. */
  placed: Each[];
}

/** Plans for the pins, and marks those that the plan had to drop with the reason. */
export function planOrder<Each extends Repository>(
  { pins, listed, unfilled }: Profile<Each>,
  ignore: readonly string[],
  holds: readonly Hold[] = [],
): OrderPlan<Each> {
  const obstacleOf = ({ id, isArchived }: Each): Hold['reason'] | undefined =>
    holdOn(holds, id)?.reason ?? (isArchived ? 'archived' : undefined);
  const wanted = repositoriesOf(pins);
  const wantedIds = new Set(wanted.map(({ id }) => id));
  const contenders = listed.filter((each) => wantedIds.has(each.id) || !isIgnored(ignore, each));
  const { touch, placed, dropped } = planTouches(wanted, contenders, (each) => !obstacleOf(each));
  const marked = pins.map((pin) =>
    pin.repository && dropped.includes(pin.repository)
      ? { ...pin, skipped: obstacleOf(pin.repository) }
      : pin,
  );
  return { pins: marked, listed, unfilled, contenders, touch, placed };
}

/** The list as it will stand after the planned touches. */
export function orderAfter<Each extends Repository>({ touch, listed }: OrderPlan<Each>): Each[] {
  const touchedIds = new Set(touch.map(({ id }) => id));
  return [...touch.toReversed(), ...listed.filter(({ id }) => !touchedIds.has(id))];
}

/** The profile with one pin on top, so that planning can go on after a touch without a read. */
export function afterTouch({ pins, listed, unfilled }: Profile, touched: Repository): Profile {
  const times = [...repositoriesOf(pins), ...listed.slice(0, 1)].map(({ pushedAt }) => pushedAt);
  const repository = { ...touched, pushedAt: Math.max(...times) + 1 };
  return {
    pins: pins.map((pin) => (pin.repository?.id === touched.id ? { ...pin, repository } : pin)),
    listed,
    unfilled,
  };
}

/** The newest repository that stands higher than it should. */
export function displacerOf({ contenders, placed }: OrderPlan): Repository | undefined {
  return contenders.find(({ id }, index) => id !== placed[index]?.id);
}
