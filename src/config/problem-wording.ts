import { type ConfigKey, KEYS } from './keys.ts';
import { FORMAT_VERSION } from './limits.ts';
import type { Words } from './words.ts';

/** What was written where a value of another kind belongs. */
export interface WrongValue {
  key: ConfigKey;
  shape: 'text' | 'empty' | 'list' | 'pair';
  text: string;
}

type None = Record<string, never>;

/** Every problem that a file can have, with its values. Text from the file is already quoted. */
export interface ProblemValues {
  'too-large': None;
  syntax: { reason: string };
  'code-fence': None;
  tab: None;
  alias: None;
  'second-document': None;
  'newer-format': { version: string };
  'misspelt-key': { written: string; guess: string };
  'unknown-key': { written: string; known: string };
  'repeated-key': { key: ConfigKey; firstLine: number };
  'wrong-value': WrongValue;
  'wrong-item': WrongValue;
  'not-a-repository': { written: string };
  'not-a-pattern': { written: string };
  'repeated-entry': { entry: string; firstLine: number };
  'too-many': { key: ConfigKey; most: number };
  'fill-needs-top': None;
  'needs-fill': { key: ConfigKey };
  'no-repositories': None;
  'head-tag': None;
}

export type ProblemCode = keyof ProblemValues;

/** One language's words for every problem: the cause, then the fix. */
export type ProblemWording = { [Code in ProblemCode]: (values: ProblemValues[Code]) => string };

export function wordProblem<Code extends ProblemCode>(
  wording: ProblemWording,
  { code, values }: { code: Code; values: ProblemValues[Code] },
): string {
  return wording[code](values);
}

/** What one item of a key's list may be. */
export function expectedItemOf(key: ConfigKey): Words {
  const { value } = KEYS[key];
  return 'expectedItem' in value ? value.expectedItem : value.expected;
}

function found({ shape, text }: WrongValue): string {
  return { text, empty: 'empty', list: 'a list', pair: 'a `key: value` pair' }[shape];
}

export const ENGLISH: ProblemWording = {
  'too-large': () => 'The file is larger than 64 KiB. Shorten it.',
  syntax: ({ reason }) =>
    `This is not valid YAML: ${reason}. Check the indentation, quotes and brackets on this line and the one above.`,
  'code-fence': () => 'This is a Markdown code fence, not YAML. Remove the line.',
  tab: () => 'YAML does not allow a tab as indentation. Use spaces.',
  alias: () =>
    'YAML aliases, anchors and tags (`*`, `&`, `!`) are not supported. Write the plain value.',
  'second-document': () => 'A second document starts here. Remove the `---` above.',
  'newer-format': ({ version }) =>
    `The file has format version ${version}, and this gitpins reads up to version ${FORMAT_VERSION}. Please upgrade gitpins.`,
  'misspelt-key': ({ written, guess }) => `Unknown key ${written}. Did you mean \`${guess}\`?`,
  'unknown-key': ({ written, known }) => `Unknown key ${written}. Use one of ${known}.`,
  'repeated-key': ({ key, firstLine }) =>
    `The key \`${key}\` is repeated: it is already set on line ${firstLine}. Keep one of the two.`,
  'wrong-value': (value) =>
    `\`${value.key}\` cannot be ${found(value)}. Write ${KEYS[value.key].value.expected.en}.`,
  'wrong-item': (value) =>
    `\`${value.key}\` cannot hold ${found(value)}. Write ${expectedItemOf(value.key).en}.`,
  'not-a-repository': ({ written }) =>
    `${written} is not a repository. Write one \`name\`, \`owner/name\` or repository URL on each line.`,
  'not-a-pattern': ({ written }) =>
    `${written} is not a repository or a glob. Write one \`name\`, \`owner/name\` or URL on each line; only the name may hold \`*\` and \`?\`.`,
  'repeated-entry': ({ entry, firstLine }) =>
    `${entry} is repeated and keeps its place from line ${firstLine}. Remove this entry.`,
  'too-many': ({ key, most }) =>
    `\`${key}\` holds at most ${most} ${key === 'order' ? 'repositories' : 'entries'}. Remove this entry and those below it.`,
  'fill-needs-top': () => '`fill` needs `top`. Add a line such as `top: 6`.',
  'needs-fill': ({ key }) =>
    `\`${key}\` only limits what \`fill\` chooses, and there is no \`fill\`. Add one, or remove \`${key}\`.`,
  'no-repositories': () =>
    'The file names no repositories. List them under `order:`, one `- name` on each line, or write `fill: pinned` to follow your Pinned cards.',
  'head-tag': () =>
    '`head-tag` tags real code, which can start workflows and publish releases. Use `tag` if you can.',
};
