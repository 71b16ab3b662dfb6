import type { VNode } from 'preact';

const PATHS = {
  top: 'M4 3.5h8M4 11l4-4 4 4',
  up: 'M4 10l4-4 4 4',
  down: 'M4 6l4 4 4-4',
  add: 'M8 3.5v9M3.5 8h9',
  remove: 'M4.5 4.5l7 7M11.5 4.5l-7 7',
  grip: 'M6 4h.01M10 4h.01M6 8h.01M10 8h.01M6 12h.01M10 12h.01',
  star: 'M8 2l1.8 3.9 4.2.5-3.1 2.9.8 4.2L8 11.4l-3.7 2.1.8-4.2L2 6.4l4.2-.5z',
  repair: 'M13 7a5 5 0 0 0-9.2-2M3 2.5V5.5h3M3 9a5 5 0 0 0 9.2 2M13 13.5v-3h-3',
};

export function Icon({ name }: { name: keyof typeof PATHS }): VNode {
  return (
    <svg class={`icon icon-${name}`} viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

interface IconButtonProps {
  icon: keyof typeof PATHS;
  label: string;
  /** It stays focusable, so that the keyboard keeps its place at the end of a list. */
  isOff?: boolean;
  onPress(): void;
}

export function IconButton({ icon, label, isOff = false, onPress }: IconButtonProps): VNode {
  return (
    <button
      type="button"
      class="icon-button"
      data-action={icon}
      aria-label={label}
      title={label}
      aria-disabled={isOff}
      onClick={() => isOff || onPress()}
    >
      <Icon name={icon} />
    </button>
  );
}
