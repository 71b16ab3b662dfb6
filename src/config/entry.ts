/** One line of `order`, split up. Without an owner it means the account's own repository. */
export interface Entry {
  owner: string | undefined;
  name: string;
}

const URL_PREFIX =
  /^(?:(?:https?|ssh|git):\/\/[^/\s]+\/|[\w.-]+@[\w.-]+:\/?|(?:www\.)?github\.com\/)/i;
const OWNER = /^[\w-]{1,100}$/;
const NAME = /^(?!\.\.?$)[\w.-]{1,100}$/;
const GLOB = /^(?!\.\.?$)[\w.*?-]{1,100}$/;

export function isLogin(text: string): boolean {
  return OWNER.test(text);
}

export function isRepositoryName(text: string): boolean {
  return NAME.test(text);
}

/** Reduces `name`, `owner/name` or a URL to `name` or `owner/name`. */
export function reduceEntry(text: string): string | undefined {
  return reduce(text, NAME, /[?#].*$/s);
}

/** The same for `ignore`, where the name may be a glob. In a URL, only `?key=` starts a query. */
export function reducePattern(text: string): string | undefined {
  return reduce(text, GLOB, /(#|\?[\w-]+=).*$/s);
}

/** The one of the two that suits a list. */
export function reducerOf({ hasGlobs }: { hasGlobs: boolean }): typeof reduceEntry {
  return hasGlobs ? reducePattern : reduceEntry;
}

function reduce(text: string, validName: RegExp, urlEnding: RegExp): string | undefined {
  const isUrl = URL_PREFIX.test(text);
  const path = isUrl ? text.replace(URL_PREFIX, '').replace(urlEnding, '') : text;
  const reduced = path.replace(/\/$/, '').replace(/(?<=[^/])\.git$/i, '');
  const { owner, name } = splitEntry(reduced);
  const isOwnerValid = owner === undefined ? !isUrl : OWNER.test(owner);
  return isOwnerValid && validName.test(name) ? reduced : undefined;
}

export function splitEntry(entry: string): Entry {
  const slash = entry.indexOf('/');
  return { owner: slash < 0 ? undefined : entry.slice(0, slash), name: entry.slice(slash + 1) };
}
