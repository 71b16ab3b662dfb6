import type { Logger } from 'pino';
import type { Probot } from 'probot';
import type { AppConnection } from '../github/app/installations.ts';
import type { AppSettings } from '../settings/settings.ts';
import type { Clock } from '../time/clock.ts';

/** What every host builds the app from. */
export interface Parts {
  settings: AppSettings;
  log: Logger;
  clock: Clock;
  probot: Probot;
  connection: AppConnection;
}
