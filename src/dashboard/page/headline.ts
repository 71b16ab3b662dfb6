import type { OrderPlan } from '../../plan/order-plan.ts';
import type { Repository } from '../../plan/repository.ts';
import { isAllWell } from '../../plan/status.ts';
import type { AccountView } from '../replies.ts';
import { displacerIn } from './model.ts';
import { endOfPause, type Standing } from './standing.ts';
import type { Text } from './text/index.ts';
import type { LiveStatus } from './use-status.ts';

export interface Headline {
  tone: 'idle' | 'busy' | 'warn' | 'good';
  title: string;
  /** Why, and what comes next. */
  detail?: string | undefined;
  /** The repository that broke the order is one that the app does not hear from. */
  needsGrant?: boolean;
  progress?: { done: number; total: number };
}

type Of<Kind> = Standing & { kind: Kind };

/** The words for where an account stands. */
export function headlineOf(account: AccountView, status: LiveStatus, text: Text): Headline {
  const { t, ago } = text;
  const { standing } = status;
  switch (standing.kind) {
    case 'no-config':
      if (account.access === 'hidden') return { tone: 'idle', title: t('status.hidden') };
      return account.passedOver.length > 0
        ? { tone: 'warn', title: t('status.passedOver') }
        : { tone: 'idle', title: t('status.none') };
    case 'unknown':
      return {
        tone: 'idle',
        title: t(status.error || status.value ? 'status.unknown' : 'status.checking'),
      };
    case 'invalid':
      return { tone: 'warn', title: t('status.invalid') };
    case 'paused':
      return { tone: 'idle', title: t('status.paused') };
    case 'touch-forbidden':
      return { tone: 'warn', title: t('status.forbidden'), detail: t('status.forbidden.why') };
    case 'dry-run': {
      const detail = t('status.dryRun.why', { count: standing.touches });
      return { tone: 'idle', title: t('status.dryRun'), detail };
    }
    case 'queued':
      return { tone: 'busy', title: t('status.queued') };
    case 'repairing':
      return whileRepairing(standing, status, text);
    case 'stalled': {
      const detail = t('status.stalled.why', { time: ago(status.now() - standing.since) });
      return { tone: 'warn', title: t('status.stalled'), detail };
    }
    case 'waiting':
      return whileWaiting(standing, status.now(), text);
    case 'displaced':
      if (standing.isMethodFailing) {
        return { tone: 'warn', title: t('status.failing'), detail: t('status.failing.why') };
      }
      return whileDisplaced(standing, status, text);
    case 'blocked':
    case 'in-order':
      return withNothingToTouch(standing, account, status.plan, text);
  }
}

function whileDisplaced(
  { touches: count, missedAt }: { touches: number; missedAt?: number },
  { plan, value, isUnanswered, isHeardOf, now: clock }: LiveStatus,
  { t, ago, fromNow }: Text,
): Headline {
  const title = t('status.displaced', { count });
  if (isUnanswered) return { tone: 'warn', title, detail: t('status.notStarted') };
  const now = clock();
  const pushed = displacerIn(plan);
  const needsGrant = pushed?.isGranted === false;
  const sweepAt = value?.nextSweepAt;
  const sweep = sweepAt ? t('status.sweep', { wait: fromNow(sweepAt - now) }) : t('status.noSweep');
  const sentences = [
    pushed && t('status.pushed', { name: pushed.name, time: ago(now - pushed.pushedAt) }),
    needsGrant && t('status.unheard'),
    missedAt && t('status.missed', { time: ago(now - missedAt) }),
    isHeardOf ? t('status.imminent') : sweep,
  ];
  return { tone: 'warn', title, detail: sentences.filter(Boolean).join(' '), needsGrant };
}

function whileRepairing(
  standing: Of<'repairing'>,
  { plan, value, now: clock }: LiveStatus,
  { t, fromNow }: Text,
): Headline {
  const now = clock();
  // A repair announces a possible ref for each touch that it plans.
  const total = Math.max(value?.possibleRefs.length ?? 0, plan.touch.length);
  const progress = { done: total - plan.touch.length, total };
  const left = (standing.repair.schedule?.endsAt ?? now) - now;
  const end = fromNow(left);
  const resumesAt = endOfPause(standing, now);
  if (resumesAt) {
    const detail = t('status.limit.why', { wait: fromNow(resumesAt - now), end });
    return { tone: 'busy', title: t('status.limit', progress), detail, progress };
  }
  const detail = left > 0 ? t('status.repairing.end', { end }) : t('status.repairing.late');
  return { tone: 'busy', title: t('status.repairing', progress), detail, progress };
}

function whileWaiting(
  { cause, until }: Of<'waiting'>,
  now: number,
  { t, fromNow, dateTime }: Text,
): Headline {
  // A late touch is looked for all the while, and `until` is when that ends.
  if (cause === 'late')
    return { tone: 'idle', title: t('status.waiting.late'), detail: t('status.waiting.late.why') };
  const next =
    until > now
      ? t('status.next', { wait: fromNow(until - now), time: dateTime(until) })
      : t('status.due');
  const detail = `${t(`status.waiting.${cause}.why`)} ${next}`;
  return { tone: 'warn', title: t(`status.waiting.${cause}`), detail };
}

function withNothingToTouch(
  standing: Of<'in-order' | 'blocked'>,
  { draft, isServerDryRun }: AccountView,
  { above, ahead, unfilled }: OrderPlan,
  { t, language }: Text,
): Headline {
  const { placed, skipped } = standing;
  const listOf = (some: Repository[]): { names: string; count: number } => ({
    names: new Intl.ListFormat(language).format(some.map(({ name }) => name)),
    count: some.length,
  });
  if (isAllWell(standing)) {
    if (above.length > 0) {
      return {
        tone: 'good',
        title: t('status.above', listOf(above)),
        detail: t('status.above.why', listOf(above)),
      };
    }
    const detail = draft.dry_run || isServerDryRun ? t('status.dryRun.inOrder') : undefined;
    return { tone: 'good', title: t('status.inOrder'), detail };
  }
  if (skipped > 0) {
    const detail = placed > 0 ? t('status.stuck.rest', { count: placed }) : undefined;
    return { tone: 'warn', title: t('status.stuck', { count: skipped }), detail };
  }
  if (standing.hasRefLeft) return { tone: 'warn', title: t('status.refLeft') };
  if (placed > 0 && ahead.length > 0) {
    return { tone: 'warn', title: t('status.ahead'), detail: t('status.ahead.why', listOf(ahead)) };
  }
  return { tone: 'warn', title: t('status.unfilled'), detail: unfilled?.[language] };
}
