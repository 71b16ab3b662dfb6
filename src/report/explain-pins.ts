import { splitEntry } from '../config/entry.ts';
import { sameName } from '../config/location.ts';
import { quote } from '../config/problem.ts';
import { isRenamed, type Pin } from '../plan/pins.ts';
import { SKIP_REASONS, type SkipReason } from '../plan/skip-reasons.ts';
import { TOUCH_REF_NAME } from '../plan/touch-refs.ts';
import { publicName } from './names.ts';

/** Who is asking decides what "no access" takes to fix. */
export type Credential = 'app' | 'token';

const GRANT_ACCESS: Record<Credential, string> = {
  app: "grant the app access to it in the installation's settings",
  token: 'give the token write access to its contents',
};

/** What keeps an `on: delete` workflow from running for a touch. */
export const SILENCING_LINE = `if: github.event.ref != '${TOUCH_REF_NAME}'`;

export function explainSkip(reason: SkipReason, credential: Credential, meant?: string): string {
  // Anyone may read the app's check run, and different words would confirm a guessed private name.
  const { explanation } =
    SKIP_REASONS[reason === 'private' && credential === 'app' ? 'missing' : reason];
  return explanation
    .replace('{grant}', GRANT_ACCESS[credential])
    .replace('{spelling}', () => (meant ? `did you mean ${quote(meant)}?` : 'check the spelling.'));
}

/** What the user should know about a pin. It names no private repository that the file does not. */
export function explainPin(pin: Pin, credential: Credential): string {
  const notes = pin.skipped ? [explainSkip(pin.skipped, credential, pin.suggestion)] : [];
  if (pin.repository && isRenamed(pin) && !pin.isFilled) {
    const { owner } = pin.repository;
    const name = publicName(pin.repository);
    const hasSameOwner = sameName(splitEntry(pin.entry).owner ?? owner, owner);
    const to = name ? ` to ${quote(hasSameOwner ? name : `${owner}/${name}`)}` : '';
    notes.push(`It was renamed${to}. Update the file.`);
  }
  return notes.join(' ');
}
