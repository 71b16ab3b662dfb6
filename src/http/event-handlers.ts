import type { Probot } from 'probot';
import { EVENTS, type EventSettings, readEvent } from '../github/app/events.ts';
import { createJob, type Queue } from '../jobs/job.ts';
import type { Clock } from '../time/clock.ts';

export interface AppOptions extends EventSettings {
  queue: Queue;
  clock: Clock;
  servesAccount: (login: string) => boolean;
}

/** The Probot app. A handler only enqueues, so GitHub has its answer at once. */
export function createApp(options: AppOptions): (probot: Probot) => void {
  const { queue, clock, servesAccount } = options;
  return (probot) => {
    probot.on([...EVENTS], async ({ name, payload }) => {
      const request = readEvent(name, payload, options);
      if (!request || (request.account && !servesAccount(request.account.login))) return;
      const { installationId, trigger, pushedRepositoryId, ...details } = request;
      const pushed = pushedRepositoryId === undefined ? undefined : [pushedRepositoryId];
      const events = { firstAt: clock.now(), lastAt: clock.now(), pushed };
      await queue.add([createJob(installationId, trigger, { ...details, events })]);
    });
  };
}
