import { CONFIG_PATHS, sameName } from '../config/location.ts';
import { parseConfig } from '../config/parse.ts';
import type { Config } from '../config/schema.ts';
import type { InstalledAccount } from '../github/app/installed-account.ts';
import { readFile } from '../github/files/files.ts';
import { isTouchForbidden } from '../plan/consent.ts';
import { planOrder } from '../plan/order-plan.ts';
import type { FileContent } from '../reconcile/forge.ts';
import { readProfile } from '../reconcile/read-profile.ts';
import type { LoadedConfig } from '../reconcile/repair-log.ts';
import { alreadySays } from '../report/check-run.ts';
import { decodeLog } from '../report/log-format.ts';
import { publicViewOf } from '../report/names.ts';
import { type Caveat, previewOutput } from '../report/preview-output.ts';
import type { Job } from './job.ts';

export interface PreviewContext extends InstalledAccount {
  inForce: LoadedConfig;
  allowsHeadTag: boolean;
}

/** Says on a branch's commit what its config would do. It writes that check run and nothing else. */
export async function writePreview(
  context: PreviewContext,
  { repository, commit }: Job['previews'][number],
): Promise<void> {
  const { forge, checks, inForce } = context;
  const isBesideFileInForce = sameName(repository, inForce.file?.repository ?? '');
  // Any member may have made the other places, and would get our writes and the Repair now button.
  if (forge.accountType === 'Organization' && inForce.file && !isBesideFileInForce) return;
  const file = await readProposedFile(context, repository, commit);
  if (!file) return;
  const existing = await checks.find(repository, commit);
  // The branch may point at a commit of the default branch, whose check run holds the log.
  if (decodeLog(existing?.text ?? '')) return;

  const { config, problems } = parseConfig(file.bytes);
  const view = publicViewOf(forge, isBesideFileInForce ? (inForce.config?.order ?? []) : []);
  const now = forge.now();
  const plan = config
    ? planOrder(await readProfile(view, config), config.ignore, [], { now })
    : undefined;
  const output = previewOutput({
    ...{ problems, config, plan, now },
    caveats: caveatsFor(context, repository, config),
  });
  if (alreadySays(existing, output)) return;
  await checks.write({ repository, path: file.path, commit, existing }, output, problems);
}

async function readProposedFile(
  { client, forge }: PreviewContext,
  repository: string,
  commit: string,
): Promise<(FileContent & { path: string }) | undefined> {
  for (const path of CONFIG_PATHS) {
    const content = await readFile(client, forge.account, { repository, path }, commit);
    if (content) return { ...content, path };
  }
  return undefined;
}

function caveatsFor(
  { forge, inForce, allowsHeadTag }: PreviewContext,
  repository: string,
  config: Config | null,
): Caveat[] {
  const rank = (name: string): number =>
    forge.configRepositories.findIndex((each) => sameName(each, name));
  const caveats: (Caveat | false | null | undefined)[] = [
    inForce.file && rank(inForce.file.repository) < rank(repository) && 'outranked',
    config && isTouchForbidden(config, forge.accountType, allowsHeadTag) && 'head-tag',
    config?.enabled === false ? 'paused' : config?.dry_run && 'dry-run',
    config?.include_private && 'private',
  ];
  return caveats.filter((caveat) => typeof caveat === 'string');
}
