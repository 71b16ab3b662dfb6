import { listen as serve } from '../../src/hosts/listen.ts';
import { buildApp } from '../../src/hosts/server.ts';
import { createLog } from '../../src/settings/log.ts';
import { readSettings } from '../../src/settings/settings.ts';
import { systemClock } from '../../src/time/clock.ts';
import { GitHub } from '../sandbox/github.ts';
import { listen } from '../sandbox/listen.ts';

type Answer = (request: Request) => Response | Promise<Response>;

/**
 * The real app against the sandbox, on the real clock. Its first account is the admin. `inFront` can
 * add to what the app answers.
 */
export async function startDemo(
  env: Record<string, string> = {},
  inFront = (app: Answer, _github: GitHub): Answer => app,
) {
  const github = new GitHub(systemClock);
  const sandbox = await listen(github);
  const settings = readSettings({
    ...sandbox.env,
    ...sandbox.oauthEnv,
    GITPINS_SETTLE_SECONDS: '1',
    GITPINS_ADMINS: '1',
    LOG_LEVEL: 'error',
    ...env,
  });
  const app = await buildApp(settings, createLog(settings.logLevel), systemClock);
  const { url, close } = await serve(settings, inFront(app.routes.fetch, github));
  app.begin();
  const server = { url, queue: app.queue, sweep: app.sweep, stop: () => close(app.stop) };
  github.app.webhookUrl = `${server.url}/api/github/webhooks`;
  return { github, sandbox, server };
}
