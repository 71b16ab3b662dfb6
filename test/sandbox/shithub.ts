import { text } from 'node:stream/consumers';
import { paged } from './api.ts';
import { listenOnLoopback } from './listen.ts';
import { iso } from './payloads.ts';

const SCOPES = {
  shp_write: ['repo:read', 'repo:write', 'user:read'],
  shp_read: ['repo:read', 'user:read'],
  shp_repos: ['repo:read', 'repo:write'],
};

/** A small stateful shithub, with the user ada and the organization acme. */
export async function startShithub() {
  const repos = [];
  const patches: { name: string; body: object }[] = [];
  const hooks = { beforeRequest: (_line: string) => {} };

  function add(fullName: string, settings = {}) {
    const [owner_login, name] = fullName.split('/');
    const repo = {
      ...{
        id: repos.length + 1,
        name,
        owner_login,
        full_name: fullName,
        default_branch: 'trunk',
        star_count: 0,
      },
      ...{
        private: false,
        fork: false,
        archived: false,
        has_issues: true,
        isPaused: false,
        files: {},
      },
      updated_at: iso(Date.now() - (repos.length + 1) * 3_600_000),
      ...settings,
    };
    repos.push(repo);
    return repo;
  }

  function listOf(owner: string) {
    return repos
      .filter((repo) => repo.owner_login === owner)
      .sort((a, b) => b.updated_at.localeCompare(a.updated_at));
  }

  function answer(method: string, url: URL, token: string, body: { has_issues?: boolean }) {
    const error = (status: number, message: string, headers = {}) => ({
      status,
      headers,
      data: { error: message },
    });
    const path = url.pathname.replace('/api/v1/', '');
    const scope = path === 'user' ? 'user:read' : method === 'GET' ? 'repo:read' : 'repo:write';
    if (!SCOPES[token]) return error(401, 'invalid token');
    if (!SCOPES[token].includes(scope))
      return error(403, 'missing scope', { 'x-accepted-oauth-scopes': scope });

    if (path === 'user') return { status: 200, data: { id: 1, username: 'ada' } };
    if (path === 'users/ada/repos' || path === 'orgs/acme/repos')
      return paged({ url }, listOf(path.split('/')[1]), (repo) => repo);
    const [, fullName, file, branches] =
      /^repos\/([^/]+\/[^/]+)(?:\/contents\/(.+)|(\/branches))?$/.exec(path) ?? [];
    const repo = repos.find((each) => each.full_name === fullName);
    if (file && (repo?.isEmpty || repo?.isBroken)) return error(500, 'internal error');
    if (repo && branches) return { status: 200, data: repo.isEmpty ? [] : [{ name: 'trunk' }] };
    if (!repo || (file && !repo.files[file])) return error(404, 'not found');
    if (file)
      return {
        status: 200,
        data:
          repo.files[file].length > 2 ** 20
            ? { truncated: true }
            : { content: btoa(repo.files[file]) },
      };
    if (method === 'PATCH') {
      if (repo.role === 'write') return error(404, 'not found');
      if (repo.archived) return error(403, 'repository is archived');
      if (repo.isPaused) return error(402, 'repository is paused');
      patches.push({ name: repo.name, body });
      if ('has_issues' in body) Object.assign(repo, body, { updated_at: iso(Date.now()) });
    }
    return { status: 200, data: repo };
  }

  const server = await listenOnLoopback(async (request, response) => {
    hooks.beforeRequest(`${request.method} ${request.url}`);
    const token = /^Bearer (.+)/.exec(request.headers.authorization ?? '')?.[1] ?? '';
    const body = JSON.parse((await text(request)) || '{}');
    const { status, headers, data } = answer(
      request.method,
      new URL(server.url + request.url),
      token,
      body,
    );
    // Node's own Date header is cached, and on a busy machine is older than the stamp just made.
    response.setHeader('date', new Date().toUTCString());
    response.writeHead(status, {
      'content-type': 'application/json',
      'x-request-id': 'r-1',
      ...headers,
    });
    response.end(JSON.stringify(data));
  });
  return {
    ...server,
    add,
    patches,
    hooks,
    profile: (owner = 'ada') => listOf(owner).map(({ name }) => name),
  };
}
