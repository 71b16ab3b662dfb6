import { isMap, isScalar, isSeq, type Pair, type YAMLMap, type YAMLSeq } from 'yaml';
import type { Draft } from '../draft.ts';
import type { DraftKey } from '../draft-changes.ts';
import { reduceEntry, reducerOf } from '../entry.ts';
import { namesKindOf } from '../keys.ts';
import { editList, sourceOf, startOfList } from './list.ts';
import {
  commentOut,
  indentationAt,
  isComment,
  isWritten,
  lineEnd,
  lineStart,
  pairOf,
  pairSpan,
  replaceSpan,
  rootOf,
  type Span,
  spanOf,
} from './source.ts';

type Value = NonNullable<Draft[DraftKey]>;

function identifyHour(text: string): string | undefined {
  return /^\d+$/.test(text) && Number(text) < 24 ? `${Number(text)}` : undefined;
}

/** The text with one key set or, for null, removed. No other line changes. */
export function setKey(text: string, key: DraftKey, value: Value | null): string {
  const root = rootOf(text);
  if (isSeq(root)) {
    if (key === 'order' && Array.isArray(value) && value.length > 0) {
      return editList(text, root, value, reduceEntry);
    }
    return setKey(nameBareList(text, root), key, value);
  }
  if (!isMap(root))
    return value === null ? text : `${text}${key}:${afterKey(text, key, value, '')}\n`;
  const pair = pairOf(root, key);
  if (value === null) return pair ? removePair(text, root, pair) : text;
  return pair ? changePair(text, root, pair, key, value) : addPair(text, root, key, value);
}

/** A file that is only a list becomes a mapping once another key is needed. */
function nameBareList(text: string, list: YAMLSeq): string {
  const [start, end] = spanOf(text, list);
  const span: Span = [list.flow ? start : startOfList(text, list, reduceEntry), end];
  const indented = text.slice(...span).replace(/^(?=.)/gm, '  ');
  return replaceSpan(
    text,
    span,
    list.flow ? `order: ${indented.trimStart()}` : `order:\n${indented}`,
  );
}

function inline(value: Value): string {
  return Array.isArray(value) ? `[${value.map(sourceOf).join(', ')}]` : sourceOf(value);
}

/** What follows a key's colon. Names get a line each, indented as the file's other lists are. */
function afterKey(text: string, key: DraftKey, value: Value, indentation: string): string {
  if (!Array.isArray(value) || !namesKindOf(key) || value.length === 0) return ` ${inline(value)}`;
  const dash = /^ *- /m.exec(text)?.[0] ?? `${indentation}  - `;
  return value.map((each) => `\n${dash}${sourceOf(each)}`).join('');
}

function addPair(text: string, map: YAMLMap, key: DraftKey, value: Value): string {
  const last = map.items.at(-1);
  if (map.flow || !last) {
    const at = last ? pairSpan(text, last)[1] : spanOf(text, map)[0] + 1;
    return replaceSpan(text, [at, at], `${last ? ', ' : ''}${key}: ${inline(value)}`);
  }
  const indentation = indentationAt(text, pairSpan(text, last)[0]);
  const at = endOfSection(text, last);
  return replaceSpan(
    text,
    [at, at],
    `\n${indentation}${key}:${afterKey(text, key, value, indentation)}`,
  );
}

/** The end of a key's last line, counting the comments that are indented below it. */
function endOfSection(text: string, pair: Pair): number {
  const [start, end] = pairSpan(text, pair);
  const at = lineEnd(text, end);
  const below = new RegExp(`^(\\n(${indentationAt(text, start)} +#| *# - ).*)*`);
  return at + (below.exec(text.slice(at))?.[0].length ?? 0);
}

function changePair(text: string, map: YAMLMap, pair: Pair, key: DraftKey, value: Value): string {
  const old = pair.value;
  const [start, end] = pairSpan(text, pair);
  const afterColon = text.indexOf(':', spanOf(text, pair.key)[1]) + 1;
  if (Array.isArray(value) && isSeq(old)) {
    const names = namesKindOf(key);
    const edited = editList(text, old, value, names ? reducerOf(names) : identifyHour);
    // With nothing below it, `sweep_hours:` could as well mean every hour as none.
    const needsBrackets = !names && !isWritten(pairOf(rootOf(edited), key)?.value);
    return needsBrackets ? replaceSpan(edited, [afterColon, afterColon], ' []') : edited;
  }
  if (isWritten(old) && (map.flow || (isScalar(old) && !Array.isArray(value)))) {
    return replaceSpan(text, spanOf(text, old), inline(value));
  }
  const indentation = indentationAt(text, start);
  const written = map.flow ? ` ${inline(value)}` : afterKey(text, key, value, indentation);
  if (!isWritten(old)) {
    const at = written.startsWith('\n') ? endOfSection(text, pair) : afterColon;
    return replaceSpan(text, [at, at], written);
  }
  // A value of the wrong kind was never shown in the editor, so it is kept to be read.
  const lines: Span = [lineStart(text, start), lineEnd(text, end)];
  const kept = text
    .slice(...lines)
    .split('\n')
    .map(commentOut)
    .join('\n');
  return replaceSpan(text, lines, `${kept}\n${indentation}${key}:${written}`);
}

function removePair(text: string, map: YAMLMap, pair: Pair): string {
  const [start, end] = pairSpan(text, pair);
  if (map.flow) {
    const comma = /^((?:\s|#.*\n)*), */.exec(text.slice(end));
    return replaceSpan(text, [start, end + (comma?.[0].length ?? 0)], comma?.[1] ?? '');
  }
  const span: Span = [lineStart(text, start), lineEnd(text, end) + 1];
  const lines = text.slice(...span);
  const above = span[0] > 0 ? text.slice(lineStart(text, span[0] - 1), span[0]) : '';
  // A key that had comments stays as one, so that they do not pass to its neighbour.
  const hasComment = isComment(above) || lines.includes('#');
  return replaceSpan(text, span, hasComment ? lines.split('\n').map(commentOut).join('\n') : '');
}
