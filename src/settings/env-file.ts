import { isUtf8 } from 'node:buffer';
import { parse } from 'dotenv';
import { decodeText } from '../config/decode.ts';
import type { Environment, Remarks } from './review.ts';
import { isOff, isVariable, SAFETY_SWITCHES } from './variables.ts';

/** A line of the file, or the several lines of one quoted value. */
export interface Entry {
  /** Counted from 1. */
  line: number;
  /** With plain spaces, and no invisible characters. */
  text: string;
  /** As the operator wrote it. */
  written: string;
  /** Absent for a blank line, a comment and a line that cannot be read. */
  name: string | undefined;
  value: string;
}

const ASSIGNMENT = /^\s*(?:export\s+)?([\w.-]+)(?:\s*=|:\s)[ \t]*(.*)/s;
const NO_SETTING = /^\s*(#|$)/;

/**
 * dotenv passes over what it cannot read and tells no line numbers, so it is given one entry at a
 * time. That way no line can swallow the next, and none is dropped unseen.
 */
export function splitEntries(bytes: Buffer): Entry[] {
  const lines = decodeText(bytes).split('\n');
  const writtenLines = isPlainUtf8(bytes) ? bytes.toString().split(/\r\n?|\n/) : lines;
  const entries: Entry[] = [];
  for (let start = 0, end = 0; start < lines.length; start = end) {
    end = endOfEntry(lines, start);
    const text = lines.slice(start, end).join('\n');
    const written = writtenLines.slice(start, end).join('\n');
    const name = nameIn(text);
    // Decoding mends pasted spaces, which in a secret would make another secret.
    const source = name?.match(/_(SECRET|TOKEN)$/) ? written.replace(/^[^=:]*/, name) : text;
    const [value = ''] = name ? Object.values(parse(source)) : [];
    entries.push({ line: start + 1, text, written, name, value });
  }
  return entries;
}

/** The settings in a `.env` file, with a remark on each line that cannot be read. */
export function readEnvFile(bytes: Buffer): Remarks & { values: Environment } {
  const remarks: Remarks = { problems: [], warnings: [] };
  const values = new Map<string, string>();
  for (const { line, text, name, value } of splitEntries(bytes)) {
    if (NO_SETTING.test(text)) continue;
    // `>>` glues a setting to a last line that has no end, and may write it in another encoding.
    if (name && !/GITPINS_\w+=|\0/.test(value)) {
      if (!value.trim()) continue;
      const earlier = values.get(name) ?? value;
      if (SAFETY_SWITCHES.includes(name) && earlier !== value && !isOff(earlier)) {
        remarks.problems.push(`.env, line ${line}: ${name} has another value above. Keep one.`);
      }
      values.set(name, value);
      continue;
    }
    // A line that is, or in UTF-16 may be, one of ours could have been meant to stop all writes.
    const isGrave = /gitpin/i.test(text) || bytes.includes(0);
    (isGrave ? remarks.problems : remarks.warnings).push(
      `.env, line ${line}: this is not a setting. Write one NAME=value a line, in UTF-8, and quote a value of several lines.`,
    );
  }
  return { ...remarks, values: Object.fromEntries(values) };
}

function nameIn(text: string): string | undefined {
  return ASSIGNMENT.exec(text)?.[1];
}

function endOfEntry(lines: string[], start: number): number {
  const value = ASSIGNMENT.exec(lines[start] ?? '')?.[2] ?? '';
  const quote = /^["'`]/.exec(value)?.[0];
  if (!quote || value.includes(quote, 1)) return start + 1;
  for (const [offset, line] of lines.slice(start + 1).entries()) {
    // The quote was never closed, and this is the next setting.
    if (isVariable(nameIn(line) ?? '') || /^\W*gitpin/i.test(line)) break;
    if (line.includes(quote)) return start + offset + 2;
  }
  return start + 1;
}

function isPlainUtf8(bytes: Buffer): boolean {
  return isUtf8(bytes) && !bytes.includes(0);
}
