import type { ApiClient } from '../../api/client.ts';
import { type ClientFor, createClientPool } from '../../api/client-pool.ts';
import { type ConfigFile, type ConfigSearch, findConfig } from '../../reconcile/find-config.ts';
import type { Forge } from '../../reconcile/forge.ts';
import type { WriteCounter } from '../../reconcile/write-counter.ts';
import type { CheckRuns } from '../../report/check-run.ts';
import { type CommitCache, LogFinder } from '../../report/find-log.ts';
import type { Clock } from '../../time/clock.ts';
import { GitHubCheckRuns } from '../check-runs.ts';
import { createGitHubForge } from '../forge.ts';
import type { Account } from '../schemas.ts';
import { InertCommit } from '../touch/inert-commit.ts';
import { InstallationTokens } from './installation-tokens.ts';
import type { AppConnection } from './installations.ts';

/** One account as the app sees it, for one run or request. */
export interface InstalledAccount {
  client: ApiClient;
  forge: Forge;
  checks: CheckRuns;
  logs: LogFinder;
  findConfig(known?: ConfigFile): Promise<ConfigSearch>;
}

export interface InstalledAccountsOptions {
  connection: AppConnection;
  clock: Clock;
  appId: number;
  dryRun: boolean;
  configRepository?: string | undefined;
}

/** The app's way into its installations. The worker, the dashboard and `doctor` all take it. */
export class InstalledAccounts {
  readonly #tokens: InstallationTokens;
  readonly #clientFor: ClientFor;
  readonly #inertCommit = new InertCommit();

  constructor(private readonly options: InstalledAccountsOptions) {
    this.#tokens = new InstallationTokens(options.connection, options.clock);
    this.#clientFor = createClientPool(options.clock, options.dryRun);
  }

  open(
    id: number,
    account: Account,
    memory?: { writes: WriteCounter } & CommitCache,
  ): InstalledAccount {
    const { appId, configRepository } = this.options;
    const client = this.#clientFor(`${id}`, this.#tokens.transportFor(id), memory?.writes);
    const viewer = this.#tokens.accessOf(id, this.asApp(id));
    const inertCommit = this.#inertCommit;
    const forge = createGitHubForge({ client, account, viewer, configRepository, inertCommit });
    const checks = new GitHubCheckRuns(client, account.login, appId);
    const logs = new LogFinder(checks, memory);
    const hasRepairLog = (file: ConfigFile): Promise<boolean> => logs.isBeside(file);
    return {
      client,
      forge,
      checks,
      logs,
      findConfig: (known) => findConfig(forge, { hasRepairLog, known }),
    };
  }

  /** Signs as the app, and obeys this installation's rate limit. */
  asApp(id: number): ApiClient {
    return this.#clientFor(`${id}`, this.options.connection.asApp);
  }

  /** A token may not reach what was granted after it was issued. */
  forgetToken(id: number): void {
    this.#tokens.forget(id);
  }
}
