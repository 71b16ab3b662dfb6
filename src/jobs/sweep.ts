import type { Logger } from 'pino';
import { ApiClient } from '../api/client.ts';
import { type AppConnection, installationPages } from '../github/app/installations.ts';
import type { Clock } from '../time/clock.ts';
import { createJob, type Queue } from './job.ts';

export interface SweepOptions {
  connection: AppConnection;
  queue: Queue;
  clock: Clock;
  log: Logger;
  servesAccount: (login: string) => boolean;
}

/** Resolves to the number of accounts queued. Servers that give the same time share one sweep. */
export type Sweep = (scheduledAt?: number) => Promise<number>;

/** Returns the sweep, which queues every active installation. Each then fares on its own. */
export function createSweep(options: SweepOptions): Sweep {
  const { connection, queue, clock, log, servesAccount } = options;
  const client = new ApiClient({ transport: connection.asApp, clock });
  return async (sweptAt = clock.now()) => {
    let queued = 0;
    for await (const page of installationPages(client)) {
      const jobs = page
        .filter(
          ({ account, isSuspended }) => !isSuspended && account && servesAccount(account.login),
        )
        .map(({ id, account }) => createJob(id, 'sweep', { account, sweptAt }));
      await queue.add(jobs);
      queued += jobs.length;
    }
    log.info({ queued }, 'sweep queued');
    return queued;
  };
}
