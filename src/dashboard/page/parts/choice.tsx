import type { VNode } from 'preact';

interface ChoiceProps<Value extends string> {
  id?: string;
  label: string;
  value: Value;
  options: readonly (readonly [value: Value, text: string])[];
  onChoose(value: NoInfer<Value>): void;
}

export function Choice<Value extends string>({
  id,
  label,
  value,
  options,
  onChoose,
}: ChoiceProps<Value>): VNode {
  return (
    <select
      id={id}
      aria-label={label}
      title={label}
      value={value}
      onChange={({ currentTarget }) => onChoose(options[currentTarget.selectedIndex]?.[0] ?? value)}
    >
      {options.map(([each, text]) => (
        <option key={each} value={each}>
          {text}
        </option>
      ))}
    </select>
  );
}
