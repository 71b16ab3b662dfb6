import type { Outcome } from '../../plan/ending.ts';
import type { OrderPlan } from '../../plan/order-plan.ts';
import type { RunReport } from '../../reconcile/repair-log.ts';
import { document, literal, message, table } from '../../report/markdown.ts';
import { createNamer } from '../../report/names.ts';
import { namesOf, problemsSection } from '../../report/sections.ts';
import { invalidTitle } from '../../report/status-output.ts';
import type { AccountAccess } from '../account-access.ts';
import { notesOnConfig } from '../config-notes.ts';
import { aboveNote, FOUND_NOTHING, fillNote, skippedPins, WHAT_A_TOUCH_IS } from '../pin-notes.ts';

export interface FinishedRun {
  access: AccountAccess;
  report: RunReport;
}

/** The job summary, which anyone who can see the repository can read. */
export function summaryOf(outcome: Outcome, sentence: string, run?: FinishedRun): string {
  const heading = `## gitpins: ${outcome}`;
  if (!run) return document(heading, literal(sentence));
  const { access, report } = run;
  const { plan, state, problems } = report;
  return document(
    heading,
    outcome === 'invalid-config' ? `${invalidTitle(problems)}.` : literal(sentence),
    ...notesOnConfig(access.names, report, state.outranked).map(message),
    plan?.unfilled && message(`${FOUND_NOTHING} ${plan.unfilled.en}`),
    problemsSection(problems),
    plan && orderSection(plan, report),
    ...(plan ? aboveNote(plan, access.names) : []).map(message),
    ...fillNote(report.config, plan?.pins ?? []).map(message),
    plan && skippedSection(plan, access),
  );
}

function orderSection(plan: OrderPlan, { touched }: RunReport): string {
  if (plan.placed.length === 0) return '';
  const name = createNamer(plan);
  const rows = plan.placed.map(({ id }, index) => {
    const states = [
      [plan.touch, 'to touch'],
      [touched, 'touched'],
      [plan.above, 'on top by permission'],
    ] as const;
    const state = states.find(([those]) => those.some((each) => each.id === id))?.[1] ?? 'in place';
    return [`${index + 1}`, namesOf([id], name), state];
  });
  const heading = plan.touch.length > 0 ? 'Wanted order' : 'Order';
  const gloss = plan.touch.length + touched.length > 0 && WHAT_A_TOUCH_IS;
  return document(`### ${heading}`, table(['Place', 'Repository', 'State'], rows), gloss);
}

function skippedSection({ pins }: OrderPlan, access: AccountAccess): string {
  const rows = skippedPins(pins, access).map((pin) => [literal(pin.name), message(pin.message)]);
  return rows.length > 0 ? `### Skipped pins\n\n${table(['Repository', 'Why'], rows)}` : '';
}
