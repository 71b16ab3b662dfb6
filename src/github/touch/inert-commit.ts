import { createHash } from 'node:crypto';
import type { Answer } from '../../api/client.ts';
import { asForgeError } from '../../reconcile/forge.ts';

const EMPTY_TREE = '4b825dc642cb6eb9a060e54bf8d69288fbee4904';
const SIGNATURE = {
  name: 'gitpins',
  email: 'gitpins@gitpins.invalid',
  date: '2000-01-01T00:00:00Z',
};
const MESSAGE = 'gitpins: keep the repository order [skip ci]';
const NOTE = 'gitpins points a short-lived ref at this commit. It is on no branch.\n';

type Post = (path: string, body: object) => Promise<Answer<{ sha: string }>>;

/**
 * A commit with no parent, no code and no workflow, so that a ref on it starts nothing. All of it
 * is fixed, so it has one id in every repository, and making it again adds no second object.
 */
export class InertCommit {
  // Worked out here and never read from the repair log, so that no log can aim a ref at real code.
  #sha = shaOnEmptyTree();
  /** GitHub is seen to accept the empty tree, but does not promise to. */
  #needsFile = false;

  /** The id that GitHub last gave it or, until then, the one that git would. */
  get sha(): string {
    return this.#sha;
  }

  /** The writes that it takes to make it. */
  get cost(): number {
    return this.#needsFile ? 2 : 1;
  }

  async create(post: Post): ReturnType<Post> {
    if (!this.#needsFile) {
      // The one known refusal of the empty tree was a 500, which lasted a week.
      const answer = await this.#commit(post, EMPTY_TREE).catch((error: unknown) => {
        if (asForgeError(error).kind !== 'unavailable') throw error;
      });
      if (answer && answer.status !== 422) return answer;
    }
    const file = { path: 'gitpins.txt', mode: '100644', type: 'blob', content: NOTE };
    const tree = await post('/git/trees', { tree: [file] });
    if (!tree.value) return tree;
    const onFile = await this.#commit(post, tree.value.sha);
    if (onFile.value) this.#needsFile = true;
    return onFile;
  }

  async #commit(post: Post, tree: string): ReturnType<Post> {
    const body = { message: MESSAGE, tree, parents: [], author: SIGNATURE, committer: SIGNATURE };
    const answer = await post('/git/commits', body);
    if (answer.value) this.#sha = answer.value.sha;
    return answer;
  }
}

function shaOnEmptyTree(): string {
  const person = `${SIGNATURE.name} <${SIGNATURE.email}> ${Date.parse(SIGNATURE.date) / 1000} +0000`;
  const object = `tree ${EMPTY_TREE}\nauthor ${person}\ncommitter ${person}\n\n${MESSAGE}`;
  return createHash('sha1').update(`commit ${object.length}\0${object}`).digest('hex');
}
