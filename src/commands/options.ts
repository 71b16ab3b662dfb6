import { InvalidArgumentError, Option } from 'commander';
import { isLogin, reduceEntry } from '../config/entry.ts';
import { MAX_PINS } from '../config/limits.ts';

export function jsonOption(): Option {
  return new Option('--json', 'print the result as JSON');
}

export function accountOption(): Option {
  return new Option(
    '--account <login>',
    "the user or organization (default: the token's owner)",
  ).argParser(parseLogin);
}

export function configOption(): Option {
  return new Option('--config <file>', "a local file to use in place of the account's config");
}

export function forgeOption(): Option {
  return new Option('--forge <name>', 'shithub needs SHITHUB_URL and SHITHUB_TOKEN')
    .choices(['github', 'shithub'])
    .default('github');
}

export function parseLogin(text: string): string {
  if (isLogin(text)) return text;
  throw new InvalidArgumentError('Give the name of a user or an organization.');
}

export function parsePinCount(text: string): number {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= MAX_PINS) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from 1 to ${MAX_PINS}.`);
}

export function parsePort(text: string): string {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return text;
  throw new InvalidArgumentError('Give a whole number from 0 to 65535.');
}

export function parseRepository(text: string): string {
  const entry = reduceEntry(text);
  if (entry) return entry;
  throw new InvalidArgumentError('Give a name, owner/name or a URL.');
}
