import type { RefObject } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import Sortable from 'sortablejs';
import { useWindowEvent } from '../../hooks.ts';

/** Called with the `data-entry` of a dropped row, and its place among the pins if it has one. */
export type OnDrop = (entry: string, place: number | undefined) => void;

/** Makes a list's rows draggable, within the pins and between the two lists. Esc cancels. */
export function useDrag(
  list: 'pinned' | 'others',
  onDrop: OnDrop,
): RefObject<HTMLOListElement | null> {
  const element = useRef<HTMLOListElement>(null);
  const latest = useRef(onDrop);
  latest.current = onDrop;
  const isCancelled = useRef(false);
  useWindowEvent('keydown', ({ key }) => {
    if (key !== 'Escape' || !element.current || Sortable.active?.el !== element.current) return;
    // Sortable has no way to cancel, so the row is dropped and the drop is not acted on.
    isCancelled.current = true;
    for (const type of ['pointerup', 'mouseup']) document.dispatchEvent(new MouseEvent(type));
    isCancelled.current = false;
  });
  useEffect(() => {
    if (!element.current) return undefined;
    element.current.dataset.list = list;
    const sortable = Sortable.create(element.current, {
      group: 'repositories',
      sort: list === 'pinned',
      filter: 'button, input',
      preventOnFilter: false,
      animation: matchMedia('(prefers-reduced-motion: reduce)').matches ? 0 : 150,
      // A short hold tells a drag from a scroll.
      delay: 180,
      delayOnTouchOnly: true,
      touchStartThreshold: 5,
      // The browser's own drag and drop looks and works differently on every platform.
      forceFallback: true,
      fallbackOnBody: true,
      fallbackTolerance: 3,
      onEnd({ item, from, to, oldIndex = 0, newIndex }) {
        // Preact owns these nodes, so the move is undone here and made again from the state.
        item.remove();
        from.insertBefore(item, from.children[oldIndex] ?? null);
        if (isCancelled.current) return;
        latest.current(
          item.dataset.entry ?? '',
          to.dataset.list === 'pinned' ? newIndex : undefined,
        );
      },
    });
    return () => sortable.destroy();
  }, [list]);
  return element;
}
