import type { VNode } from 'preact';
import { isIgnored } from '../../../../config/ignore.ts';
import { MAX_IGNORED } from '../../../../config/limits.ts';
import type { Repair } from '../../../../plan/account-state.ts';
import { findCauseToIgnore } from '../../../../plan/frequent-cause.ts';
import type { AccountView } from '../../../replies.ts';
import type { Outlook } from '../../model.ts';
import { Notice } from '../../parts/states.tsx';
import { useText } from '../../text/index.ts';
import type { Editor } from '../../use-editor.ts';

interface FrequentCauseProps {
  account: AccountView;
  repairs: readonly Repair[];
  outlook: Outlook;
  editor: Editor;
}

/** Points out a repository that keeps breaking the order, until the draft deals with it. */
export function FrequentCause({
  account,
  repairs,
  outlook,
  editor,
}: FrequentCauseProps): VNode | null {
  const { t } = useText();
  const { draft } = editor;
  const cause = findCauseToIgnore(repairs, outlook, draft.ignore);
  if (!cause || !account.fileId || !draft.enabled) return null;
  const { repository, entry, count, of } = cause;
  const { name } = repository;
  if (repository.isPrivate) return <Notice tone="info">{t('cause.private', { count, of })}</Notice>;

  const ignore = isIgnored(draft.ignore, repository) ? draft.ignore : [...draft.ignore, name];
  const order = outlook.rows
    .filter((row) => row.repository?.id !== repository.id)
    .map((row) => row.entry);
  return (
    <Notice tone="info">
      <p>
        {t('cause', { name, count, of })} {t(entry ? 'cause.pin' : 'cause.other')}{' '}
        <code>ignore: [{ignore.map((each) => JSON.stringify(each)).join(', ')}]</code>
      </p>
      {account.access === 'write' && ignore.length <= MAX_IGNORED && (
        <button type="button" onClick={() => editor.change({ ignore, order })}>
          {t(entry ? 'cause.unpin' : 'cause.ignore', { name })}
        </button>
      )}
    </Notice>
  );
}
