import { parseConfig } from '../config/parse.ts';
import { countOf } from '../report/plural.ts';
import { CommandError } from './command-error.ts';
import { formatProblems } from './config-notes.ts';
import { findLocalFiles, readLocalFile } from './local-file.ts';
import type { Terminal } from './terminal.ts';

/** Checks a config file offline. Returns the exit code. */
export async function validate(
  terminal: Terminal,
  given: string | undefined,
  isJson: boolean,
): Promise<number> {
  const [path, ...others] = given === undefined ? findLocalFiles() : [given];
  if (path === undefined) {
    throw new CommandError(
      'Found no .github/gitpins.yml or gitpins.yml here. Give its path, or start one: gitpins init > gitpins.yml',
    );
  }
  terminal.note(...others.map((other) => `${path} is used; ${other} is ignored.`));

  const { config, problems } = parseConfig(await readLocalFile(path));
  if (isJson) terminal.printJson({ valid: config !== null, config, problems });
  else {
    terminal.print(...formatProblems(path, problems));
    const named = Math.min(config?.order.length ?? 0, config?.top ?? 0);
    const filled = config?.fill ? `, filled up to ${config.top} by stars` : '';
    if (config) terminal.print(`${path} is valid: ${countOf(named, 'pin')}${filled}.`);
  }
  return config ? 0 : 1;
}
