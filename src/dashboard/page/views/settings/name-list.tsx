import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { reducePattern } from '../../../../config/entry.ts';
import { sameName } from '../../../../config/location.ts';
import { IconButton } from '../../parts/icon.tsx';
import { Notice } from '../../parts/states.tsx';
import { useText } from '../../text/index.ts';

const SUGGESTIONS = 50;

interface NameListProps {
  id: string;
  most: number;
  patterns: string[];
  /** The account's repositories, last pushed first, which is where a bot's are. */
  names: string[];
  onChange(patterns: string[]): void;
}

export function NameList({ id, most, patterns, names, onChange }: NameListProps): VNode {
  const { t } = useText();
  const field = useRef<HTMLInputElement>(null);
  const [typed, setTyped] = useState('');
  const [refusal, setRefusal] = useState<'invalid' | 'full'>();

  function add(): void {
    const pattern = reducePattern(typed.trim());
    if (typed.trim() === '') setRefusal(undefined);
    else if (!pattern) setRefusal('invalid');
    else if (patterns.length >= most) setRefusal('full');
    else {
      if (!patterns.some((each) => sameName(each, pattern))) onChange([...patterns, pattern]);
      setTyped('');
      setRefusal(undefined);
    }
  }
  function remove(pattern: string): void {
    onChange(patterns.filter((each) => each !== pattern));
    field.current?.focus();
  }

  return (
    <>
      <div class="actions adder">
        <input
          ref={field}
          id={id}
          type="text"
          list={`${id}-names`}
          autocomplete="off"
          autocapitalize="off"
          placeholder={t('names.example')}
          aria-invalid={refusal === 'invalid'}
          value={typed}
          onInput={({ currentTarget }) => setTyped(currentTarget.value)}
          onKeyDown={({ key }) => key === 'Enter' && add()}
          onBlur={add}
        />
        <button type="button" onClick={add}>
          {t('names.add')}
        </button>
      </div>
      <datalist id={`${id}-names`}>
        {names.slice(0, SUGGESTIONS).map((name) => (
          <option key={name} value={name} />
        ))}
      </datalist>
      {refusal && <Notice tone="bad">{t(`names.${refusal}`, { count: most })}</Notice>}
      <ul class="chips">
        {patterns.map((pattern) => (
          <li key={pattern}>
            <code>{pattern}</code>
            <IconButton
              icon="remove"
              label={t('names.remove', { name: pattern })}
              onPress={() => remove(pattern)}
            />
          </li>
        ))}
      </ul>
    </>
  );
}
