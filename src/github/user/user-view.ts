import * as z from 'zod';
import type { ApiClient } from '../../api/client.ts';
import { readAllPages } from '../../api/pages.ts';
import { route } from '../../api/transport.ts';
import type { Repository } from '../../plan/repository.ts';
import { type Installation, installationSchema } from '../app/installations.ts';
import { listPath } from '../repositories.ts';
import { type Account, rawRepository, toRepository } from '../schemas.ts';

// What a signed-in user sees through their own token, so that GitHub decides what that is.

export interface DescribedRepository extends Repository {
  description: string | null;
  language: string | null;
  /** Whether the installation includes it. */
  isGranted: boolean;
}

const PAGES_AT_ONCE = 10;

const describedSchema = z.array(
  rawRepository
    .extend({ description: z.string().nullish(), language: z.string().nullish() })
    .transform((raw) => ({
      ...toRepository(raw),
      description: raw.description ?? null,
      language: raw.language ?? null,
    })),
);
const grantedSchema = z
  .object({ repositories: describedSchema })
  .transform(({ repositories }) => repositories);
const installationsSchema = z
  .object({ installations: z.array(installationSchema) })
  .transform(({ installations }) => installations);
const pushRightsSchema = z
  .object({
    repositories: z.array(z.object({ permissions: z.object({ push: z.boolean() }).optional() })),
  })
  .transform(({ repositories }) => repositories.map(({ permissions }) => permissions?.push));
const parentSchema = z.object({
  parent: z.object({ owner: z.object({ login: z.string() }) }).nullish(),
});
const userSchema = z.object({ id: z.number(), login: z.string() });

export async function readUser(client: ApiClient): Promise<z.output<typeof userSchema>> {
  return client.expect(await client.read('/user', userSchema), 'say who signed in');
}

/** Being listed here takes only read access to one repository, and proves no right to change anything. */
export function listUserInstallations(client: ApiClient): Promise<Installation[]> {
  return readAllPages(client, '/user/installations', installationsSchema);
}

/** Those of the installation's repositories that the user has been given access to. */
export function listShared(
  client: ApiClient,
  installationId: number,
): Promise<z.output<typeof describedSchema>> {
  return readAllPages(
    client,
    `/user/installations/${installationId}/repositories`,
    grantedSchema,
    PAGES_AT_ONCE,
  );
}

/** The user's token reaches a private repository only through the installation. */
export async function isGranted(
  client: ApiClient,
  installation: Installation,
  { id, isPrivate }: Repository,
): Promise<boolean> {
  if (isPrivate || installation.hasAllRepositories) return true;
  return (await listShared(client, installation.id)).some((each) => each.id === id);
}

/** Whether the user may push to any of the installation's repositories. */
export async function mayPushToAny(client: ApiClient, installationId: number): Promise<boolean> {
  const path = `/user/installations/${installationId}/repositories`;
  return (await readAllPages(client, path, pushRightsSchema, PAGES_AT_ONCE)).includes(true);
}

/** Undefined where the fork's parent is gone or hidden. */
export async function findParentOwner(
  client: ApiClient,
  { owner, name }: Repository,
): Promise<string | undefined> {
  const { value } = await client.read(route`/repos/${owner}/${name}`, parentSchema);
  return value?.parent?.owner.login;
}

/** The account's public repositories and the private ones that user and app share, newest first. */
export async function listVisible(
  client: ApiClient,
  account: Account,
  installation: Installation,
): Promise<DescribedRepository[]> {
  const [open, shared] = await Promise.all([
    readAllPages(client, listPath(account, 'other', false), describedSchema, PAGES_AT_ONCE),
    listShared(client, installation.id),
  ]);
  const all = [
    ...open.map((each) => ({ ...each, isGranted: installation.hasAllRepositories })),
    ...shared.map((each) => ({ ...each, isGranted: true })),
  ];
  return [...new Map(all.map((each) => [each.id, each])).values()].sort(
    (a, b) => b.pushedAt - a.pushedAt,
  );
}

/** No field says that an app is private, but GitHub does not show such a one to strangers. */
export function isHiddenApp(anonymous: ApiClient, slug: string): Promise<boolean> {
  return anonymous.read(route`/apps/${slug}`, z.unknown()).then(
    ({ status }) => status === 404,
    () => false,
  );
}
