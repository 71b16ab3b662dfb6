import * as z from 'zod';
import { readDraft } from '../config/draft.ts';
import { sameDraft } from '../config/draft-changes.ts';
import { applyDraft } from '../config/edit/apply-draft.ts';
import { reduceEntry, reducePattern } from '../config/entry.ts';
import { blocksEditing } from '../config/problem.ts';
import { settingsSchema } from '../config/schema.ts';
import { commitFile } from '../github/file-edits.ts';
import { readFile } from '../github/files.ts';
import { type OpenAccount, requirePush, wouldCount } from './account.ts';
import { pullRequestUrl, readConfigFile } from './editor.ts';
import { DashboardError } from './errors.ts';
import type { SaveView } from './replies.ts';

/** More than a valid list holds, so that a file that is over the limit can still be paused. */
const LONGEST_LIST = 1000;

function reducedNames(reduce: (text: string) => string | undefined): z.ZodType<string[]> {
  return z.array(z.string().refine((entry) => reduce(entry) === entry)).max(LONGEST_LIST);
}

const { top, fill, repairs_per_day } = settingsSchema.shape;
export const saveSchema = z.object({
  /** The file that the draft began from. */
  fileId: z.string().nullable(),
  draft: settingsSchema.omit({ version: true }).extend({
    order: reducedNames(reduceEntry),
    top: top.unwrap().nullable(),
    fill: fill.unwrap().nullable(),
    // A page that was loaded before these keys existed sends neither, and must not reset them.
    ignore: reducedNames(reducePattern).optional(),
    repairs_per_day: repairs_per_day.unwrap().optional(),
  }),
});

export async function saveDraft(
  account: OpenAccount,
  { fileId, draft: sent }: z.output<typeof saveSchema>,
  serverUrl: string,
): Promise<SaveView> {
  const { location, repository, holds } = requirePush(account);
  if (!(await wouldCount(account, repository))) throw new DashboardError('would-not-count');
  const file = await readConfigFile(account);
  const { draft: before, problems } = readDraft(file?.bytes);
  const { ignore = before.ignore, repairs_per_day = before.repairs_per_day } = sent;
  const draft = { ...sent, ignore, repairs_per_day };
  // Also the case when an earlier save went through and its reply was lost.
  if (file && sameDraft(before, draft) && !problems.some(blocksEditing)) return { result: 'saved' };
  if ((file?.id ?? null) !== fileId) throw new DashboardError('conflict');

  const edited = applyDraft(file?.bytes, draft);
  if ('refusal' in edited) throw new DashboardError(edited.refusal);
  // A file that does not count is replaced whole, so that none of its keys comes into force unseen.
  const replaced =
    holds === 'passed-over' ? await readFile(account.client, account.login, location) : undefined;
  // It takes a change to make a file one's own.
  const isSame = replaced && Buffer.from(edited.text).equals(replaced.bytes);
  const text = isSame ? `${edited.text}\n` : edited.text;
  const edit = { repository, path: location.path, text, baseId: (file ?? replaced)?.id };
  const result = await commitFile(account.client, edit);
  if (result === 'conflict') throw new DashboardError('conflict');
  if (result === 'committed') return { result: 'saved' };
  return {
    result: 'proposed',
    pullRequestUrl: pullRequestUrl(serverUrl, repository, result.branch),
  };
}
