import { decodeLines } from '../decode.ts';
import { type Draft, readDraft } from '../draft.ts';
import { changedKeys, sameDraft } from '../draft-changes.ts';
import { MAX_CONFIG_BYTES } from '../limits.ts';
import { blocksEditing, isError } from '../problem.ts';
import { setKey } from './keys.ts';

export type Edited = { text: string } | { refusal: 'too-large' | 'uneditable' | 'invalid-config' };

const HEADING = '# The order of your repositories, top first. gitpins keeps it.\n\n';

/**
 * The file's text with the draft written into it. Only the keys that differ are touched, so
 * comments, spelling, spacing and even mistakes elsewhere stay as they are. So does a key that the
 * draft lacks.
 */
export function applyDraft(original: Uint8Array | undefined, changes: Partial<Draft>): Edited {
  if (original && original.length > MAX_CONFIG_BYTES) return { refusal: 'too-large' };
  const before = readDraft(original);
  if (before.problems.some(blocksEditing)) return { refusal: 'uneditable' };
  const draft = { ...before.draft, ...changes };

  let text = original ? decodeLines(original) : HEADING;
  if (text !== '' && !text.endsWith('\n')) text += '\n';
  for (const key of changedKeys(before.draft, draft)) text = setKey(text, key, draft[key]);
  if (original?.includes('\r'.charCodeAt(0))) text = text.replaceAll('\n', '\r\n');

  const bytes = Buffer.from(text);
  if (bytes.length > MAX_CONFIG_BYTES) return { refusal: 'too-large' };
  const after = readDraft(bytes);
  if (after.problems.some(blocksEditing)) return { refusal: 'uneditable' };
  const known = new Set(before.problems.map(({ code }) => code));
  const hasNewError = after.problems.some((each) => isError(each) && !known.has(each.code));
  if (hasNewError || hasRepeats(draft.order)) return { refusal: 'invalid-config' };
  return sameDraft(after.draft, draft) ? { text } : { refusal: 'uneditable' };
}

function hasRepeats(names: readonly string[]): boolean {
  return new Set(names.map((name) => name.toLowerCase())).size < names.length;
}
