import { DEFAULTS, type Settings } from './keys.ts';
import { inspectConfig } from './parse.ts';
import { type CodedProblem, isError } from './problem.ts';

/** A config as an editor holds it. A null `top` is one that is not written. */
export type Draft = Omit<Settings, 'version'>;

export const BLANK_DRAFT: Draft = asDraft(DEFAULTS);

/** The keys that can be used, whatever is wrong with the others. With no file, the defaults. */
export function readDraft(bytes: Uint8Array | undefined): {
  draft: Draft;
  problems: CodedProblem[];
} {
  if (!bytes) return { draft: BLANK_DRAFT, problems: [] };
  const { settings, problems } = inspectConfig(bytes);
  return { draft: asDraft(settings), problems };
}

/** Undefined for an invalid file. */
export function draftOf(bytes: Uint8Array): Draft | undefined {
  const { draft, problems } = readDraft(bytes);
  return problems.some(isError) ? undefined : draft;
}

function asDraft({ version: _, ...draft }: Settings): Draft {
  return draft;
}
