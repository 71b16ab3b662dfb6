import { configRepositories, describeLocation } from '../config/location.ts';
import type { Problem } from '../config/problem.ts';
import type { AccountState } from '../plan/account-state.ts';
import type { ConfigFile, ConfigSearch } from '../reconcile/find-config.ts';
import { notesOnFiles } from '../report/explain-files.ts';
import type { Environment } from '../settings/settings.ts';
import type { AccountAccess } from './account-access.ts';
import type { CommandContext } from './context.ts';
import { findLocalFiles, readLocalFile } from './local-file.ts';

/**
 * Has the access say which account and file it works on, as soon as that is known and so before any
 * write. `validate` checks a local file, which is easily taken for the one in force.
 */
export function announcingConfig(
  access: AccountAccess,
  { terminal, env }: CommandContext,
  isJson = false,
): AccountAccess {
  let isAnnounced = false;
  async function findConfig(): Promise<ConfigSearch> {
    const search = await access.findConfig();
    if (isAnnounced) return search;
    isAnnounced = true;
    const { file } = search;
    const hasHeading = file && !isJson;
    if (hasHeading)
      terminal.print(`Account  ${access.forge.account}`, `Config   ${placeOf(file, env)}`);
    const unused = await findUnusedFile(file);
    if (unused) terminal.note(`The local ${unused} is not used. To use it, add --config ${unused}`);
    if (hasHeading) terminal.print('');
    return search;
  }
  return { ...access, findConfig };
}

/** Anyone may read a CI log, and the config's repository may be private. */
export function placeOf(file: ConfigFile, env: Environment): string {
  if (!file.repository) return `${file.path} (local)`;
  return env.CI ? file.path : describeLocation(file);
}

/** A config in the working folder that is not the one in force, nor a copy of it. */
export async function findUnusedFile(file: ConfigFile | undefined): Promise<string | undefined> {
  const [path] = findLocalFiles();
  if (!path || file?.repository === '') return undefined;
  const bytes = await readLocalFile(path).catch(() => undefined);
  return !bytes || (file && Buffer.compare(bytes, file.bytes) === 0) ? undefined : path;
}

export function noConfigAdvice(account: string, { passedOver }: ConfigSearch): string {
  const places = configRepositories(account).join(', ');
  const counting = passedOver.length > 0 ? ' that counts' : '';
  return `Found no .github/gitpins.yml${counting} in ${account}'s ${places}. Commit one (gitpins init prints a start), give access to its repository, or pass --config FILE.`;
}

/** Says which files do not count or lose to the one in force, and what is wrong with that. */
export function notesOnConfig(
  search: ConfigSearch,
  outranked: AccountState['outranked'],
  problems: readonly Problem[],
): string[] {
  const { file } = search;
  const inFile = file ? formatProblems(describeLocation(file), problems) : [];
  return [...notesOnFiles(search, outranked), ...inFile];
}

export function invalidConfigAdvice(file: ConfigFile): string {
  return `${describeLocation(file)} is not valid. Fix the lines above.`;
}

/** `file:line: message`, which editors and CI logs turn into links. */
export function formatProblems(path: string, problems: readonly Problem[]): string[] {
  return problems.map(
    ({ line, severity, message }) =>
      `${path}:${line}: ${severity === 'warning' ? 'warning: ' : ''}${message}`,
  );
}
