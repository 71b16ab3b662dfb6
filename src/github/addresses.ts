/** Where one GitHub is. Neither address ends in a slash. */
export interface GitHubAddresses {
  apiUrl: string;
  /** The web site, to which people are sent. */
  serverUrl: string;
}

/** GitHub's own hosts have their API on a subdomain. An Enterprise Server has it below a path. */
const HOSTED = /^https:\/\/(?:api\.|www\.)?(github\.com|[\w-]+\.ghe\.com)(?:\/api\/v3)?$/i;
const REST_PATH = /\/api\/v3$/;

/** Both addresses, from whichever of them is known. */
export function githubAddresses(api?: string, site?: string): GitHubAddresses {
  const ofSite = addressesOf(site ?? 'https://github.com');
  if (!api) return ofSite;
  // Any other address, such as a gateway's, tells nothing of the site.
  const ofApi = HOSTED.test(api) || REST_PATH.test(api) ? addressesOf(api) : undefined;
  return {
    apiUrl: ofApi?.apiUrl ?? api,
    serverUrl: (site || !ofApi ? ofSite : ofApi).serverUrl,
  };
}

/** Whether GitHub runs it, and so reaches no private network. */
export function isHosted(serverUrl: string): boolean {
  return HOSTED.test(serverUrl);
}

export function graphqlUrl(apiUrl: string): string {
  return `${apiUrl.replace(REST_PATH, '/api')}/graphql`;
}

function addressesOf(url: string): GitHubAddresses {
  const host = HOSTED.exec(url)?.[1]?.toLowerCase();
  if (host) return { apiUrl: `https://api.${host}`, serverUrl: `https://${host}` };
  const serverUrl = url.replace(REST_PATH, '');
  return { apiUrl: `${serverUrl}/api/v3`, serverUrl };
}
