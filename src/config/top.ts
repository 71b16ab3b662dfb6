import { FILLS } from './fills.ts';
import type { Settings } from './keys.ts';
import { MAX_PINS } from './limits.ts';

type Counted = Pick<Settings, 'order' | 'top' | 'fill'>;

/** Whether the way to fill needs a `top`, and there is none. */
export function lacksTop({ fill, top }: Counted): boolean {
  return fill !== null && FILLS[fill].needsTop && top === null;
}

/** The most pins that there may be. A way to fill that ends by itself meets only the format's limit. */
export function topOf({ order, top, fill }: Counted): number {
  return top ?? (fill && !FILLS[fill].needsTop ? MAX_PINS : order.length);
}
