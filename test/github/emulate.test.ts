import { createEmulator } from 'emulate';
import { expect, onTestFinished, test } from 'vitest';
import * as z from 'zod';
import { ApiClient } from '../../src/api/client.ts';
import { installationPages } from '../../src/github/app/installations.ts';
import { InstalledAccounts } from '../../src/github/app/installed-account.ts';
import { connectProbot } from '../../src/github/app/probot.ts';
import { createLog } from '../../src/settings/log.ts';
import { systemClock as clock } from '../../src/time/clock.ts';
import { appPrivateKey } from '../sandbox/auth.ts';

// A GitHub that someone else wrote. It does not move `pushed_at`, so it can say nothing of order.
test('auth, contents, refs and check runs work against emulate', async () => {
  const privateKey = appPrivateKey();
  const permissions = { contents: 'write', checks: 'write', metadata: 'read' };
  const installations = [{ installation_id: 100, account: 'ada', repository_selection: 'all' }];
  const github = {
    users: [{ login: 'ada' }],
    repos: ['maps', 'gitpins-config'].map((name) => ({ owner: 'ada', name, auto_init: true })),
    apps: [
      {
        app_id: 7,
        slug: 'gitpins',
        name: 'gitpins',
        private_key: privateKey,
        permissions,
        installations,
      },
    ],
  };
  const emulator = await createEmulator({
    service: 'github',
    port: 0,
    hostname: '127.0.0.1',
    seed: { github },
  });
  onTestFinished(() => emulator.close());
  const apiUrl = emulator.url.replace('localhost', '127.0.0.1');
  const { connection } = await connectProbot(
    { appId: 7, privateKey, webhookSecret: 'x', apiUrl },
    createLog('silent'),
  );

  const { value: page } = await installationPages(
    new ApiClient({ transport: connection.asApp, clock }),
  ).next();
  expect(page).toMatchObject([{ id: 100, account: { login: 'ada', type: 'User' } }]);
  const accounts = new InstalledAccounts({ connection, clock, appId: 7, dryRun: false });
  const { client, forge, checks, findConfig } = accounts.open(100, page[0].account);

  expect((await findConfig()).file).toBeUndefined();
  const body = { message: 'Add the config', content: btoa('- maps\n') };
  await client.write(
    { method: 'PUT', path: '/repos/ada/gitpins-config/contents/.github/gitpins.yml', body },
    z.unknown(),
  );
  const { file } = await findConfig();
  expect(file.bytes.toString()).toBe('- maps\n');

  const maps = (await forge.listRepositories(1, false)).repositories.find(
    ({ name }) => name === 'maps',
  );
  for (const kind of ['tag', 'branch', 'ref', 'head-tag'] as const) {
    expect([
      kind,
      await forge.touch({ repository: maps, kind }),
      await forge.hasLeftover(maps, kind),
    ]).toEqual([kind, { ref: 'removed' }, false]);
  }

  const [commit] = await checks.commitsOf(file);
  const output = {
    conclusion: 'success',
    title: 'Title',
    summary: 'Summary',
    text: 'Text',
  } as const;
  const created = await checks.write({ ...file, commit, existing: undefined }, output, []);
  const updated = await checks.write({ ...file, commit, existing: created }, output, []);
  expect(updated.id).toBe(created.id);
  // emulate gives a check run no app, and one that is not provably ours is not trusted.
  expect(await checks.find('gitpins-config', commit)).toBeUndefined();
});
