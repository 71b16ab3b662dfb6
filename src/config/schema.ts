import * as z from 'zod';
import { reducerOf } from './entry.ts';
import { byKey, type ConfigKey, KEYS, mayBeNull, namesKindOf, type Settings } from './keys.ts';
import type { ValueKind } from './value-kinds.ts';

/** A valid file with every default filled in. */
export interface Config extends Settings {
  top: number;
}

const SWITCH_WORDS = new Map([
  ...['true', 'yes', 'on'].map((word) => [word, true] as const),
  ...['false', 'no', 'off'].map((word) => [word, false] as const),
]);

/** More than a valid list holds, so that a file that is over the limit can still be paused. */
const LONGEST_DRAFT_LIST = 1000;

// YAML is read with every scalar as text, so that `007` and `1.10` stay names. Values get their
// type here.
function fromText(schema: z.ZodType, convert: (text: string) => unknown = String): z.ZodType {
  return z.preprocess(
    (value) => (typeof value === 'string' ? convert(value.toLowerCase()) : value),
    schema,
  );
}

function between(min: number, max: number): z.ZodType {
  return fromText(z.int().min(min).max(max), (text) => (/^\d+$/.test(text) ? Number(text) : text));
}

function schemaOf(value: ValueKind): z.ZodType {
  switch (value.kind) {
    case 'switch':
      return fromText(z.boolean(), (text) => SWITCH_WORDS.get(text) ?? text);
    case 'number':
      return between(value.min, value.max);
    case 'choice':
      return fromText(z.enum(value.words));
    case 'word':
      return fromText(z.string().regex(value.pattern));
    case 'hours':
      return z.array(between(0, 23));
    case 'names':
      return z.array(z.string());
  }
}

/** What a key's value may be, where it is written. */
export const VALUE_SCHEMAS: Record<ConfigKey, z.ZodType> = byKey((key) =>
  schemaOf(KEYS[key].value),
);

function draftValue(key: ConfigKey): z.ZodType {
  const names = namesKindOf(key);
  if (!names)
    return KEYS[key].default === null ? VALUE_SCHEMAS[key].nullable() : VALUE_SCHEMAS[key];
  const reduced = z.string().refine((entry) => reducerOf(names)(entry) === entry);
  return z.array(reduced).max(LONGEST_DRAFT_LIST);
}

/** A page from before an upgrade lacks the newer keys. They stay absent, so that none is reset. */
export const draftSchema = z
  .strictObject(byKey((key) => draftValue(key).optional()))
  .omit({ version: true }) as z.ZodType<Partial<Omit<Settings, 'version'>>>;

function editorValue(key: ConfigKey): z.ZodType {
  const names = namesKindOf(key);
  // Editors' YAML parsers read a name such as `007` as a number.
  return names
    ? z.array(z.union([z.string(), z.number(), z.null()])).max(names.most)
    : VALUE_SCHEMAS[key];
}

/** The JSON Schema for editors. */
export function editorSchema(): object {
  const keys = byKey((key) =>
    (mayBeNull(key) ? editorValue(key).nullish() : editorValue(key).optional()).describe(
      KEYS[key].description,
    ),
  );
  const file = z.union([
    z.strictObject(keys),
    editorValue('order').describe(KEYS.order.description),
  ]);
  return { title: 'gitpins.yml', ...z.toJSONSchema(file, { io: 'input', target: 'draft-7' }) };
}
