import { useLayoutEffect, useRef } from 'preact/hooks';

/**
 * A row that moves or goes takes the keyboard's focus with it. Call the returned function before a
 * change, and afterwards the focus is on the same control, or else on its neighbour's.
 */
export function useKeptFocus(): () => void {
  const candidates = useRef<(HTMLElement | null | undefined)[]>([]);
  useLayoutEffect(() => {
    candidates.current.find((element) => element?.isConnected)?.focus();
    candidates.current = [];
  });
  return () => {
    const control = document.activeElement;
    const row = control?.closest('.row');
    if (!(control instanceof HTMLElement) || !control.dataset.action || !row) return;
    const neighbours = [row.nextElementSibling, row.previousElementSibling].map((each) =>
      each?.querySelector<HTMLElement>(`[data-action="${control.dataset.action}"]`),
    );
    candidates.current = [
      control,
      ...neighbours,
      document.querySelector<HTMLElement>('input[type="search"]'),
    ];
  };
}
