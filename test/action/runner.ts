// Enough of GitHub's runner to run the steps of action.yml. It uses no vitest: test/install.ts needs it too.
import assert from 'node:assert/strict';
import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { load } from 'js-yaml';

/** A runner's folders, with the Action's source as GitHub would fetch it: no node_modules, and no dist. */
export function prepareRunner(root: string) {
  const [action, workspace, temp] = ['the action', 'workspace', 'temp'].map((name) =>
    join(root, name),
  );
  for (const folder of [action, workspace, temp]) mkdirSync(folder, { recursive: true });
  const files = execFileSync('git', [
    'ls-files',
    '-z',
    '--cached',
    '--others',
    '--exclude-standard',
  ]);
  const isNeeded = (file: string) =>
    !/^(test|docs|src\/dashboard)\//.test(file) && existsSync(file);
  for (const file of files.toString().split('\0').filter(isNeeded))
    cpSync(file, join(action, file));
  return { action, workspace, temp };
}

type Call = {
  with: Record<string, string>;
  /** What the runner and the job put in every step's environment. */
  env: Record<string, string | undefined>;
  onStep?: (child: ChildProcess) => void;
};

/** One `uses:` step, in a workflow of ada/ada. */
export async function useAction(folders: ReturnType<typeof prepareRunner>, call: Call) {
  const { inputs, outputs, runs } = load(readFileSync(join(folders.action, 'action.yml'), 'utf8'));
  const values = { 'github.repository_owner': 'ada' };
  const evaluate = (template = '') =>
    template.replace(/\$\{\{ (.*?) }}/g, (_, expression) => {
      const terms = expression
        .split(' || ')
        .map((term) => /^'(.*)'$/.exec(term)?.[1] ?? values[term]);
      return terms.find(Boolean) ?? '';
    });
  for (const [name, input] of Object.entries(inputs)) {
    values[`inputs.${name}`] = call.with[name] ?? evaluate(input.default);
  }

  const [script, output, summary] = ['step.sh', 'output', 'summary'].map((name) =>
    join(folders.temp, name),
  );
  const env = {
    GITHUB_ACTION_PATH: folders.action,
    GITHUB_WORKSPACE: folders.workspace,
    RUNNER_TEMP: folders.temp,
    GITHUB_OUTPUT: output,
    GITHUB_STEP_SUMMARY: summary,
    GITHUB_REPOSITORY: 'ada/ada',
    GITHUB_REPOSITORY_OWNER: 'ada',
    CI: 'true',
    ...call.env,
  };
  writeFileSync(summary, '');
  let log = '';
  let code = 0;
  for (const step of runs.steps) {
    assert.equal(step.shell, 'bash');
    writeFileSync(script, evaluate(step.run));
    writeFileSync(output, '');
    const own = Object.entries(step.env ?? {}).map(([name, value]) => [name, evaluate(value)]);
    const child = spawn('bash', ['--noprofile', '--norc', '-eo', 'pipefail', script], {
      cwd: folders.workspace,
      env: { ...env, ...Object.fromEntries(own) },
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    call.onStep?.(child);
    const [[exit], ...said] = await Promise.all([
      once(child, 'close'),
      text(child.stderr),
      text(child.stdout),
    ]);
    log += said.join('');
    for (const [, name, value] of readFileSync(output, 'utf8').matchAll(/^(\w+)=(.*)$/gm)) {
      values[`steps.${step.id}.outputs.${name}`] = value;
    }
    code = exit;
    if (code !== 0) break;
  }
  return {
    code,
    log,
    outcome: evaluate(outputs.outcome.value),
    summary: readFileSync(summary, 'utf8'),
  };
}
