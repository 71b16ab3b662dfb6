import type { VNode } from 'preact';
import { isStranded } from '../../../../plan/account-state.ts';
import { unplacedPins } from '../../../../plan/pins.ts';
import { SKIP_REASONS, type SkipReason } from '../../../../plan/skip-reasons.ts';
import type { AccountView } from '../../../replies.ts';
import { GitHubLink } from '../../parts/github-link.tsx';
import { Notice, usePaged } from '../../parts/states.tsx';
import { useText } from '../../text/index.ts';
import type { LiveStatus } from '../../use-status.ts';

interface Trouble {
  name: string;
  reason: SkipReason;
  suggestion?: string | undefined;
}

interface PinFixesProps {
  account: AccountView;
  status: LiveStatus;
}

/** The pins that cannot be moved and the refs that are left, each with a link to its fix. */
export function PinFixes({ account, status }: PinFixesProps): VNode | null {
  const { t, note, language } = useText();
  const { troubles, hasUnseenRef } = troublesOf(account, status);
  const [shown, more] = usePaged(troubles, 5);
  if (troubles.length === 0 && !hasUnseenRef) return null;

  function fixFor({ name, reason }: Trouble): VNode {
    const {
      fixAt: where,
      [language]: { fix },
    } = SKIP_REASONS[reason];
    const { links, login, place } = account;
    if (where === 'settings') return <a href={`#/${login}/settings`}>{fix}</a>;
    if (where === 'file') return <GitHubLink href={place?.url}>{fix}</GitHubLink>;
    const inRepository = `${links.owner}/${encodeURIComponent(name)}${where}`;
    const href = where === 'installation' ? links.installation : inRepository;
    return <GitHubLink href={href}>{fix}</GitHubLink>;
  }
  return (
    <Notice tone="warn">
      <div class="grow fixes">
        {shown.map((each) => (
          <p key={`${each.name} ${each.reason}`}>
            <strong>{each.name}</strong> · {note(each.reason)}.{' '}
            {each.suggestion && `${t('pinned.meant', { name: each.suggestion })} `}
            {fixFor(each)}
          </p>
        ))}
        {more}
        {hasUnseenRef && <p>{t('fix.unseenRef')}</p>}
        {troubles.some(({ reason }) => SKIP_REASONS[reason].fixAt.startsWith('/')) && (
          <p>{t('fix.then')}</p>
        )}
      </div>
    </Notice>
  );
}

/** Only the file and the user's own list give names, so a hold on anything else shows nothing. */
function troublesOf(
  { repositories }: AccountView,
  { standing, plan, value }: LiveStatus,
): { troubles: Trouble[]; hasUnseenRef: boolean } {
  const { kind } = standing;
  const isLate = kind === 'waiting' && standing.cause === 'late';
  const hasPlan = ['in-order', 'blocked', 'displaced', 'waiting', 'dry-run'].includes(kind);
  const stuck = (hasPlan ? unplacedPins(plan.pins) : []).flatMap(
    ({ entry, repository, skipped: reason, suggestion }): Trouble[] =>
      reason && !(isLate && reason === 'no-effect')
        ? [
            {
              name: repository?.name ?? entry,
              reason,
              suggestion: reason === 'missing' ? suggestion : undefined,
            },
          ]
        : [],
  );
  // While a repair is unfinished, most possible refs are only planned.
  const isFinished = kind === 'in-order' || kind === 'blocked';
  const left = (value?.possibleRefs ?? [])
    .filter(({ repositoryId }) => isFinished || (value && isStranded(value, repositoryId)))
    .map(({ repositoryId }) => repositories.find(({ id }) => id === repositoryId)?.name);
  const stranded = [...new Set(left)].flatMap((name): Trouble[] =>
    !name || stuck.some((each) => each.name === name && each.reason === 'stranded')
      ? []
      : [{ name, reason: 'stranded' }],
  );
  return { troubles: [...stuck, ...stranded], hasUnseenRef: left.includes(undefined) };
}
