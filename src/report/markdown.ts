import { MAX_OUTPUT_BYTES } from './check-run.ts';

/** What can stand in a code span, in a table cell, and mean nothing to any renderer. */
const INERT = /^(?!.*(?:\/\/|www\.))[\w./: -]+$/;

/** Outside text, shown as it is: no link, mention, reference, HTML or table cell comes of it. */
export function literal(text: string): string {
  if (INERT.test(text)) return `\`${text}\``;
  // GitHub finds mentions and links after it has decoded entities; an invisible joiner parts them.
  const escaped = text.replace(/[^\p{L}\p{N} ]/gu, (character) => {
    const entity = `&#${/\s/.test(character) ? 32 : character.codePointAt(0)};`;
    return /[@#:.-]/.test(character) ? `&#8288;${entity}&#8288;` : entity;
  });
  return `<code>${escaped}</code>`;
}

/** One of our messages, whose outside text stands in backticks. */
export function message(text: string): string {
  return text.replace(/`([^`]*)`/g, (_match, quoted: string) => literal(quoted));
}

/** A column with nothing in it is left out. */
export function table(headings: readonly string[], rows: readonly (readonly string[])[]): string {
  const isUsed = (_cell: string, column: number): boolean => rows.some((row) => row[column]);
  const lines = [headings, headings.map(() => '---'), ...rows];
  return lines.map((cells) => `| ${cells.filter(isUsed).join(' | ')} |`).join('\n');
}

/** Joins the blocks that are not empty, cutting whole lines off the end if GitHub would refuse it. */
export function document(...blocks: (string | false | null | undefined)[]): string {
  const text = blocks.filter(Boolean).join('\n\n');
  if (Buffer.byteLength(text) <= MAX_OUTPUT_BYTES) return text;
  const kept = Buffer.from(text).toString('utf8', 0, MAX_OUTPUT_BYTES - 100);
  return `${kept.slice(0, kept.lastIndexOf('\n'))}\n\nThe rest does not fit here.`;
}
