import { createReadStream, existsSync } from 'node:fs';
import { basename } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { MAX_CONFIG_BYTES } from '../config/limits.ts';
import { CONFIG_PATHS } from '../config/location.ts';
import { CommandError } from './command-error.ts';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

/** The configs in the working folder, best first: as in a repository, or as `init` is shown to write. */
export function findLocalFiles(): string[] {
  return [...CONFIG_PATHS, ...CONFIG_PATHS.map((path) => basename(path))].filter(existsSync);
}

/** Reads one byte past the limit at most, which is enough for the parser to refuse a large file. */
export async function readLocalFile(path: string): Promise<Uint8Array> {
  try {
    return await buffer(createReadStream(path, { end: MAX_CONFIG_BYTES }));
  } catch (error) {
    const code = error instanceof Error && 'code' in error ? String(error.code) : 'unknown cause';
    throw new CommandError(
      `Cannot read ${path}: ${CAUSES[code] ?? code}. Give the path of a gitpins.yml.`,
    );
  }
}
