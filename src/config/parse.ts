import { decodeText } from './decode.ts';
import { type Fields, itemsOf, readFields, readSettings } from './fields.ts';
import { DEFAULTS, KEYS, type Settings } from './keys.ts';
import { FORMAT_VERSION, MAX_CONFIG_BYTES } from './limits.ts';
import { type CodedProblem, isError, type Problem, problemAt, quote } from './problem.ts';
import type { Config } from './schema.ts';
import { lacksTop, topOf } from './top.ts';
import { isFilled, readYamlTree } from './yaml-tree.ts';

export interface ParsedConfig {
  /** Null when any problem is an error. */
  config: Config | null;
  problems: Problem[];
}

export interface InspectedConfig {
  /** What can be used of the file, even of an invalid one, with defaults for the rest. */
  settings: Settings;
  problems: CodedProblem[];
}

/** Never throws: any bytes give a config, or all their problems in line order. */
export function parseConfig(bytes: Uint8Array): ParsedConfig {
  const { settings, problems } = inspectConfig(bytes);
  return {
    config: problems.some(isError) ? null : { ...settings, top: topOf(settings) },
    problems: problems.map(({ severity, line, message }) => ({ severity, line, message })),
  };
}

/** For an editor. Only `parseConfig` says whether the file may be acted on. */
export function inspectConfig(bytes: Uint8Array): InspectedConfig {
  if (bytes.length > MAX_CONFIG_BYTES) {
    return { settings: DEFAULTS, problems: [problemAt(1, 'too-large', {})] };
  }
  const text = decodeText(bytes);
  const { root, problems } = readYamlTree(text);
  if (!root) return { settings: readSettings(salvageFields(text), []), problems: byLine(problems) };

  const fields = readFields(root, problems);
  const settings = readSettings(fields, problems);
  const newerFormat = checkVersion(fields);
  if (newerFormat) return { settings, problems: [newerFormat] };

  checkRequired(fields, settings, problems);
  if (settings.touch === 'head-tag' && !problems.some(isError)) {
    problems.push(problemAt(fields.get('touch')?.line ?? 1, 'head-tag', {}));
  }
  return { settings, problems: byLine(problems) };
}

function byLine(problems: CodedProblem[]): CodedProblem[] {
  return problems.toSorted((a, b) => a.line - b.line);
}

const MOST_KEYS_SALVAGED = 50;

/** Broken syntax under one key leaves the others readable, each on its own. */
function salvageFields(text: string): Fields {
  const sections = text.split(/^(?=[\w-]+ *:)/m, MOST_KEYS_SALVAGED);
  const roots = sections.flatMap((section) => readYamlTree(section).root ?? []);
  return new Map(roots.reverse().flatMap((root) => [...readFields(root, [])]));
}

// A newer format may have keys that we do not know, so nothing else about it is worth reporting.
function checkVersion(fields: Fields): CodedProblem | undefined {
  const version = fields.get('version')?.value;
  if (version?.kind !== 'text' || !/^\d+$/.test(version.text)) return undefined;
  if (Number(version.text) <= FORMAT_VERSION) return undefined;
  return problemAt(version.line, 'newer-format', { version: quote(version.text) });
}

function checkRequired(fields: Fields, settings: Settings, problems: CodedProblem[]): void {
  const order = fields.get('order');
  const fill = fields.get('fill');
  if (fill && lacksTop(settings) && !fields.has('top')) {
    problems.push(problemAt(fill.line, 'fill-needs-top', {}));
  }
  for (const [key, { line }] of fill ? [] : fields) {
    const isSet = [settings[key] ?? []].flat().length > 0;
    if (KEYS[key].needsFill && isSet) problems.push(problemAt(line, 'needs-fill', { key }));
  }
  const hasOrder =
    order && (order.value.kind === 'list' ? itemsOf(order.value).length : isFilled(order.value));
  // A misspelt `order` already has its own, better message.
  const isExplained = problems.some(({ values }) => 'guess' in values && values.guess === 'order');
  if (!hasOrder && !fill && !isExplained) {
    problems.push(problemAt(order?.line ?? 1, 'no-repositories', {}));
  }
}
