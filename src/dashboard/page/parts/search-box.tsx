import type { VNode } from 'preact';

interface SearchBoxProps {
  label: string;
  value: string;
  onSearch(text: string): void;
  onEnter?(): void;
}

export function SearchBox({ label, value, onSearch, onEnter }: SearchBoxProps): VNode {
  return (
    <input
      type="search"
      aria-label={label}
      placeholder={label}
      value={value}
      onInput={(event) => onSearch(event.currentTarget.value)}
      onKeyDown={({ key, isComposing }) => key === 'Enter' && !isComposing && onEnter?.()}
    />
  );
}
