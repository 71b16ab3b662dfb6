import type { Words } from './words.ts';

/** What a way to fill may know of a repository. */
export interface Candidate {
  id: number;
  owner: string;
  name: string;
  isPrivate: boolean;
  isFork: boolean;
  isArchived: boolean;
  /** Whether it has no commit. Absent where a list leaves that in doubt. */
  isEmpty?: boolean | undefined;
  stars: number;
  /** In lower case. */
  topics: string[];
}

/** One value of `fill`. What all of them pass over, and `topic` and `exclude`, are in plan/fill.ts. */
export interface FillRow {
  /**
   * What it chooses from: the account's `list`, or its Pinned `cards` in their order. `most-starred`
   * is the list too, but a long one is only read as far as a ranking by stars can matter.
   */
  source: 'list' | 'most-starred' | 'cards';
  /** Whether it would go on through the whole account, unless `top` stops it. */
  needsTop: boolean;
  /** Those that it would choose, best first. */
  rank<Each extends Candidate>(candidates: readonly Each[]): Each[];
  /** Its name among the choices. */
  label: Words;
  /** A sentence on what it does. */
  hint: Words;
  /** Follows "filled" or "chosen". */
  how: Words;
  /** The cause and the fix, when its source has nothing to choose from. */
  nothing: Words;
}

const ROWS = {
  stars: {
    source: 'most-starred',
    needsTop: true,
    rank: (candidates) =>
      candidates
        .filter(({ isFork }) => !isFork)
        .sort(
          (a, b) => b.stars - a.stars || (a.name.toLowerCase() < b.name.toLowerCase() ? -1 : 1),
        ),
    label: { en: 'My most-starred repositories', es: 'Mis repositorios con más estrellas' },
    hint: {
      en: 'Your most-starred public work follows your pins, with no upkeep.',
      es: 'Tus proyectos públicos con más estrellas siguen a los fijados, sin mantenimiento.',
    },
    how: { en: 'by stars', es: 'por estrellas' },
    nothing: {
      en: 'The account has no public repository, apart from any that are forks, archived or empty. Publish one, or name repositories under `order`.',
      es: 'La cuenta no tiene repositorios públicos, aparte de los que sean forks o estén archivados o vacíos. Publica uno, o nombra repositorios en `order`.',
    },
  },
  pinned: {
    source: 'cards',
    needsTop: false,
    rank: (cards) => [...cards],
    label: { en: 'My Pinned cards', es: 'Mis tarjetas Pinned' },
    hint: {
      en: 'Your own repositories among the Pinned cards of your profile follow your pins, in the order of the cards.',
      es: 'Tus propios repositorios entre las tarjetas Pinned de tu perfil siguen a tus fijados, en el orden de las tarjetas.',
    },
    how: { en: 'from the Pinned cards', es: 'con las tarjetas Pinned' },
    nothing: {
      en: "The profile's Pinned cards show no repository of this account, apart from any that are archived or empty. Pin one on the profile.",
      es: 'Las tarjetas Pinned del perfil no muestran ningún repositorio de esta cuenta, aparte de los archivados o vacíos. Fija uno en el perfil.',
    },
  },
} satisfies Record<string, FillRow>;

export type Fill = keyof typeof ROWS;
export const FILLS: Record<Fill, FillRow> = ROWS;
export const FILL_NAMES = Object.keys(FILLS) as Fill[];
