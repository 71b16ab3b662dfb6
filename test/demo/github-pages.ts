import { html } from 'hono/html';
import type { Account } from '../sandbox/account.ts';
import { type Call, ok, on, refuse } from '../sandbox/api.ts';

// Plain stand-ins for the pages of GitHub that the dashboard links to.

/** Only a browser gets a page. To the app, such an address stays unknown. */
function page(path: string, show: (call: Call) => [title: string, body: unknown]) {
  return on(`GET ${path}`, (call) => {
    if (!call.headers.accept?.includes('text/html')) refuse(404);
    const [title, body] = show(call);
    return ok(
      `${html`<!doctype html><html lang="en"><meta name="viewport" content="width=device-width">
<link rel="icon" href="data:,"><title>${title}</title>
<body style="font: 16px/1.6 system-ui; margin: 8vh auto; padding: 0 1em; max-width: 44em">
<p>Simulated GitHub</p><h1>${title}</h1>${body}`}`,
    );
  });
}

function text(content: unknown) {
  return html`<pre style="white-space: pre-wrap">${content}</pre>`;
}

const NOT_SIMULATED: [string, string] = [
  'This page is not simulated',
  "On GitHub, the link leads to one of GitHub's own forms. Go back to the dashboard.",
];

function profile(account: Account | undefined): [string, unknown] {
  if (!account) return NOT_SIMULATED;
  const rows = account.profile().map((name) => {
    const updated = new Date(account.repo(name).pushedAt(Date.now())).toLocaleString('en');
    return html`<li><a href="/${account.login}/${name}">${name}</a> <small>Updated ${updated}</small>`;
  });
  return [
    `Repositories of ${account.login}`,
    html`<meta http-equiv="refresh" content="1"><ol>${rows}</ol>`,
  ];
}

function repositoryPage(path: string, show: (repo, rest: string) => [string, unknown]) {
  return page(`/:/:${path}`, ({ github, params: [login, name, rest] }) => {
    const repo = github.find(login)?.find(name);
    return repo ? show(repo, rest) : NOT_SIMULATED;
  });
}

export const githubPages = [
  page('/new', ({ github, url }) => {
    const { owner, name = '', create } = Object.fromEntries(url.searchParams);
    const account = github.find(owner);
    if (!account || !/^[\w.-]+$/.test(name)) return NOT_SIMULATED;
    if (create && !account.find(name)) account.addRepo(name, { isPrivate: true });
    return account.find(name)
      ? [`${owner}/${name} exists`, 'The app has access to it. Go back to the dashboard.']
      : ['A new repository', html`<a href="${url.search}&create=1">Create ${owner}/${name}</a>`];
  }),
  page('/:', ({ github, params }) => profile(github.find(params[0]))),
  page('/orgs/:/repositories', ({ github, params }) => profile(github.find(params[0]))),
  repositoryPage('', (repo) => [repo.name, repo.description]),
  repositoryPage('/blob/HEAD/*', (repo, path) => [path, text(repo.filesAt(repo.head)[path])]),
  repositoryPage('/commit/:/checks', (repo) => {
    const { title, summary } = repo.checkRuns.at(-1)?.output ?? {};
    return [title || 'No check run yet', text(summary)];
  }),
  page('/*', () => NOT_SIMULATED),
];
