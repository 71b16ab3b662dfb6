import { parseConfig } from '../config/parse.ts';
import type { Config } from '../config/schema.ts';
import { isLongIdle } from '../plan/idle.ts';
import { orderAfter, planOrder } from '../plan/order-plan.ts';
import type { Repository } from '../plan/repository.ts';
import { scheduleTouches } from '../plan/write-budget.ts';
import { type ConfigFile, findOutranked } from '../reconcile/find-config.ts';
import { readProfile } from '../reconcile/read-profile.ts';
import { countOf } from '../report/plural.ts';
import { SECOND } from '../time/units.ts';
import type { AccountAccess } from './account-access.ts';
import { CommandError } from './command-error.ts';
import {
  announcingConfig,
  invalidConfigAdvice,
  noConfigAdvice,
  notesOnConfig,
  placeOf,
} from './config-notes.ts';
import { aboveNote, fillNote, skippedPins, WHAT_A_TOUCH_IS, warningsOn } from './pin-notes.ts';
import { columns, type Terminal } from './terminal.ts';

const ROWS_BELOW_PINS = 2;

/** Shows what `repair` would do. It only reads. */
export async function plan(
  access: AccountAccess,
  terminal: Terminal,
  { json }: { json?: boolean },
): Promise<void> {
  const { forge, names } = access;
  const { file, config } = await requireConfig(announcingConfig(access, terminal, json), terminal);
  const profile = await readProfile(forge, config);
  const now = forge.now();
  const planned = planOrder(profile, config.ignore, [], { now });
  const automatic = planOrder(profile, config.ignore, [], { now, allowAbove: config.allow_above });
  const { pins, listed, placed, touch } = planned;
  const costs = touch.map(() => forge.touchCost({ kind: config.touch, wasTouchedBefore: false }));
  const seconds = Math.ceil(scheduleTouches([], costs, 0, 0).endsAt / SECOND);
  const writes = costs.reduce((sum, cost) => sum + cost, 0);
  const rowCount = placed.length + ROWS_BELOW_PINS;

  const nameOf = (each: Repository): string => names.repository(each, pins);
  const current = listed.slice(0, rowCount).map(nameOf);
  const order = touch.map(nameOf);
  const idle = placed
    .filter((each) => !each.isArchived && isLongIdle(each, now))
    .map((each) => ({
      name: nameOf(each),
      since: new Date(each.pushedAt).toISOString().slice(0, 10),
    }));
  const restraints = restraintsOn(config, access);

  if (json) {
    terminal.note(...restraints);
    terminal.printJson({
      account: forge.account,
      file: placeOf(file, names),
      current,
      wanted: placed.map(nameOf),
      touch: order,
      skipped: skippedPins(pins, access),
      idle,
      unfilled: planned.unfilled?.en ?? null,
      writes,
      seconds,
    });
    return;
  }

  const rows = orderAfter(planned)
    .slice(0, rowCount)
    .map((after, index) => [
      `${index + 1}`,
      current[index] ?? '',
      nameOf(after),
      touch.includes(after) ? 'touch' : '',
    ]);
  const [heading = '', ...lines] = columns([['#', 'Now', 'Wanted', ''], ...rows]);
  const cost = `${countOf(touch.length, 'touch', 'touches')}, ${countOf(writes, 'write')}, about ${seconds} s`;
  if (lines.length > 0) terminal.print(terminal.paint('bold', heading), ...lines, '');
  terminal.print(...fillNote(config, pins));
  terminal.printWarnings([
    ...warningsOn(access, config, planned),
    ...idle.map(({ name, since }) => `${name} has been idle since ${since}, and will look alive.`),
  ]);
  if (touch.length === 0) terminal.print('There is nothing to touch.');
  else terminal.print(WHAT_A_TOUCH_IS, `Would touch ${order.join(', ')}: ${cost}.`);
  terminal.print(...aboveNote(automatic, names));
  terminal.printWarnings(restraints);
}

/** Why a repair would not carry the plan out. */
function restraintsOn(config: Config, { isDryRun }: AccountAccess): string[] {
  return [
    !config.enabled && 'The config says enabled: false, so a repair would do nothing.',
    config.dry_run && 'The config says dry_run: true, so a repair would only report.',
    isDryRun && 'GITPINS_DRY_RUN is set, so a repair would only report.',
  ].filter((line) => line !== false);
}

async function requireConfig(
  { forge, findConfig, names }: AccountAccess,
  terminal: Terminal,
): Promise<{ file: ConfigFile; config: Config }> {
  const search = await findConfig();
  const { file } = search;
  const parsed = file && parseConfig(file.bytes);
  const outranked = file ? await findOutranked(forge, file) : [];
  terminal.note(...notesOnConfig(names, search, outranked, parsed?.problems ?? []));
  if (!file) throw new CommandError(noConfigAdvice(forge, search));
  if (!parsed?.config) throw new CommandError(invalidConfigAdvice(names.file(file)));
  return { file, config: parsed.config };
}
