import type { Config } from '../config/schema.ts';
import type { Hold } from '../plan/holds.ts';
import { type OrderPlan, type Profile, planOrder } from '../plan/order-plan.ts';
import type { RunContext, RunRequest } from './context.ts';
import { READ_LAG_MS } from './lag.ts';
import { readProfile } from './read-profile.ts';

/** The latest read of a profile, and whether it is late enough to be believed. */
export class ProfileWatcher {
  #provenFrom = 0;

  private constructor(
    private readonly context: RunContext,
    private readonly config: Config,
    private profile: Profile,
    private readAt: number,
  ) {}

  static async start(
    context: RunContext,
    config: Config,
    { triggers, events }: RunRequest,
  ): Promise<ProfileWatcher> {
    const now = context.clock.now();
    const watcher = new ProfileWatcher(
      context,
      config,
      await readProfile(context.forge, config),
      now,
    );
    // The run before a retry may have made touches that the list does not show yet.
    const changedAt = triggers.includes('retry') ? now : events?.lastAt;
    if (changedAt !== undefined) watcher.expectChange(changedAt);
    return watcher;
  }

  get latest(): Profile {
    return this.profile;
  }

  plan(holds: readonly Hold[]): OrderPlan {
    return planOrder(this.profile, this.config.ignore, holds);
  }

  async read(): Promise<void> {
    const readAt = this.context.clock.now();
    this.profile = await readProfile(this.context.forge, this.config, this.profile);
    this.readAt = readAt;
  }

  /** Notes that something at this time may have moved a repository without showing yet. */
  expectChange(at: number): void {
    this.#provenFrom = Math.max(this.#provenFrom, at + READ_LAG_MS);
  }

  /** Makes sure that the last read is late enough to show every expected change. */
  async catchUp(): Promise<void> {
    if (this.readAt >= this.#provenFrom) return;
    const { clock } = this.context;
    await clock.sleep(this.#provenFrom - clock.now());
    await this.read();
  }
}
