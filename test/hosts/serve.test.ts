import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { systemClock } from '../../src/time/clock.ts';
import { eventually, runCli, startServe, temporaryFolder } from '../support/process.ts';
import { startSandbox } from '../support/world.ts';

test('serve reads .env, answers /healthz, and its scheduled sweep repairs an order', async () => {
  const { github, sandbox } = await startSandbox(systemClock);
  const ada = github.addAccount('ada', ['a', 'b']);
  ada.commitConfig(['b'], { silently: true });
  const cwd = temporaryFolder();
  const lines = Object.entries(sandbox.env).map(([name, value]) => `${name}="${value}"`);
  writeFileSync(join(cwd, '.env'), `${readFileSync('.env.example')}\n${lines.join('\n')}`);

  const { url } = await startServe({ cwd, env: { GITPINS_SWEEP_CRON: '* * * * * *' } });
  expect(await (await fetch(`${url}/healthz`)).json()).toEqual({ status: 'ok' });
  await eventually(() => expect(ada.checkRun()?.conclusion).toBe('success'));
  expect(ada.profile()).toEqual(['b', 'a']);
});

test('missing settings exit 1 with one message that names each', async () => {
  const env = { NODE_ENV: 'production', GITPINS_SWEEP_CRON: 'hourly' };
  const { code, stderr } = await runCli(['serve'], { env });
  expect(code).toBe(1);
  expect(stderr).toMatch(/APP_ID.*GITPINS_SWEEP_CRON.*PRIVATE_KEY.*WEBHOOK_SECRET/s);
  expect(stderr).not.toContain('    at ');
});

test('a port that is taken exits 1 and says so', async () => {
  const { sandbox } = await startSandbox(systemClock);
  const { code, stderr } = await runCli(['serve'], {
    env: { ...sandbox.env, PORT: new URL(sandbox.url).port },
  });
  expect([code, stderr]).toEqual([1, expect.stringMatching(/PORT.*EADDRINUSE/)]);
});
