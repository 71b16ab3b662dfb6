import { useRef } from 'preact/hooks';
import { useWindowEvent } from '../../hooks.ts';

export const SHORTCUT_KEY = /Mac|iPhone|iPad/.test(navigator.userAgent) ? '⌘' : 'Ctrl';

interface Shortcuts {
  save(): void;
  undo(): void;
  redo(): void;
}

export function useShortcuts(shortcuts: Shortcuts): void {
  const latest = useRef(shortcuts);
  latest.current = shortcuts;
  useWindowEvent('keydown', (event) => {
    if (!(event.ctrlKey || event.metaKey) || event.altKey || document.querySelector('dialog'))
      return;
    const key = event.key.toLowerCase();
    const field = event.target instanceof HTMLInputElement ? event.target : undefined;
    if (key === 's') {
      event.preventDefault();
      // Leaving a field hands in what was typed there, which the save has to wait for.
      field?.blur();
      field?.focus();
      setTimeout(() => latest.current.save());
    } else if ((key === 'z' || key === 'y') && !isBeingTypedIn(field)) {
      event.preventDefault();
      latest.current[key === 'y' || event.shiftKey ? 'redo' : 'undo']();
    }
  });
}

/** There, undo is the browser's own. */
function isBeingTypedIn(field: HTMLInputElement | undefined): boolean {
  if (field?.dataset.typing) return field.dataset.typing === 'true';
  return (field?.type === 'text' || field?.type === 'search') && field.value !== '';
}
