import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { expectOneLineFailure, runCommand } from '../support/cli.ts';
import { temporaryFolder } from '../support/process.ts';

function folderWith(files: Record<string, string>) {
  const cwd = temporaryFolder();
  mkdirSync(join(cwd, '.github'));
  for (const [path, content] of Object.entries(files)) writeFileSync(join(cwd, path), content);
  return { cwd };
}

function runIn(folder: { cwd: string }, ...args: string[]) {
  return runCommand(args, folder);
}

test('validate finds the file by itself, and says which of two it uses', async () => {
  const folder = folderWith({
    '.github/gitpins.yml': '- a\n- a',
    '.github/gitpins.yaml': 'nonsense',
  });
  expect(await runIn(folder, 'validate')).toEqual({
    code: 0,
    stdout: expect.stringMatching(/^\.github\/gitpins.yml:2: warning: .*\n.* is valid: 1 pin\.\n$/),
    stderr: '.github/gitpins.yml is used; .github/gitpins.yaml is ignored.\n',
  });
});

test("validate finds the file that init's example writes, and says where it looked", async () => {
  expect((await runIn(folderWith({ 'gitpins.yml': '- a' }), 'validate')).stdout).toBe(
    'gitpins.yml is valid: 1 pin.\n',
  );
  expectOneLineFailure(
    await runIn(folderWith({}), 'validate'),
    /or gitpins.yml here.*gitpins init/,
  );
});

test('an invalid file prints file:line: message and exits 1, also as JSON', async () => {
  const folder = folderWith({ 'pins.yml': 'order: [a]\ntpo: 3' });
  const message = 'Unknown key `tpo`. Did you mean `top`?';
  expect(await runIn(folder, 'validate', '--config', 'pins.yml')).toMatchObject({
    code: 1,
    stdout: `pins.yml:2: ${message}\n`,
  });
  const { code, stdout } = await runIn(folder, 'validate', 'pins.yml', '--json');
  expect([code, JSON.parse(stdout)]).toEqual([
    1,
    { valid: false, config: null, problems: [{ severity: 'error', line: 2, message }] },
  ]);
});

test('the JSON of a valid file has defaults and reduced entries', async () => {
  const folder = folderWith({ 'pins.yml': '- git@github.com:ada/maps.git' });
  expect(JSON.parse((await runIn(folder, 'validate', '--json', 'pins.yml')).stdout)).toMatchObject({
    valid: true,
    config: { order: ['ada/maps'], top: 1, on_push: true, touch: 'tag' },
    problems: [],
  });
});

test.each([
  ['nothing.yml', 'there is no such file'],
  ['.github', 'it is a folder'],
])('%s cannot be read, and one line says why', async (path, cause) => {
  const { code, stderr } = await runIn(folderWith({}), 'validate', path);
  expect([code, stderr]).toEqual([
    1,
    `gitpins: Cannot read ${path}: ${cause}. Give the path of a gitpins.yml.\n`,
  ]);
});
