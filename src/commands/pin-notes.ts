import { FILLS } from '../config/fills.ts';
import { quote } from '../config/problem.ts';
import type { Config } from '../config/schema.ts';
import { viewerOf } from '../github/user/accounts.ts';
import type { OrderPlan } from '../plan/order-plan.ts';
import type { Pin } from '../plan/pins.ts';
import type { SkipReason } from '../plan/skip-reasons.ts';
import { explainPin, explainSkip } from '../report/explain-pins.ts';
import type { LogNames } from '../report/names.ts';
import type { AccountAccess } from './account-access.ts';
import { nameToken, type Token } from './token.ts';

export const WHAT_A_TOUCH_IS =
  'A touch moves a repository to the top, and replaces its "Updated" date for good.';

export const FOUND_NOTHING = '`fill` found nothing.';

export interface SkippedPin {
  name: string;
  reason: SkipReason;
  message: string;
}

export function skippedPins(pins: readonly Pin[], { token }: AccountAccess): SkippedPin[] {
  return pins.flatMap((pin) => {
    const message = nameToken(explainPin(pin, 'token'), token);
    return pin.skipped ? { name: pin.entry, reason: pin.skipped, message } : [];
  });
}

/** A line for each pin that is skipped or renamed. */
export function pinNotes(pins: readonly Pin[], token?: Token): string[] {
  return pins.flatMap((pin) => {
    const message = nameToken(explainPin(pin, 'token'), token);
    return message ? `${pin.skipped ? 'Skipped ' : ''}${pin.entry}: ${message}` : [];
  });
}

/** Where `include_private` asks for an order that the token is known not to see. */
export function blindSpotOf(
  { forge, holder }: AccountAccess,
  config: Config | null,
): { cause: string; fix: string } | undefined {
  if (!config?.include_private || !holder) return undefined;
  const { account, accountType } = forge;
  const isStranger = accountType === 'User' && viewerOf(holder, account) === 'other';
  if (!isStranger && (holder.scopes?.includes('repo') ?? true)) return undefined;
  const cause = `The token cannot list ${account}'s private repositories, so one may stand on top.`;
  const fix = isStranger ? `Use a token of ${account}'s` : 'Give it the scope repo';
  return { cause, fix: `${fix}, or remove \`include_private\`.` };
}

/** All that a plan or a repair has to warn of. */
export function warningsOn(
  access: AccountAccess,
  config: Config | null,
  plan: OrderPlan | undefined,
): string[] {
  const { pins = [], ahead = [], unfilled } = plan ?? {};
  const blindSpot = blindSpotOf(access, config);
  return [
    ...pinNotes(pins, access.token),
    ...ahead.map((each) => `${access.names.repository(each)}: ${explainSkip('future', 'token')}`),
    unfilled && `${FOUND_NOTHING} ${unfilled.en}`,
    blindSpot && nameToken(`${blindSpot.cause} ${blindSpot.fix}`, access.token),
  ].filter((line) => line !== undefined);
}

/** The pins that the file does not name, which are all public. Empty if there are none. */
export function fillNote(config: Config | null, pins: readonly Pin[]): string[] {
  const names = pins.filter(({ isFilled }) => isFilled).map(({ entry }) => quote(entry));
  if (!config?.fill || names.length === 0) return [];
  return [`Chosen ${FILLS[config.fill].how.en}: ${names.join(', ')}.`];
}

/** Those that stand above the pins by permission. Empty if there are none. */
export function aboveNote({ above, pins }: OrderPlan, log: LogNames): string[] {
  const names = above.map((each) => quote(log.repository(each, pins))).join(', ');
  return names ? [`\`allow_above\` lets ${names} stay on top until you ask for a repair.`] : [];
}
