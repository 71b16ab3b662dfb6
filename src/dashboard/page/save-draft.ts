import { mergeDrafts, sameDraft } from '../../config/draft-changes.ts';
import type { AccountView, Draft, SaveView } from '../replies.ts';
import { accountPath, api, codeOf } from './api.ts';
import { suitedToFill } from './edit.ts';

const ATTEMPTS = 3;

/** A draft that was sent, and the file that it was made from. */
export interface Sent {
  base: Draft;
  draft: Draft;
}

/** What became of a save, if the account shows that it arrived. */
export function findSaved({ base, draft }: Sent, account: AccountView): SaveView | undefined {
  const merged = mergeDrafts(base, draft, account.draft).draft;
  if (account.fileId && sameDraft(merged, account.draft)) return { result: 'saved' };
  const proposal = account.proposals.find((each) => sameDraft(each.draft, merged));
  return proposal && { result: 'proposed', pullRequestUrl: proposal.pullRequestUrl };
}

/**
 * Saves the draft, together with whatever was saved elsewhere meanwhile. Undefined means that the
 * two conflict: the account is reloaded by then, and the user has to choose.
 */
export async function saveDraft(
  account: AccountView,
  draft: Draft,
  reload: () => Promise<AccountView | undefined>,
  attempt = 1,
): Promise<SaveView | undefined> {
  try {
    const body = { fileId: account.fileId, draft };
    const result = await api<SaveView>(`${accountPath(account.login)}/config`, 'PUT', body);
    await reload();
    return result;
  } catch (error) {
    const fresh = await reload();
    // The save may have gone through, and only its reply been lost.
    const saved = fresh && findSaved({ base: account.draft, draft }, fresh);
    if (saved) return saved;
    if (!fresh || codeOf(error) !== 'conflict' || attempt === ATTEMPTS) throw error;
    // Deleting or moving the file is no edit to merge with. The user sees that first.
    if (!fresh.fileId || fresh.place?.url !== account.place?.url) throw error;
    const merged = mergeDrafts(account.draft, draft, fresh.draft);
    if (merged.conflicts.length > 0) return undefined;
    return saveDraft(fresh, suitedToFill(merged.draft, fresh.draft), reload, attempt + 1);
  }
}
