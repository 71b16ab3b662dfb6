import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { reducePattern } from '../../../../config/entry.ts';
import { MAX_IGNORED } from '../../../../config/limits.ts';
import { sameName } from '../../../../config/location.ts';
import { IconButton } from '../../parts/icon.tsx';
import { Notice } from '../../parts/states.tsx';
import { useText } from '../../text/index.ts';

const SUGGESTIONS = 50;

interface IgnoreListProps {
  patterns: string[];
  /** The account's repositories, last pushed first, which is where a bot's are. */
  names: string[];
  onChange(patterns: string[]): void;
}

export function IgnoreList({ patterns, names, onChange }: IgnoreListProps): VNode {
  const { t } = useText();
  const field = useRef<HTMLInputElement>(null);
  const [typed, setTyped] = useState('');
  const [refusal, setRefusal] = useState<'invalid' | 'full'>();

  function add(): void {
    const pattern = reducePattern(typed.trim());
    if (typed.trim() === '') setRefusal(undefined);
    else if (!pattern) setRefusal('invalid');
    else if (patterns.length >= MAX_IGNORED) setRefusal('full');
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
    <div class="field">
      <label for="ignore">
        <strong>{t('setting.ignore')}</strong>
      </label>
      <span class="muted">{t('setting.ignore.hint')}</span>
      <div class="actions adder">
        <input
          ref={field}
          id="ignore"
          type="text"
          list="repository-names"
          autocomplete="off"
          autocapitalize="off"
          placeholder={t('ignore.example')}
          aria-invalid={refusal === 'invalid'}
          value={typed}
          onInput={({ currentTarget }) => setTyped(currentTarget.value)}
          onKeyDown={({ key }) => key === 'Enter' && add()}
          onBlur={add}
        />
        <button type="button" onClick={add}>
          {t('ignore.add')}
        </button>
      </div>
      <datalist id="repository-names">
        {names.slice(0, SUGGESTIONS).map((name) => (
          <option key={name} value={name} />
        ))}
      </datalist>
      {refusal && <Notice tone="bad">{t(`ignore.${refusal}`, { count: MAX_IGNORED })}</Notice>}
      <ul class="chips">
        {patterns.map((pattern) => (
          <li key={pattern}>
            <code>{pattern}</code>
            <IconButton
              icon="remove"
              label={t('ignore.remove', { name: pattern })}
              onPress={() => remove(pattern)}
            />
          </li>
        ))}
      </ul>
    </div>
  );
}
