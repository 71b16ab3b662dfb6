import { isScalar, type YAMLSeq } from 'yaml';
import { attachNotes } from './notes.ts';
import { type EntryRow, isEntry, linesOf, type Row, rearrange } from './rows.ts';
import {
  indentationAt,
  isWritten,
  lineEnd,
  lineStart,
  replaceSpan,
  type Span,
  spanOf,
} from './source.ts';

/** What an entry's text stands for, or undefined if it is not valid. */
export type Identify = (text: string) => string | undefined;

interface ListText {
  span: Span;
  /** What follows `[` on its line. */
  opening: string;
  rows: Row[];
  /** What comes before `]` on its line, unless an entry does. */
  closing: string | undefined;
  endsWithComma: boolean;
}

// Our parser needs no quotes around `007`, `null` or `*-history`, but other tools would misread them.
export function sourceOf(value: string | number | boolean): string {
  const isPlain = /^(?!(null|true|false)$)[a-z][\w./-]*$/i.test(`${value}`);
  return isPlain ? `${value}` : JSON.stringify(value);
}

/** The text with `values` as the list's entries. Those that it already has keep their spelling. */
export function editList(
  text: string,
  list: YAMLSeq,
  values: readonly (string | number)[],
  identify: Identify,
): string {
  const written = readList(text, list, identify);
  const entries = written.rows.filter(isEntry);
  const lead = entries[0]?.lead.replace(/-\s*(#.*)?\n.*/s, '- ') ?? newLead(text, list);
  const wanted = values.map((value): EntryRow => {
    const id = `${value}`.toLowerCase();
    const added = { id, note: [], lead, source: sourceOf(value), trail: '' };
    return entries.find((entry) => entry.id === id) ?? added;
  });
  const rows = rearrange(written.rows, wanted);
  const before = text.slice(...written.span);
  if (!list.flow)
    return replaceSpan(
      text,
      written.span,
      rows
        .flatMap(linesOf)
        .map((line) => `${line}\n`)
        .join(''),
    );
  const after = before.includes('\n') ? onManyLines({ ...written, rows }) : onOneLine(before, rows);
  return replaceSpan(text, written.span, after);
}

/** Where a list with dashes begins, counting the note on its first entry. */
export function startOfList(text: string, list: YAMLSeq, identify: Identify): number {
  const { span, rows } = readList(text, list, identify);
  const headings = rows.slice(0, rows.findIndex(isEntry)).flatMap(linesOf);
  const kept = headings.findIndex((line) => line.trimStart().startsWith('-'));
  return headings
    .slice(0, kept < 0 ? undefined : kept)
    .reduce((at, line) => at + line.length + 1, span[0]);
}

function newLead(text: string, list: YAMLSeq): string {
  return indentationAt(text, spanOf(text, list)[0]) + (list.flow ? '  ' : '- ');
}

function readList(text: string, list: YAMLSeq, identify: Identify): ListText {
  const span = innerSpan(text, list);
  const items = list.items.filter(isWritten);
  const bounds = [span[0], ...items.flatMap((item) => spanOf(text, item)), span[1]];
  const gapBefore = (index: number): string => text.slice(bounds[index * 2], bounds[index * 2 + 1]);
  // Commas belong to no entry. They are taken out here, and put back when the list is written.
  const linesBefore = (index: number): string[] =>
    gapBefore(index)
      .split('\n')
      .map((line) => (list.flow ? line.replace(/^([^#,]*),/, '$1') : line));

  const rows: Row[] = [];
  for (const [index, item] of items.entries()) {
    const lines = linesBefore(index).slice(index > 0 || list.flow ? 1 : 0);
    const dash = list.flow ? -1 : lines.findLastIndex((line) => /^\s*-/.test(line));
    const lead =
      lines.splice(dash).join('\n') || (rows.findLast(isEntry)?.lead ?? newLead(text, list));
    const source = text.slice(...spanOf(text, item));
    const [rest = ''] = linesBefore(index + 1);
    const value = isScalar(item) && (item.type === 'PLAIN' ? source : `${item.value}`);
    const id = value ? identify(value.trim())?.toLowerCase() : undefined;
    rows.push(...lines, { id, note: [], lead, source, trail: rest.trim() ? rest : '' });
  }
  const last = linesBefore(items.length).slice(items.length > 0 || list.flow ? 1 : 0);
  const closing = last.pop();
  return {
    span,
    opening: (linesBefore(0)[0] ?? '').trimEnd(),
    rows: attachNotes([...rows, ...last]),
    closing,
    endsWithComma: /^[^#\n]*,/m.test(gapBefore(items.length)),
  };
}

/** What lies between the brackets or, with dashes, whole lines from the comments above the first. */
function innerSpan(text: string, list: YAMLSeq): Span {
  const [start, end] = spanOf(text, list);
  if (list.flow) return [start + 1, end - 1];
  let first = lineStart(text, start);
  while (first > 0 && /^\s*(#|$)/.test(text.slice(lineStart(text, first - 1), first - 1))) {
    first = lineStart(text, first - 1);
  }
  return [first, lineEnd(text, end) + 1];
}

function onOneLine(before: string, rows: readonly Row[]): string {
  const sources = rows.filter(isEntry).map(({ source }) => source);
  const padding = sources.length > 0 && before.trim() && before.startsWith(' ') ? ' ' : '';
  return padding + sources.join(', ') + padding;
}

function onManyLines({ opening, rows, closing, endsWithComma }: ListText): string {
  const last = endsWithComma ? undefined : rows.findLast(isEntry);
  const withCommas = rows.map((row) =>
    isEntry(row) && row !== last ? { ...row, source: `${row.source},` } : row,
  );
  const inner = [opening, ...withCommas.flatMap(linesOf)].join('\n');
  return closing === undefined && !inner.includes('#', lineStart(inner, inner.length))
    ? inner
    : `${inner}\n${closing ?? '  '}`;
}
