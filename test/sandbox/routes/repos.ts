import type { Account } from '../account.ts';
import { type Call, canRead, ok, on, onRepo, paged, refuse, roleOf } from '../api.ts';
import { installationPayload } from '../payloads.ts';
import type { Repo } from '../repo.ts';

function show({ github, caller }: Call, repo: Repo) {
  // An installation's replies say false here even where it may write.
  const push = caller.kind === 'user' && roleOf(caller, repo) === 'write';
  return { ...github.show(repo), permissions: { admin: push, push, pull: true } };
}

function list(call: Call, account: Account, isListed: (repo: Repo) => boolean) {
  const isByPush = call.url.searchParams.get('sort') === 'pushed';
  const repos = (isByPush ? account.sorted() : account.repos).filter(isListed);
  return paged(call, repos, (repo) => show(call, repo));
}

function sharedWith({ caller }: Call, account: Account) {
  return account.repos.filter((repo) => repo.isGranted && roleOf(caller, repo));
}

function rulesetsOf(repo: Repo) {
  if (repo.hidesRulesets) refuse(403, 'Resource not accessible by integration');
  const common = {
    source: repo.name,
    enforcement: 'active',
    conditions: { ref_name: { include: ['~ALL'], exclude: [] } },
  };
  const creation = repo.forbidsCreating.map((kind) => [
    kind === 'tags' ? 'tag' : 'branch',
    'creation',
  ]);
  const deletion = repo.forbidsDeleting
    ? ['tag', 'branch'].map((target) => [target, 'deletion'])
    : [];
  const enforced = [...creation, ...deletion].map(([target, type]) => ({
    name: `No ${type}`,
    target,
    rules: [{ type }],
  }));
  return [...enforced, ...repo.otherRulesets].map((ruleset, id) => ({ id, ...common, ...ruleset }));
}

export const repoRoutes = [
  onRepo('GET /rulesets', (repo) =>
    ok(rulesetsOf(repo).map(({ rules, conditions, ...summary }) => summary)),
  ),

  onRepo('GET /rulesets/:', (repo, { params }) =>
    ok(rulesetsOf(repo)[Number(params[0])] ?? refuse(404)),
  ),

  on('GET /users/:/repos', (call) => {
    const account = call.github.find(call.params[0]) ?? refuse(404);
    return list(call, account, (repo) => !repo.isPrivate);
  }),

  on('GET /orgs/:/repos', (call) => {
    const account = call.github.find(call.params[0]);
    if (account?.type !== 'Organization') refuse(404);
    const isPublicOnly = call.url.searchParams.get('type') === 'public';
    return list(call, account, (repo) =>
      isPublicOnly ? !repo.isPrivate : canRead(call.caller, repo),
    );
  }),

  on('GET /user/repos', (call) => {
    if (call.caller.kind !== 'user') refuse(403, 'Resource not accessible by integration');
    return list(call, call.caller.account, (repo) => canRead(call.caller, repo));
  }),

  on('GET /installation/repositories', (call) => {
    if (call.caller.kind !== 'installation')
      refuse(403, 'You must authenticate as an installation');
    const granted = call.caller.account.repos.filter(({ isGranted }) => isGranted);
    return paged(call, granted, (repo) => show(call, repo), 'repositories');
  }),

  on('GET /user/installations', (call) => {
    const { github, caller } = call;
    if (!caller.isViaApp)
      refuse(403, 'You must authenticate with a token authorized to a GitHub App');
    const listed = github.accounts.filter(
      (each) => each.isInstalled && (each === caller.account || sharedWith(call, each).length > 0),
    );
    return paged(call, listed, (account) => installationPayload(github, account), 'installations');
  }),

  on('GET /user/installations/:/repositories', (call) => {
    const account = call.github.byInstallation(Number(call.params[0])) ?? refuse(404);
    return paged(call, sharedWith(call, account), (repo) => show(call, repo), 'repositories');
  }),

  on('GET /repositories/:', (call) => {
    const repos = call.github.accounts.flatMap((account) => account.repos);
    const repo = repos.find(({ id }) => id === Number(call.params[0]));
    return repo && canRead(call.caller, repo) ? ok(show(call, repo)) : refuse(404);
  }),

  onRepo('GET', (repo, call) =>
    ok({ ...show(call, repo), ...(repo.parent && { parent: show(call, repo.parent) }) }),
  ),
];
