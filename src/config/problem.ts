import { distance } from 'fastest-levenshtein';
import { ENGLISH, type ProblemCode, type ProblemValues, wordProblem } from './problem-wording.ts';

export interface Problem {
  severity: 'error' | 'warning';
  /** Counted from 1. */
  line: number;
  /** The cause, then the fix. Text from the file appears only through `quote`. */
  message: string;
}

/** A problem with what its message was made from, so that it can be said in another language. */
export interface CodedProblem extends Problem {
  code: ProblemCode;
  values: ProblemValues[ProblemCode];
}

const WARNINGS: readonly ProblemCode[] = ['repeated-entry', 'needs-fill', 'head-tag'];
const LONGEST_QUOTE = 100;

export function problemAt<Code extends ProblemCode>(
  line: number,
  code: Code,
  values: ProblemValues[Code],
): CodedProblem {
  const severity = WARNINGS.includes(code) ? 'warning' : 'error';
  return { severity, line, message: wordProblem(ENGLISH, { code, values }), code, values };
}

export function isError({ severity }: Problem): boolean {
  return severity === 'error';
}

/** With these it cannot be told what a change to the file would do. */
export function blocksEditing({ code }: CodedProblem): boolean {
  return code === 'too-large' || code === 'syntax' || code === 'newer-format';
}

/** Marks outside text in a message: one short line in backticks, with nothing a terminal obeys. */
export function quote(text: string): string {
  const characters = [...text.replaceAll('`', "'").replace(/[\p{C}\p{Zl}\p{Zp}]/gu, ' ')];
  const ellipsis = characters.length > LONGEST_QUOTE ? '…' : '';
  return `\`${characters.slice(0, LONGEST_QUOTE).join('')}${ellipsis}\``;
}

/** The candidate that `word` is most likely a misspelling of, if any is close. */
export function nearest(word: string, candidates: readonly string[]): string | undefined {
  let best: string | undefined;
  let bestDistance = Math.max(2, Math.floor(word.length / 3)) + 1;
  for (const candidate of candidates) {
    const edits = distance(word.toLowerCase(), candidate.toLowerCase());
    if (edits < bestDistance && edits < candidate.length) [best, bestDistance] = [candidate, edits];
  }
  return best;
}
