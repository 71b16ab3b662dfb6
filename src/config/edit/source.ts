import {
  isMap,
  isNode,
  isScalar,
  type Node,
  type Pair,
  type ParsedNode,
  parseAllDocuments,
} from 'yaml';
import { plainSpaces } from '../decode.ts';
import { canonicalKey } from '../keys.ts';
import { maskStars, scanLines } from '../yaml-tree.ts';

// Where things are in a file's text. js-yaml, which judges the file, does not say where a list ends.

export type Span = [start: number, end: number];

/** Undefined where the file holds only comments. */
export function rootOf(text: string): Node | undefined {
  // What our parser forgives is masked, character for character, so that offsets stay true.
  const masked = maskStars(joinBrackets(plainSpaces(text)).replaceAll('\t', ' ')).replace(
    /^ *```.*/gm,
    (fence) => '#'.repeat(fence.length),
  );
  return parseAllDocuments(masked, { schema: 'failsafe', uniqueKeys: false })
    .map(({ contents }) => contents)
    .find(isWritten);
}

/** On one line, what is within brackets may be indented in any way. */
function joinBrackets(text: string): string {
  const lines = scanLines(text);
  return lines
    .map(({ line, code }, index) =>
      lines[index + 1]?.isBracketed ? code.padEnd(line.length + 1) : `${line}\n`,
    )
    .join('')
    .slice(0, -1);
}

export function isWritten(node: unknown): node is ParsedNode {
  return isNode(node) && !(isScalar(node) && node.source === '' && node.type === 'PLAIN');
}

export function pairOf(root: Node | undefined, key: string): Pair | undefined {
  if (!isMap(root)) return undefined;
  return root.items.find((pair) => canonicalKey(String(pair.key)) === key);
}

/** A value, without the line end or the comments that follow it. */
export function spanOf(text: string, node: unknown): Span {
  const [start = 0, end = 0] = (isNode(node) && node.range) || [];
  const last = isNode(node) && 'items' in node && !node.flow && node.items.at(-1);
  if (!last) return [start, start + text.slice(start, end).trimEnd().length];
  return [start, (isNode(last) ? spanOf(text, last) : pairSpan(text, last as Pair))[1]];
}

export function pairSpan(text: string, { key, value }: Pair): Span {
  const [start, keyEnd] = spanOf(text, key);
  if (isWritten(value)) return [start, spanOf(text, value)[1]];
  return [start, keyEnd + (/^ *:/.exec(text.slice(keyEnd))?.[0].length ?? 0)];
}

export function lineStart(text: string, offset: number): number {
  return text.slice(0, offset).lastIndexOf('\n') + 1;
}

/** The offset of the line's `\n`. The text under edit always ends with one. */
export function lineEnd(text: string, offset: number): number {
  return text.indexOf('\n', offset);
}

export function indentationAt(text: string, offset: number): string {
  return /^[^\S\n]*/.exec(text.slice(lineStart(text, offset)))?.[0] ?? '';
}

export function replaceSpan(text: string, [start, end]: Span, replacement: string): string {
  return text.slice(0, start) + replacement + text.slice(end);
}

export function isComment(line: string): boolean {
  return line.trimStart().startsWith('#');
}

export function commentOut(line: string): string {
  return isComment(line) ? line : line.replace(/\S/, '# $&');
}
