import type { Draft } from '../config/draft.ts';
import { changedKeys, type DraftKey } from '../config/draft-changes.ts';
import { sameName } from '../config/location.ts';

const LONGEST_SUBJECT = 72;
const NAMES_SHOWN = 3;

/** Says what a save changes: in the subject if it fits, and otherwise in the body. */
export function commitMessage(before: Draft, after: Draft): string {
  // `top` comes last, since choosing a fill can set it unasked.
  const keys = changedKeys(before, after).sort((a, b) => Number(a === 'top') - Number(b === 'top'));
  const changes = keys.flatMap((key) => describe(key, before, after));
  const [first] = changes;
  const whole = changes.join('; ');
  if (first && whole.length <= LONGEST_SUBJECT) return capitalized(whole);
  const counted = `${first}, and more`;
  const subject =
    first && counted.length <= LONGEST_SUBJECT ? counted : 'update the gitpins config';
  return `${capitalized(subject)}\n\n${changes.map((each) => `- ${each}\n`).join('')}`.trim();
}

function describe(key: DraftKey, before: Draft, after: Draft): string[] {
  if (key === 'order') {
    const stayed = (a: Draft, b: Draft): string =>
      without(a.order, without(a.order, b.order)).join();
    const isReordered = !sameName(stayed(before, after), stayed(after, before));
    const moves = isReordered ? ['reorder the pins'] : [];
    return [...listChanges('pin', 'unpin', before.order, after.order), ...moves];
  }
  if (key === 'ignore') return listChanges('ignore', 'stop ignoring', before[key], after[key]);
  if (key === 'exclude') return listChanges('exclude', 'stop excluding', before[key], after[key]);
  if (key === 'enabled') return [after.enabled ? 'resume gitpins' : 'pause gitpins'];
  const value = after[key];
  if (value === null) return [`remove ${key}`];
  return [`set ${key} to ${Array.isArray(value) ? `[${value.join(', ')}]` : value}`];
}

function listChanges(add: string, remove: string, before: string[], after: string[]): string[] {
  return [...naming(add, without(after, before)), ...naming(remove, without(before, after))];
}

function naming(verb: string, names: string[]): string[] {
  const rest = names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : '';
  return names.length > 0 ? [`${verb} ${names.slice(0, NAMES_SHOWN).join(', ')}${rest}`] : [];
}

function without(names: string[], others: string[]): string[] {
  return names.filter((name) => !others.some((other) => sameName(name, other)));
}

function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
