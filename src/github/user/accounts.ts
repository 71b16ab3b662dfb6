import type { ApiClient } from '../../api/client.ts';
import { route } from '../../api/transport.ts';
import { sameName } from '../../config/location.ts';
import type { Viewer } from '../repositories.ts';
import { type Account, accountSchema } from '../schemas.ts';

export interface TokenHolder {
  /** Absent for a token that is no user's, such as a workflow's own. */
  account: Account | undefined;
  /** Only classic tokens tell their scopes. */
  scopes: string[] | undefined;
}

export async function findTokenHolder(client: ApiClient, token: string): Promise<TokenHolder> {
  const { value: account, headers } = await client.read('/user', accountSchema);
  const header = headers['x-oauth-scopes'];
  // An app's user token sends the header too, and empty. Only a classic token means that.
  const hasScopes = Boolean(header) || /^gh[po]_/.test(token);
  return { account, scopes: hasScopes ? header?.split(/,\s*/) : undefined };
}

/** A token that is no user's is an installation's. */
export function viewerOf({ account }: TokenHolder, login: string): Viewer {
  if (!account) return 'installation';
  return sameName(account.login, login) ? 'owner' : 'other';
}

/** The page on which people see the account's repositories. */
export function listUrlOf(serverUrl: string, { login, type }: Account): string {
  return (
    serverUrl +
    (type === 'User' ? route`/${login}?tab=repositories` : route`/orgs/${login}/repositories`)
  );
}

export async function findAccount(client: ApiClient, login: string): Promise<Account | undefined> {
  return (await client.read(route`/users/${login}`, accountSchema)).value;
}

export function lacksWriteScope({ scopes }: TokenHolder): boolean {
  return scopes !== undefined && !scopes.includes('repo') && !scopes.includes('public_repo');
}
