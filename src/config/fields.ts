import { reducerOf } from './entry.ts';
import {
  CONFIG_KEYS,
  type ConfigKey,
  canonicalKey,
  DEFAULTS,
  mayBeNull,
  namesKindOf,
  type Settings,
} from './keys.ts';
import { type CodedProblem, nearest, problemAt, quote } from './problem.ts';
import type { WrongValue } from './problem-wording.ts';
import { VALUE_SCHEMAS } from './schema.ts';
import type { NamesKind } from './value-kinds.ts';
import { isFilled, pairsOf, type YamlNode } from './yaml-tree.ts';

// From a YAML tree to each key's value. What cannot be used is left out, and added to `problems`.

interface Field {
  line: number;
  value: YamlNode;
}

export type Fields = Map<ConfigKey, Field>;

export function readFields(root: YamlNode, problems: CodedProblem[]): Fields {
  if (root.kind === 'list') return new Map([['order', { line: root.line, value: root }]]);
  const fields: Fields = new Map();
  if (root.kind === 'text') return fields;

  for (const [keyNode, value] of pairsOf(root.children)) {
    const { line } = keyNode;
    const written = keyNode.kind === 'text' ? keyNode.text : '';
    const key = canonicalKey(written);
    const earlier = key && fields.get(key);
    if (!key) problems.push(unknownKey(line, written));
    else if (!earlier) fields.set(key, { line, value });
    else problems.push(problemAt(line, 'repeated-key', { key, firstLine: earlier.line }));
  }
  for (const [key, { value }] of fields) {
    if (value.kind === 'text' && value.isNull && mayBeNull(key)) fields.delete(key);
  }
  return fields;
}

function unknownKey(line: number, key: string): CodedProblem {
  const guess = nearest(key, CONFIG_KEYS);
  const written = quote(key);
  return guess
    ? problemAt(line, 'misspelt-key', { written, guess })
    : problemAt(line, 'unknown-key', { written, known: CONFIG_KEYS.map(quote).join(', ') });
}

export function itemsOf(node: YamlNode | undefined): YamlNode[] {
  return node?.kind === 'list' ? node.children.filter(isFilled) : [];
}

function plainValue(node: YamlNode): unknown {
  if (node.kind === 'text') return node.text;
  return node.kind === 'list' ? itemsOf(node).map(plainValue) : {};
}

export function readSettings(fields: Fields, problems: CodedProblem[]): Settings {
  const settings = structuredClone(DEFAULTS);
  for (const [key, field] of fields) {
    const names = namesKindOf(key);
    // A list of names whose entries are all commented out is an empty list.
    if (names && !isFilled(field.value)) continue;
    const value = readValue(key, field, problems);
    if (value === undefined) continue;
    Object.assign(settings, { [key]: names ? readNames(key, names, field, problems) : value });
  }
  return settings;
}

/** A list comes without its wrong items. Any other wrong value is undefined. */
function readValue(key: ConfigKey, field: Field, problems: CodedProblem[]): unknown {
  const value = plainValue(field.value);
  const { data, error } = VALUE_SCHEMAS[key].safeParse(value);
  if (!error) return data;
  const wrong = new Set(error.issues.map(({ path }) => path[0]));
  if (wrong.has(undefined) || !Array.isArray(value)) {
    problems.push(problemAt(field.line, 'wrong-value', wrongValue(key, field.value)));
    return undefined;
  }
  for (const item of itemsOf(field.value).filter((_, index) => wrong.has(index))) {
    problems.push(problemAt(item.line, 'wrong-item', wrongValue(key, item)));
  }
  return VALUE_SCHEMAS[key].parse(value.filter((_, index) => !wrong.has(index)));
}

function wrongValue(key: ConfigKey, node: YamlNode): WrongValue {
  if (node.kind !== 'text') return { key, shape: node.kind === 'list' ? 'list' : 'pair', text: '' };
  return { key, shape: node.text === '' ? 'empty' : 'text', text: quote(node.text) };
}

function readNames(
  key: ConfigKey,
  names: NamesKind,
  field: Field,
  problems: CodedProblem[],
): string[] {
  const { most, hasGlobs } = names;
  const refusal = hasGlobs ? 'not-a-pattern' : 'not-a-repository';
  const entries: string[] = [];
  const firstLines = new Map<string, number>();
  for (const item of itemsOf(field.value)) {
    if (item.kind !== 'text') continue;
    const { line, text } = item;
    const entry = reducerOf(names)(text);
    const firstLine = entry && firstLines.get(entry.toLowerCase());
    if (!entry) problems.push(problemAt(line, refusal, { written: quote(text) }));
    else if (firstLine) {
      problems.push(problemAt(line, 'repeated-entry', { entry: quote(entry), firstLine }));
    } else {
      firstLines.set(entry.toLowerCase(), line);
      if (entries.push(entry) === most + 1) {
        problems.push(problemAt(line, 'too-many', { key, most }));
      }
    }
  }
  return entries;
}
