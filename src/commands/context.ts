import type { Review } from '../settings/review.ts';
import type { Environment } from '../settings/settings.ts';
import type { Clock } from '../time/clock.ts';
import type { Terminal } from './terminal.ts';

/** All that a command takes from the process that it runs in. */
export interface CommandContext {
  /** The settings: the environment over `.env`. */
  env: Environment;
  /** The environment alone, for the programs that a command starts. */
  processEnv: Environment;
  clock: Clock;
  terminal: Terminal;
}

/** The process, before its settings are read. */
export interface Host extends Omit<CommandContext, 'env'> {
  loadSettings(): Promise<Review>;
  useProxies(env: Environment): Promise<void>;
  serve(env: Environment): Promise<void>;
}
