import type { Logger } from 'pino';
import type { AppConnection } from '../github/app/installations.ts';
import type { Queue } from '../jobs/job.ts';
import type { AppSettings } from '../settings/settings.ts';
import type { Clock } from '../time/clock.ts';

/** The dashboard's built script and style sheet. */
export interface Assets {
  script: string;
  style: string;
}

/** The routes reach GitHub through `connection`, and need none of the app's own credentials. */
export type WebSettings = Omit<AppSettings, 'privateKey' | 'webhookSecret'>;

export interface WebOptions {
  settings: WebSettings;
  connection: AppConnection;
  queue: Queue;
  clock: Clock;
  log: Logger;
  loadAssets: () => Promise<Assets>;
}
