import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { DraftKey } from '../../../../config/draft-changes.ts';
import { FILL_NAMES, FILLS } from '../../../../config/fills.ts';
import { KEYS } from '../../../../config/keys.ts';
import { TOUCH_KINDS } from '../../../../config/limits.ts';
import type { ValueKind, WordKind } from '../../../../config/value-kinds.ts';
import { Choice } from '../../parts/choice.tsx';
import { NumberField } from '../../parts/number-field.tsx';
import { Notice, WithCode } from '../../parts/states.tsx';
import { type Text, useText } from '../../text/index.ts';
import type { EditingProps } from '../../use-editor.ts';
import { NameList } from './name-list.tsx';
import { SweepHours } from './sweep-hours.tsx';

export type SettingKey = Exclude<DraftKey, 'order'>;
type Option = { value: string | null; label: string; hint?: string };

/** One key of the config, with the control that its kind of value calls for. */
export function Setting({ name, account, editor }: EditingProps & { name: SettingKey }): VNode {
  const text = useText();
  const { t, language } = text;
  const kind: ValueKind = KEYS[name].value;
  const label = KEYS[name].label[language];
  const hint = t(`setting.${name}.hint`);
  const value = editor.draft[name];
  const set = (to: typeof value): void => editor.change({ [name]: to });

  function control(of: Exclude<ValueKind, { kind: 'switch' }>): VNode | VNode[] {
    switch (of.kind) {
      case 'choice':
        return optionsOf(name, text).map((each) => (
          <Tick
            key={each.label}
            {...each}
            group={name}
            isOn={each.value === value}
            onChange={() => set(each.value)}
          />
        ));
      case 'hours':
        return <SweepHours hours={value as number[]} onChange={set} />;
      case 'names': {
        const names = account.repositories.map((each) => each.name);
        return (
          <NameList
            id={name}
            most={of.most}
            patterns={value as string[]}
            names={names}
            onChange={set}
          />
        );
      }
      case 'word': {
        const topics = [...new Set(account.repositories.flatMap((each) => each.topics))].sort();
        return (
          <WordField
            id={name}
            kind={of}
            word={value as string | null}
            known={topics}
            onEnter={set}
          />
        );
      }
      case 'number': {
        if (name === 'allow_above') {
          const counts = Array.from({ length: of.max + 1 }, (_, count) => count);
          const options = counts.map(
            (count) => [`${count}`, t(count ? 'allow' : 'allow.none', { count })] as const,
          );
          return (
            <Choice
              id={name}
              label={label}
              value={`${value}`}
              options={options}
              onChoose={(to) => set(Number(to))}
            />
          );
        }
        const isSupplied = name === 'top' && editor.isTopSupplied;
        return (
          <NumberField
            id={name}
            max={of.max}
            placeholder={isSupplied ? `${value}` : t('others.all')}
            value={isSupplied ? null : (value as number | null)}
            onEnter={(count) => set(count ?? KEYS[name].default)}
          />
        );
      }
    }
  }

  if (kind.kind === 'switch')
    return <Tick label={label} hint={hint} isOn={value === true} onChange={set} />;
  const isGroup = kind.kind === 'choice' || kind.kind === 'hours';
  const title = <strong>{label}</strong>;
  const Field = isGroup ? 'fieldset' : 'div';
  return (
    <Field class="field">
      {isGroup ? <legend>{title}</legend> : <label for={name}>{title}</label>}
      <span class="muted">{hint}</span>
      {control(kind)}
    </Field>
  );
}

/** The values of a key that is a choice, in words. */
export function optionsOf(key: DraftKey, { t, language }: Text): Option[] {
  if (key === 'touch') {
    return TOUCH_KINDS.map((value) => ({
      value,
      label: t(`touch.${value}`),
      hint: t(`touch.${value}.hint`),
    }));
  }
  const fills = FILL_NAMES.map((value) => ({
    value,
    label: FILLS[value].label[language],
    hint: FILLS[value].hint[language],
  }));
  return key === 'fill' ? [{ value: null, label: t('fill.none') }, ...fills] : [];
}

interface TickProps extends Omit<Option, 'value'> {
  /** Makes it a radio button. */
  group?: string;
  isOn: boolean;
  onChange(isOn: boolean): void;
}

function Tick({ group, label, hint, isOn, onChange }: TickProps): VNode {
  return (
    <label class="option">
      <input
        type={group ? 'radio' : 'checkbox'}
        name={group}
        checked={isOn}
        onChange={(event) => onChange(event.currentTarget.checked)}
      />
      <strong>{label}</strong>
      <span class="muted">{hint}</span>
    </label>
  );
}

interface WordFieldProps {
  id: string;
  kind: WordKind;
  word: string | null;
  known: string[];
  onEnter(word: string | null): void;
}

function WordField({ id, kind, word, known, onEnter }: WordFieldProps): VNode {
  const { t, language } = useText();
  const [typed, setTyped] = useState<{ text: string; isRefused?: boolean }>();
  function enter(text: string): void {
    const entered = text.trim().toLowerCase();
    const isRefused = entered !== '' && !kind.pattern.test(entered);
    setTyped(isRefused ? { text, isRefused } : undefined);
    if (!isRefused) onEnter(entered || null);
  }
  return (
    <>
      <input
        id={id}
        type="text"
        list={`${id}-words`}
        autocomplete="off"
        autocapitalize="off"
        data-typing={`${typed !== undefined}`}
        aria-invalid={typed?.isRefused}
        value={typed?.text ?? word ?? ''}
        onInput={({ currentTarget }) => setTyped({ text: currentTarget.value })}
        onChange={({ currentTarget }) => enter(currentTarget.value)}
      />
      <datalist id={`${id}-words`}>
        {known.map((each) => (
          <option key={each} value={each} />
        ))}
      </datalist>
      {typed?.isRefused && (
        <Notice tone="bad">
          <p>
            <WithCode text={t('setting.expected', { expected: kind.expected[language] })} />
          </p>
        </Notice>
      )}
    </>
  );
}
