import {
  type ApiReply,
  GRAPHQL_PATH,
  messageOf,
  octokitTransport,
  type Transport,
} from '../api/transport.ts';
import { ForgeError } from '../reconcile/forge.ts';
import { graphqlUrl } from './addresses.ts';
import { isRedirect } from './repositories.ts';

/** GitHub promises this version until March 2028. */
const API_VERSION = '2022-11-28';

/** The way to GitHub's API at `apiUrl`, for every kind of credential. */
export function githubTransport(
  octokit: Parameters<typeof octokitTransport>[0],
  apiUrl: string,
): Transport {
  const send = octokitTransport(octokit);
  return async (request) => {
    const headers = { ...request.headers, 'x-github-api-version': API_VERSION };
    const path = request.path === GRAPHQL_PATH ? graphqlUrl(apiUrl) : request.path;
    const reply = await send({ ...request, path, headers });
    if (isWrongAddress(request.path, reply)) {
      const cause = `${apiUrl} answered with a redirect (${reply.status}), so it is not the address of GitHub's API.`;
      const fix = 'Correct GITHUB_API_URL: on Enterprise Server it ends in /api/v3.';
      throw new ForgeError('denied', `${cause} ${fix}`);
    }
    const fix = reply.status === 403 && fixForWholeAccount(reply);
    if (fix) throw new ForgeError('denied', `GitHub says: ${messageOf(reply)} ${fix}`);
    return reply;
  };
}

/** These refusals cover every repository, and must not pass for "no config" or "grant access". */
function fixForWholeAccount(reply: ApiReply): string | undefined {
  const message = messageOf(reply);
  if (reply.headers['x-github-sso'] || /\bSAML\b/.test(message)) {
    return "Authorize the token, or the app, for the organization's single sign-on.";
  }
  if (/IP allow ?list/i.test(message)) {
    return "Add this machine's address to the organization's IP allow list.";
  }
  return undefined;
}

/** The API redirects only for a repository that has moved. The web site does for any API path. */
function isWrongAddress(path: string, reply: ApiReply): boolean {
  if (!isRedirect(reply) || reply.headers.location?.includes('/repositories/')) return false;
  return reply.status === 302 || !path.startsWith('/repos/');
}
