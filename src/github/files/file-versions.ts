import * as z from 'zod';
import type { ApiClient } from '../../api/client.ts';
import { timestamp } from '../../api/schemas.ts';
import { route } from '../../api/transport.ts';
import type { ConfigLocation } from '../../config/location.ts';

const versionsSchema = z.array(
  z
    .object({
      sha: z.string(),
      commit: z.object({
        message: z.string(),
        author: z.object({ name: z.string(), date: timestamp }).nullable(),
      }),
    })
    .transform(({ sha, commit: { message, author } }) => ({
      commit: sha,
      subject: message.split('\n')[0] ?? '',
      author: author?.name ?? '',
      at: author?.date ?? 0,
    })),
);

/** The latest commits that changed the file, newest first. */
export async function listVersions(
  client: ApiClient,
  owner: string,
  { repository, path }: ConfigLocation,
  count: number,
): Promise<z.output<typeof versionsSchema>> {
  const url = route`/repos/${owner}/${repository}/commits?path=${path}&per_page=${count}`;
  return (await client.read(url, versionsSchema)).value ?? [];
}
