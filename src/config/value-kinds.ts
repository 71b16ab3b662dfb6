import type { Words } from './words.ts';

// The kinds of value that a key can have. schema.ts turns each into its parser.

interface Described {
  /** Follows "Write". */
  expected: Words;
}

export interface SwitchKind extends Described {
  kind: 'switch';
}

export interface NumberKind extends Described {
  kind: 'number';
  min: number;
  max: number;
}

export interface ChoiceKind<Word extends string = string> extends Described {
  kind: 'choice';
  words: readonly Word[];
}

/** In lower case, however it was written. */
export interface WordKind extends Described {
  kind: 'word';
  pattern: RegExp;
}

export interface HoursKind extends Described {
  kind: 'hours';
  expectedItem: Words;
}

export interface NamesKind extends Described {
  kind: 'names';
  expectedItem: Words;
  /** Globs make a set, in which places mean nothing. Without them, the list is an order. */
  hasGlobs: boolean;
  most: number;
}

export type ValueKind = SwitchKind | NumberKind | ChoiceKind | WordKind | HoursKind | NamesKind;

/** The kinds that give a value of this type. */
export type KindOf<Value> = [Value] extends [boolean]
  ? SwitchKind
  : [Value] extends [number]
    ? NumberKind
    : [Value] extends [string]
      ? ChoiceKind<Value> | WordKind
      : [Value] extends [number[]]
        ? HoursKind
        : NamesKind;

export const SWITCH: SwitchKind = {
  kind: 'switch',
  expected: { en: '`true` or `false`', es: '`true` o `false`' },
};

export function wholeNumber(min: number, max: number): NumberKind {
  const expected = {
    en: `a whole number from ${min} to ${max}`,
    es: `un número entero de ${min} a ${max}`,
  };
  return { kind: 'number', min, max, expected };
}

export function oneOf<Word extends string>(words: readonly Word[]): ChoiceKind<Word> {
  const quoted = words.map((word) => `\`${word}\``);
  return { kind: 'choice', words, expected: { en: quoted.join(' or '), es: quoted.join(' o ') } };
}

export function globs(most: number): NamesKind {
  return {
    kind: 'names',
    hasGlobs: true,
    most,
    expected: {
      en: 'a list, such as `[status-page, "*-history"]`',
      es: 'una lista, como `[status-page, "*-history"]`',
    },
    expectedItem: {
      en: 'a name, or a glob such as `"*-history"`',
      es: 'un nombre o un patrón como `"*-history"`',
    },
  };
}
