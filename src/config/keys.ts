import { FILL_NAMES, type Fill } from './fills.ts';
import {
  EVERY_HOUR,
  FORMAT_VERSION,
  MAX_ALLOWED_ABOVE,
  MAX_IGNORED,
  MAX_PINS,
  MAX_REPAIRS_PER_DAY,
  TOPIC,
  TOUCH_KINDS,
  type TouchKind,
} from './limits.ts';
import {
  globs,
  type KindOf,
  type NamesKind,
  oneOf,
  SWITCH,
  type ValueKind,
  wholeNumber,
} from './value-kinds.ts';
import type { Words } from './words.ts';

// The keys of gitpins.yml. This needs no parser, so that the dashboard's page can read it.

/** What a file says, with defaults for the rest. Entries are `name` or `owner/name`. */
export interface Settings {
  order: string[];
  top: number | null;
  fill: Fill | null;
  topic: string | null;
  exclude: string[];
  ignore: string[];
  allow_above: number;
  include_private: boolean;
  enabled: boolean;
  dry_run: boolean;
  on_push: boolean;
  sweep_hours: number[];
  repairs_per_day: number;
  touch: TouchKind;
  version: number;
}

export type ConfigKey = keyof Settings;

interface KeyRow<Value> {
  value: KindOf<NonNullable<Value>>;
  /** Null for a key that can be unset. */
  default: Value;
  /** Its name where the file is not shown. */
  label: Words;
  /** For the JSON Schema. */
  description: string;
  /** Without `fill` it does nothing, and draws a warning. */
  needsFill?: true;
}

export const KEYS: { [Key in ConfigKey]: KeyRow<Settings[Key]> } = {
  order: {
    value: {
      kind: 'names',
      hasGlobs: false,
      most: MAX_PINS,
      expected: {
        en: 'a list, with one `- name` on each line below it',
        es: 'una lista, con un `- nombre` en cada línea debajo',
      },
      expectedItem: {
        en: '`name`, `owner/name` or a URL',
        es: '`nombre`, `propietario/nombre` o una URL',
      },
    },
    default: [],
    label: { en: 'Pinned', es: 'Fijados' },
    description: 'Repositories, top first: name, owner/name or a URL. Required unless fill is set.',
  },
  top: {
    value: wholeNumber(1, MAX_PINS),
    default: null,
    label: { en: 'Keep at most this many on top', es: 'Mantener arriba como máximo' },
    description: 'Keep only this many on top. By default, all of order and of the Pinned cards.',
  },
  fill: {
    value: oneOf(FILL_NAMES),
    default: null,
    label: { en: 'Fill the free places with', es: 'Llenar los huecos con' },
    description: 'How to choose more pins after those of order, up to top.',
  },
  topic: {
    value: {
      kind: 'word',
      pattern: TOPIC,
      expected: {
        en: 'one topic of up to 50 letters, digits and hyphens, such as `portfolio`',
        es: 'un solo tema de hasta 50 letras, dígitos y guiones, como `portfolio`',
      },
    },
    default: null,
    label: { en: 'Choose only those with this topic', es: 'Elegir solo los que tengan este tema' },
    description: 'fill chooses only repositories with this topic.',
    needsFill: true,
  },
  exclude: {
    value: globs(MAX_IGNORED),
    default: [],
    label: { en: 'Never choose these', es: 'No elegir nunca estos' },
    description: 'Names or globs of repositories that fill never chooses.',
    needsFill: true,
  },
  ignore: {
    value: globs(MAX_IGNORED),
    default: [],
    label: {
      en: 'Ignore pushes to these repositories',
      es: 'Ignorar los push a estos repositorios',
    },
    description: 'Names or globs of repositories that may stand anywhere, even above the pins.',
  },
  allow_above: {
    value: wholeNumber(0, MAX_ALLOWED_ABOVE),
    default: 0,
    label: {
      en: 'Recent projects that may stay on top',
      es: 'Proyectos recientes que pueden quedarse arriba',
    },
    description: 'How many repositories may stand above the pins before a repair begins.',
  },
  include_private: {
    value: SWITCH,
    default: false,
    label: { en: 'Include private repositories', es: 'Incluir repositorios privados' },
    description: "false orders what visitors see; true orders the owner's view.",
  },
  enabled: {
    value: SWITCH,
    default: true,
    label: { en: 'Keep my order', es: 'Mantener mi orden' },
    description: 'false pauses everything.',
  },
  dry_run: {
    value: SWITCH,
    default: false,
    label: { en: 'Only report', es: 'Solo informar' },
    description: 'Plan and report, but write no ref.',
  },
  on_push: {
    value: SWITCH,
    default: true,
    label: { en: 'Repair right after a push', es: 'Reparar justo después de un push' },
    description: 'false leaves repairs to the sweep, config changes and your own requests.',
  },
  sweep_hours: {
    value: {
      kind: 'hours',
      expected: {
        en: 'a list of UTC hours, such as `[3]` or `[0, 12]`',
        es: 'una lista de horas UTC, como `[3]` o `[0, 12]`',
      },
      expectedItem: { en: 'whole hours from 0 to 23', es: 'horas enteras de 0 a 23' },
    },
    default: EVERY_HOUR,
    label: { en: 'Hours for the sweep (UTC)', es: 'Horas del barrido (UTC)' },
    description: 'The UTC hours at which the sweep may repair.',
  },
  repairs_per_day: {
    value: wholeNumber(1, MAX_REPAIRS_PER_DAY),
    default: 24,
    label: {
      en: 'Automatic repairs a day, at most',
      es: 'Máximo de reparaciones automáticas al día',
    },
    description: 'How many automatic repairs a day may bring. Further ones are put off.',
  },
  touch: {
    value: oneOf(TOUCH_KINDS),
    default: 'tag',
    label: { en: 'How to move a repository', es: 'Cómo mover un repositorio' },
    description: 'The kind of ref that is created and deleted to move a repository.',
  },
  version: {
    value: {
      ...wholeNumber(1, FORMAT_VERSION),
      expected: {
        en: `\`${FORMAT_VERSION}\`, or leave it out`,
        es: `\`${FORMAT_VERSION}\`, o quita la línea`,
      },
    },
    default: FORMAT_VERSION,
    label: { en: 'Format version', es: 'Versión del formato' },
    description: "The version of this file's format.",
  },
};

export const CONFIG_KEYS = Object.keys(KEYS) as readonly ConfigKey[];

/** An object with something for each key, in the table's order. */
export function byKey<Each>(make: (key: ConfigKey) => Each): Record<ConfigKey, Each> {
  return Object.fromEntries(CONFIG_KEYS.map((key) => [key, make(key)])) as Record<ConfigKey, Each>;
}

export const DEFAULTS = byKey((key) => KEYS[key].default) as Settings;

/** Undefined unless the key holds a list of names. */
export function namesKindOf(key: ConfigKey): NamesKind | undefined {
  const value: ValueKind = KEYS[key].value;
  return value.kind === 'names' ? value : undefined;
}

/** Whether `null` may stand for leaving the key out. For a switch it could mean either way. */
export function mayBeNull(key: ConfigKey): boolean {
  return KEYS[key].default === null || namesKindOf(key) !== undefined;
}

/** People also write `includePrivate`, `Include-Private` and `INCLUDE_PRIVATE`. */
export function canonicalKey(written: string): ConfigKey | undefined {
  const letters = written.toLowerCase().replace(/[-_]/g, '');
  return CONFIG_KEYS.find((key) => key.replaceAll('_', '') === letters);
}
