import { groupMessages, type MessageGroup } from './message-format.ts';
import { finishGroup, handleGroup, type MessageOptions } from './messages.ts';

const MAX_ACCOUNTS_AT_ONCE = 100;
const WAIT_AFTER_ERROR_MS = 5000;
/** A server that dies holds its accounts' locks for one lease. */
const LEASE_SECONDS = { min: 3, max: 30 };

/**
 * Works off a shared queue from a long-running process, and returns the function that stops it. A
 * job holds a short lease, the queue's visibility timeout within bounds, which it keeps renewing.
 */
export function startConsumer(
  options: MessageOptions,
  visibilitySeconds: number,
): () => Promise<void> {
  const { queue, clock, onError } = options;
  const leaseSeconds = Math.min(Math.max(visibilitySeconds, LEASE_SECONDS.min), LEASE_SECONDS.max);
  const stopping = new AbortController();
  const active = new Map<Promise<void>, AbortController>();

  async function poll(): Promise<void> {
    while (!stopping.signal.aborted) {
      if (active.size >= MAX_ACCOUNTS_AT_ONCE) await Promise.race(active.keys());
      try {
        const messages = await queue.receive(leaseSeconds, stopping.signal);
        for (const group of groupMessages(messages, onError)) {
          const stop = new AbortController();
          if (stopping.signal.aborted) stop.abort();
          const work = runLeased(group, options, leaseSeconds * 1000, stop).finally(() =>
            active.delete(work),
          );
          active.set(work, stop);
        }
      } catch (error) {
        if (!stopping.signal.aborted) onError(error);
        await clock.sleep(WAIT_AFTER_ERROR_MS, stopping.signal);
      }
    }
  }

  const polling = poll();
  return async () => {
    stopping.abort();
    for (const stop of active.values()) stop.abort();
    await polling;
    await Promise.all(active.keys());
  };
}

async function runLeased(
  group: MessageGroup,
  options: MessageOptions,
  leaseMs: number,
  stop: AbortController,
): Promise<void> {
  const { queue, clock, onError } = options;
  const finished = new AbortController();
  // Once the lease lapses another server gets the account, so this one stops well before.
  const watch = (since: number): (() => void) =>
    clock.after(since + leaseMs * 0.6 - clock.now(), () => stop.abort());
  let cancelWatch = watch(clock.now());

  async function keepRenewing(): Promise<void> {
    for (;;) {
      await clock.sleep(leaseMs / 5, finished.signal);
      if (finished.signal.aborted) return;
      const askedAt = clock.now();
      try {
        await Promise.all(group.messages.map((message) => queue.hide(message.receipt, leaseMs)));
        cancelWatch();
        cancelWatch = watch(askedAt);
      } catch (error) {
        onError(error, group.content?.job);
      }
    }
  }

  const renewing = keepRenewing();
  const nextStep = await handleGroup(group, options, { signal: stop.signal });
  finished.abort();
  // A renewal that is still on its way would undo what comes next.
  await renewing;
  cancelWatch();
  await finishGroup(group, nextStep, options);
}
