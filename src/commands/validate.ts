import { FILLS } from '../config/fills.ts';
import { MAX_PINS } from '../config/limits.ts';
import { parseConfig } from '../config/parse.ts';
import type { Config } from '../config/schema.ts';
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
    if (config) terminal.print(`${path} is valid: ${describeConfig(config)}.`);
  }
  return config ? 0 : 1;
}

function describeConfig({ order, top, fill, topic, exclude, allow_above }: Config): string {
  const limit = top < MAX_PINS ? ` up to ${top}` : '';
  return [
    (order.length > 0 || !fill) && countOf(Math.min(order.length, top), 'pin'),
    fill && `filled${limit} ${FILLS[fill].how.en}`,
    fill && topic && `with the topic ${topic}`,
    fill && exclude.length > 0 && `excluding ${exclude.join(' and ')}`,
    allow_above > 0 && `${countOf(allow_above, 'repository', 'repositories')} may stand above`,
  ]
    .filter(Boolean)
    .join(', ');
}
