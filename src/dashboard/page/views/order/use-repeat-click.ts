import { useRef } from 'preact/hooks';

const WITHIN_MS = 1500;
/** Less than half a button, so that a press on its neighbour is never taken for a repeat. */
const WITHIN_PX = 12;

/**
 * An arrow moves its row out from under the pointer, and a second click there would move the row
 * that took its place straight back. This capturing handler sends that click to the first arrow.
 */
export function useRepeatClick(): (event: MouseEvent) => void {
  const last = useRef<{ arrow: HTMLElement; x: number; y: number; at: number } | null>(null);
  return (event) => {
    // The keyboard's clicks have no place, and neither has the one that is made below.
    if (event.detail === 0) return;
    const { clientX: x, clientY: y, timeStamp: at, target } = event;
    const before = last.current;
    if (
      before &&
      at - before.at < WITHIN_MS &&
      Math.hypot(x - before.x, y - before.y) < WITHIN_PX
    ) {
      event.preventDefault();
      event.stopPropagation();
      before.at = at;
      before.arrow.focus({ preventScroll: true });
      before.arrow.click();
      return;
    }
    const arrow =
      target instanceof Element &&
      target.closest<HTMLElement>('[data-action="up"], [data-action="down"]');
    last.current = arrow ? { arrow, x, y, at } : null;
  };
}
