import { expect, onTestFinished, test } from 'vitest';
import { startShithub } from '../sandbox/shithub.ts';
import { expectOneLineFailure, localConfig, runCommand } from '../support/cli.ts';

async function setUp() {
  const shithub = await startShithub();
  onTestFinished(shithub.close);
  const env = { SHITHUB_URL: shithub.url, SHITHUB_TOKEN: 'shp_write' };
  const gitpins = (line: string, config: string) =>
    runCommand([...line.split(' '), '--forge', 'shithub', '--config', localConfig(config)], {
      env,
    });
  return { shithub, gitpins };
}

test('what shithub cannot do is refused by name', async () => {
  const { shithub, gitpins } = await setUp();
  shithub.add('ada/maps');
  expectOneLineFailure(
    await gitpins('plan', 'fill: pinned'),
    /`fill: pinned` does not work on shithub/,
  );
  expectOneLineFailure(
    await gitpins('plan', 'fill: stars\ntop: 2\ntopic: work'),
    /`topic` does not work on shithub/,
  );
});

test('fill by stars passes over what is empty or excluded', async () => {
  const { shithub, gitpins } = await setUp();
  shithub.add('ada/blank', { star_count: 9, isEmpty: true });
  shithub.add('ada/old', { star_count: 5 });
  shithub.add('ada/maps');
  const { stdout } = await gitpins('plan --json', 'fill: stars\ntop: 2\nexclude: [old]');
  expect(JSON.parse(stdout).touch).toEqual(['maps']);
});

test('a member with the Write role is told of the Maintain role', async () => {
  const { shithub, gitpins } = await setUp();
  for (const name of ['site', 'sdk']) shithub.add(`acme/${name}`, { role: 'write' });
  const { code, stdout, stderr } = await gitpins('repair --account acme', '[sdk]');
  expect([code, shithub.patches]).toEqual([1, []]);
  expect(stdout + stderr).toContain('takes the Maintain role');
  expect(stdout + stderr).not.toContain('write access');
});
