import type { VNode } from 'preact';
import { isStranded } from '../../../../plan/account-state.ts';
import { type SkipReason, unplacedPins } from '../../../../plan/pins.ts';
import type { AccountView } from '../../../replies.ts';
import { GitHubLink } from '../../parts/github-link.tsx';
import { Notice, usePaged } from '../../parts/states.tsx';
import { type TextKey, useText } from '../../text/index.ts';
import type { LiveStatus } from '../../use-status.ts';

/** Each fix, and where it is made. A path is one below the repository's address. */
const FIXES: Record<
  Exclude<SkipReason, 'repeated'>,
  [TextKey, 'installation' | 'settings' | 'file' | `/${string}`]
> = {
  'not-granted': ['fix.grant', 'installation'],
  protected: ['fix.ruleset', '/settings/rules'],
  stranded: ['fix.ruleset', '/settings/rules'],
  archived: ['fix.unarchive', '/settings'],
  'name-clash': ['fix.rename', '/branches'],
  empty: ['fix.push', '/'],
  unavailable: ['fix.open', '/'],
  'needs-workflows': ['fix.touch', 'settings'],
  refused: ['fix.touch', 'settings'],
  'no-effect': ['fix.touch', 'settings'],
  private: ['fix.private', 'settings'],
  missing: ['fix.entry', 'file'],
  foreign: ['fix.entry', 'file'],
};

interface Trouble {
  name: string;
  reason: keyof typeof FIXES;
}

interface PinFixesProps {
  account: AccountView;
  status: LiveStatus;
}

/** The pins that cannot be moved and the refs that are left, each with a link to its fix. */
export function PinFixes({ account, status }: PinFixesProps): VNode | null {
  const { t } = useText();
  const { troubles, hasUnseenRef } = troublesOf(account, status);
  const [shown, more] = usePaged(troubles, 5);
  if (troubles.length === 0 && !hasUnseenRef) return null;

  function fixFor({ name, reason }: Trouble): VNode {
    const [label, where] = FIXES[reason];
    const { links, login, place } = account;
    if (where === 'settings') return <a href={`#/${login}/settings`}>{t(label)}</a>;
    if (where === 'file') return <GitHubLink href={place?.url}>{t(label)}</GitHubLink>;
    const inRepository = `${links.owner}/${encodeURIComponent(name)}${where}`;
    const href = where === 'installation' ? links.installation : inRepository;
    return <GitHubLink href={href}>{t(label)}</GitHubLink>;
  }
  return (
    <Notice tone="warn">
      <div class="grow fixes">
        {shown.map((each) => (
          <p key={`${each.name} ${each.reason}`}>
            <strong>{each.name}</strong> · {t(`note.${each.reason}`)}. {fixFor(each)}
          </p>
        ))}
        {more}
        {hasUnseenRef && <p>{t('fix.unseenRef')}</p>}
        {troubles.some(({ reason }) => FIXES[reason][1].startsWith('/')) && <p>{t('fix.then')}</p>}
      </div>
    </Notice>
  );
}

/** Only the file and the user's own list give names, so a hold on anything else shows nothing. */
function troublesOf(
  { repositories }: AccountView,
  { standing: { kind }, plan, value }: LiveStatus,
): { troubles: Trouble[]; hasUnseenRef: boolean } {
  const hasPlan = ['in-order', 'blocked', 'displaced', 'waiting', 'dry-run'].includes(kind);
  const stuck = (hasPlan ? unplacedPins(plan.pins) : []).flatMap(
    ({ entry, repository, skipped }) =>
      !skipped || skipped === 'repeated'
        ? []
        : [{ name: repository?.name ?? entry, reason: skipped }],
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
