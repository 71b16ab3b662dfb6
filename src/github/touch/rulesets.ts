import picomatch from 'picomatch';
import * as z from 'zod';
import type { ApiClient } from '../../api/client.ts';
import { route } from '../../api/transport.ts';
import type { Repository } from '../../plan/repository.ts';
import { asForgeError } from '../../reconcile/forge.ts';

export interface RulesetObstacle {
  name: string;
  /** `maybe`: it has rules, such as signed commits, that only a real attempt can test. */
  refuses: 'creation' | 'deletion' | 'maybe';
  /** It forbids the deletion, whatever else it refuses first. */
  keepsRef: boolean;
}

const RULES_THAT_MAY_REFUSE =
  /^(required_(signatures|status_checks|deployments)|\w+_pattern|workflows)$/;
const patterns = z.array(z.string()).default([]);
const rulesetSchema = z.object({
  name: z.string(),
  target: z.string().default('branch'),
  enforcement: z.string(),
  current_user_can_bypass: z.string().optional(),
  conditions: z
    .object({ ref_name: z.object({ include: patterns, exclude: patterns }).optional() })
    .nullish(),
  rules: z.array(z.object({ type: z.string() })).default([]),
});

export async function rulesetsAgainst(
  client: ApiClient,
  { owner, name }: Repository,
  ref: string,
): Promise<RulesetObstacle[]> {
  const target = { tags: 'tag', heads: 'branch' }[ref.split('/')[1] ?? ''];
  if (!target) return [];
  const base = route`/repos/${owner}/${name}/rulesets`;
  const listSchema = z.array(z.object({ id: z.number() }));
  const { value: listed = [] } = await client.read(
    `${base}?includes_parents=true&per_page=100`,
    listSchema,
  );

  const obstacles: RulesetObstacle[] = [];
  for (const { id } of listed) {
    const { value: ruleset } = await client.read(`${base}/${id}`, rulesetSchema);
    if (ruleset?.target !== target || !appliesTo(ruleset, ref)) continue;
    const types = ruleset.rules.map(({ type }) => type);
    const refuses = (['creation', 'deletion'] as const).find((type) => types.includes(type));
    if (refuses || types.some((type) => RULES_THAT_MAY_REFUSE.test(type))) {
      obstacles.push({
        name: ruleset.name,
        refuses: refuses ?? 'maybe',
        keepsRef: types.includes('deletion'),
      });
    }
  }
  return obstacles;
}

function appliesTo(ruleset: z.output<typeof rulesetSchema>, ref: string): boolean {
  const { include = [], exclude = [] } = ruleset.conditions?.ref_name ?? {};
  const matches = (pattern: string): boolean =>
    pattern === '~ALL' || matchesLikeGitHub(ref, pattern);
  const canBypass = ['always', 'exempt'].includes(ruleset.current_user_can_bypass ?? '');
  return (
    ruleset.enforcement === 'active' &&
    !canBypass &&
    include.some(matches) &&
    !exclude.some(matches)
  );
}

/** GitHub's patterns are fnmatch with FNM_PATHNAME: two stars cross a slash only as a whole folder. */
function matchesLikeGitHub(ref: string, pattern: string): boolean {
  const glob = pattern
    .split('/')
    .map((part, index, all) =>
      part === '**' && index < all.length - 1 ? part : part.replace(/\*+/g, '*'),
    )
    .join('/')
    // To fnmatch, these are ordinary characters.
    .replace(/[(){}|+@]/g, '\\$&');
  return glob !== '' && picomatch.isMatch(ref, glob, { dot: true, nonegate: true, posix: true });
}

/** Rulesets that cannot be read stop nothing. */
export async function wouldKeepRef(
  client: ApiClient,
  repository: Repository,
  ref: string,
): Promise<boolean> {
  const obstacles = await rulesetsAgainst(client, repository, ref).catch((error: unknown) => {
    if (asForgeError(error).kind !== 'unavailable') throw error;
    return [];
  });
  return obstacles.some(({ keepsRef }) => keepsRef);
}
