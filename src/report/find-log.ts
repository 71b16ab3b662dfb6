import { CONFIG_PATHS, type ConfigLocation, sameLocation } from '../config/location.ts';
import type { ConfigFile } from '../reconcile/find-config.ts';
import { ForgeError } from '../reconcile/forge.ts';
import type { StoredLog } from '../reconcile/repair-log.ts';
import type { CheckPlace, CheckRuns } from './check-run.ts';
import { decodeLog } from './log-format.ts';

/** The commits that changed a config file, for as long as its content and revision are the same. */
export interface CommitCache {
  commits?: { key: string; shas: string[] } | undefined;
}

export interface FoundLog {
  /** The commit that last changed the file, and our check run on it. */
  place: CheckPlace;
  log: StoredLog | undefined;
}

/** How many of a replaced head's commits are searched. The log is on the first, unless we were down. */
const REPLACED_COMMITS_SEARCHED = 3;

/** Looks for repair logs in one account's check runs. It looks beside each file only once. */
export class LogFinder {
  readonly #found = new Map<string, FoundLog>();

  constructor(
    private readonly checks: CheckRuns,
    private readonly cache: CommitCache = {},
  ) {}

  /**
   * The log in the file's repository. It is on the commit that last changed the file or, just after
   * a change, still on an earlier one or on one that a forced push has replaced.
   */
  async beside(file: ConfigFile, mayBeForced = false): Promise<FoundLog> {
    const key = `${file.repository} ${file.path} ${file.id}`;
    const found = this.#found.get(key) ?? (await this.#lookBeside(file, key));
    this.#found.set(key, found);
    // A forced push can also bring back a commit that has an older log.
    if (!mayBeForced || !found.place.existing) return found;
    return { ...found, log: latestOf([found.log, await this.#behindForcedPushes(file)]) };
  }

  async isBeside(file: ConfigFile): Promise<boolean> {
    return (await this.beside(file)).log !== undefined;
  }

  /** The latest log in any of these places, where a config may once have been. */
  async among(places: readonly ConfigLocation[]): Promise<StoredLog | undefined> {
    const logs: (StoredLog | undefined)[] = [];
    for (const place of places) {
      logs.push(await this.#firstLog(place.repository, await this.checks.commitsOf(place)));
    }
    return latestOf(logs);
  }

  async #lookBeside(file: ConfigFile, fileKey: string): Promise<FoundLog> {
    const { repository, path, revision } = file;
    const key = `${fileKey} ${revision}`;
    const { commits } = this.cache;
    const shas = commits?.key === key ? commits.shas : await this.checks.commitsOf(file);
    const [commit, ...earlier] = shas;
    if (!commit) {
      throw new ForgeError('unavailable', 'GitHub lists no commit for the config yet. Try again.');
    }
    if (revision) this.cache.commits = { key, shas };

    const existing = await this.checks.find(repository, commit);
    const otherSpellings = CONFIG_PATHS.map((each) => ({ repository, path: each })).filter(
      (each) => !sameLocation(each, file),
    );
    const log =
      decodeLog(existing?.text ?? '') ??
      latestOf([await this.#firstLog(repository, earlier), await this.#behindForcedPushes(file)]) ??
      (await this.among(otherSpellings));
    return { place: { repository, path, commit, existing }, log };
  }

  async #behindForcedPushes(file: ConfigFile): Promise<StoredLog | undefined> {
    const { repository, branch } = file;
    const older: (StoredLog | undefined)[] = [];
    for (const head of branch ? await this.checks.replacedHeads(repository, branch) : []) {
      const commits = await this.checks.commitsOf(file, head);
      const latest = await this.#firstLog(repository, commits.slice(0, 1));
      if (latest) return latestOf([latest, ...older]);
      older.push(await this.#firstLog(repository, commits.slice(1, REPLACED_COMMITS_SEARCHED)));
    }
    return latestOf(older);
  }

  async #firstLog(repository: string, commits: readonly string[]): Promise<StoredLog | undefined> {
    for (const commit of commits) {
      const log = decodeLog((await this.checks.find(repository, commit))?.text ?? '');
      if (log) return log;
    }
    return undefined;
  }
}

function latestOf(logs: readonly (StoredLog | undefined)[]): StoredLog | undefined {
  return logs.flatMap((log) => log ?? []).sort((a, b) => b.state.updatedAt - a.state.updatedAt)[0];
}
