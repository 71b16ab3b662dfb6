import * as z from 'zod';
import type { ApiClient } from '../../api/client.ts';
import { bytesOf } from '../../api/file-bytes.ts';
import { route } from '../../api/transport.ts';
import type { ConfigLocation } from '../../config/location.ts';
import type { Repository } from '../../plan/repository.ts';
import type { FileContent } from '../../reconcile/forge.ts';
import { isAbsent } from '../repositories.ts';
import { fileSchema } from '../schemas.ts';

export function contentsPath(owner: string, { repository, path }: ConfigLocation): string {
  return `${route`/repos/${owner}/${repository}`}/contents/${path}`;
}

/** A file from the default branch, or from `ref`. One that may be there and cannot be read throws. */
export async function readFile(
  client: ApiClient,
  owner: string,
  location: ConfigLocation,
  ref?: string,
): Promise<FileContent | undefined> {
  const query = ref ? route`?ref=${ref}` : '';
  const answer = await client.read(contentsPath(owner, location) + query, fileSchema);
  const file = isAbsent(answer) ? undefined : client.expect(answer, `show ${location.path}`);
  return file ? { id: file.sha, bytes: bytesOf(file) } : undefined;
}

const treeSchema = z.object({
  tree: z.array(z.object({ path: z.string() })),
  truncated: z.boolean(),
});

/** Whether GitHub shows that the file is not there, as opposed to saying "not found". */
export async function isProvenAbsent(
  client: ApiClient,
  { owner, name, defaultBranch }: Repository,
  path: string,
): Promise<boolean> {
  const url = route`/repos/${owner}/${name}/git/trees/${defaultBranch}?recursive=1`;
  const { status, value } = await client.read(url, treeSchema);
  // An empty repository answers 409.
  if (!value) return status === 409;
  return !value.truncated && !value.tree.some((entry) => entry.path === path);
}
