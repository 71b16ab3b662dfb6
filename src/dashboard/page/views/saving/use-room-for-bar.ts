import type { RefObject } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { useWindowEvent } from '../../hooks.ts';

const GAP_PX = 12;

/** Keeps whatever has the keyboard's focus from lying under the bar that floats at the bottom. */
export function useRoomForBar(): RefObject<HTMLDivElement | null> {
  const bar = useRef<HTMLDivElement>(null);
  function uncoverFocus(): void {
    const focused = document.querySelector('main :focus-visible');
    if (!bar.current || !focused || focused.closest('.save-bar, dialog')) return;
    focused.scrollIntoView({ block: 'nearest' });
    const covered =
      focused.getBoundingClientRect().bottom - bar.current.getBoundingClientRect().top;
    if (covered + GAP_PX > 0) scrollBy(0, covered + GAP_PX);
  }
  useWindowEvent('focusin', uncoverFocus);
  // The bar can also appear, or grow, over the focus.
  const lastHeight = useRef(0);
  useLayoutEffect(() => {
    const height = bar.current?.offsetHeight ?? 0;
    if (height > lastHeight.current) uncoverFocus();
    lastHeight.current = height;
  });
  return bar;
}
