import * as z from 'zod';
import type { ApiClient } from '../../api/client.ts';
import type { Candidate } from '../../config/fills.ts';
import { sameName } from '../../config/location.ts';
import { CANDIDATE_FRAGMENT, candidateSchema, type QueryError, runQuery } from './graphql.ts';

// A profile has six cards today. Asking for more costs nothing.
const CARDS = `query Cards($login: String!) {
  repositoryOwner(login: $login) {
    ... on ProfileOwner { pinnedItems(first: 20, types: [REPOSITORY]) { nodes { ...candidate } } }
  }
}
${CANDIDATE_FRAGMENT}`;

const cardsSchema = z.object({
  repositoryOwner: z.object({
    pinnedItems: z.object({ nodes: z.array(candidateSchema.nullable()) }),
  }),
});

/**
 * An organization can wall off even its public repositories. Such a card is another owner's: the
 * account's own wall would have stopped the reading of its list.
 */
function isWalledCard({ message, path }: QueryError): boolean {
  return path[2] === 'nodes' && /IP allow ?list|\bSAML\b|forbids access via/i.test(message);
}

/** The account's own repositories among its Pinned cards, in their order. Unreadable throws. */
export async function listCards(client: ApiClient, login: string): Promise<Candidate[]> {
  const action = 'show the Pinned cards';
  const query = { text: CARDS, schema: cardsSchema, action, isHarmless: isWalledCard };
  const { nodes } = (await runQuery(client, query, { login })).repositoryOwner.pinnedItems;
  return nodes.flatMap((card) => (card && sameName(card.owner, login) ? card : []));
}
