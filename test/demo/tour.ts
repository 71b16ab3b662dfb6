import { MINUTE } from '../../src/time/units.ts';
import { addDemoAccounts, DEMO_PINS } from './accounts.ts';
import { githubPages } from './github-pages.ts';
import { withPushButton } from './push-button.ts';
import { startDemo } from './start.ts';

/** The dashboard for a visitor to try. The order is right, until they press the button that pushes. */
export async function startTour(port = '0') {
  const started = await startDemo({ PORT: port, GITPINS_SWEEP_CRON: '0 * * * *' }, withPushButton);
  const { github, server } = started;
  const demo = addDemoAccounts(github);
  for (const [index, name] of DEMO_PINS.entries()) {
    demo.repo(name).stamp(github.now() - (index + 1) * MINUTE);
  }
  github.routes.push(...githubPages);
  await server.sweep();
  return { ...started, demo };
}
