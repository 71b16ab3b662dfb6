import { type Merged, mergeDrafts, pickKeys } from '../../config/draft-changes.ts';
import { MAX_PINS } from '../../config/limits.ts';
import { lacksTop } from '../../config/top.ts';
import type { Draft } from '../replies.ts';

/** As many pins as fit on a profile's first screen. */
export const FIRST_SCREEN = 6;

/** Unsaved changes: a draft, and what the file said when it was begun. */
export interface Edit {
  base: Partial<Draft>;
  draft: Draft;
}

/** The user's changes, laid over the file as it is now. */
export function applyEdit(edit: Edit | null, file: Draft): Merged {
  return edit ? mergeDrafts(edit.base, edit.draft, file) : { draft: file, conflicts: [] };
}

/** The edit with more changes, begun afresh from the file. A conflict stays until it is decided. */
export function extendEdit(edit: Edit | null, file: Draft, changes: Partial<Draft>): Edit {
  const { draft, conflicts } = applyEdit(edit, file);
  return {
    base: { ...file, ...pickKeys(edit?.base ?? {}, conflicts) },
    draft: { ...draft, ...changes },
  };
}

/** `fill` needs a `top`. It is supplied here and never kept in the edit, so it goes when `fill` does. */
export function withTopForFill(draft: Draft, file: Draft): Draft {
  if (!lacksTop(draft) || lacksTop(file)) return draft;
  return { ...draft, top: Math.min(MAX_PINS, Math.max(FIRST_SCREEN, draft.order.length)) };
}
