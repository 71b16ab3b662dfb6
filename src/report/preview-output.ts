import type { Problem } from '../config/problem.ts';
import type { Config } from '../config/schema.ts';
import { isLongIdle } from '../plan/idle.ts';
import { type OrderPlan, orderAfter } from '../plan/order-plan.ts';
import type { Repository } from '../plan/repository.ts';
import type { CheckOutput } from './check-run.ts';
import { HEAD_TAG_FORBIDDEN } from './explain-files.ts';
import { document, literal, table } from './markdown.ts';
import { createNamer } from './names.ts';
import { countOf } from './plural.ts';
import {
  namesOf,
  otherTroubles,
  pinsSection,
  problemsSection,
  WHAT_A_TOUCH_IS,
} from './sections.ts';
import { invalidTitle } from './status-output.ts';

/** Why merging the file could have another result than the one shown. */
const CAVEATS = {
  outranked:
    'A config file in another repository of this account wins over this one, which is ignored.',
  'head-tag': `${HEAD_TAG_FORBIDDEN.cause} ${HEAD_TAG_FORBIDDEN.fix}`,
  paused: 'With `enabled: false`, none of this will happen.',
  'dry-run': 'With `dry_run: true`, this will only be reported.',
  private: 'A preview leaves out private repositories, but for those that are already pinned.',
};
export type Caveat = keyof typeof CAVEATS;

export interface PreviewInput {
  problems: readonly Problem[];
  /** Both are absent for an invalid file. */
  config: Config | null;
  plan: OrderPlan | undefined;
  caveats: readonly Caveat[];
  now: number;
}

const LEAD = 'This is a preview. Nothing is applied until the file is on the default branch.';
const ROWS_BELOW_PINS = 2;

export function previewOutput({ problems, config, plan, caveats, now }: PreviewInput): CheckOutput {
  const notes = caveats.map((caveat) => CAVEATS[caveat]);
  if (!plan || !config) {
    const summary = document(LEAD, ...notes, problemsSection(problems));
    return {
      conclusion: 'failure',
      title: `Preview: ${invalidTitle(problems)}`,
      summary,
      text: '',
    };
  }
  const { pins, listed, touch, placed } = plan;
  const name = createNamer(plan);
  function cell(repository: Repository | undefined): string {
    const shown = repository && name(repository.id);
    return shown ? literal(shown) : repository ? 'another repository' : '';
  }
  function idleWarning(pin: Repository): string {
    const date = new Date(pin.pushedAt).toISOString().slice(0, 10);
    return `${cell(pin)} has had no push since ${date}. It will look alive, and that date cannot be restored.`;
  }
  const rows = orderAfter(plan)
    .slice(0, placed.length + ROWS_BELOW_PINS)
    .map((after, index) => [`${index + 1}`, cell(listed[index]), cell(after)]);
  const cost = countOf(touch.length, 'touch', 'touches');
  const touchedIds = touch.map(({ id }) => id);
  return {
    conclusion: plan.unfilled || pins.some(({ skipped }) => skipped) ? 'neutral' : 'success',
    title: `Preview: ${cost}`,
    summary: document(
      LEAD,
      ...notes,
      touch.length > 0
        ? `${WHAT_A_TOUCH_IS} This file would cost ${cost}, in this order: ${namesOf(touchedIds, name)}.`
        : placed.length > 0 && 'The profile already has this order.',
      ...touch.filter((pin) => isLongIdle(pin, now)).map(idleWarning),
      otherTroubles(plan),
      problemsSection(problems),
      `### Before and after\n\n${table(['Place', 'Before', 'After'], rows)}`,
      pinsSection(plan, config, []),
    ),
    text: '',
  };
}
