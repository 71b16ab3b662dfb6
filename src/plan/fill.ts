import { type Candidate, FILLS, type Fill } from '../config/fills.ts';
import { isIgnored } from '../config/ignore.ts';
import type { Settings } from '../config/keys.ts';
import { sameName } from '../config/location.ts';
import type { Words } from '../config/words.ts';

/** What `fill` is asked for. */
export interface FillRequest extends Pick<Settings, 'topic' | 'exclude' | 'ignore'> {
  fill: Fill;
  account: string;
  places: number;
  /** The ids of those that are pinned already. */
  taken: readonly number[];
}

export interface Choice<Each> {
  /** Best first. */
  chosen: Each[];
  /**
   * When nothing qualifies, pinned already or not: the cause and the fix. Keys are in backticks,
   * and no repository is named.
   */
  unfilled?: Words | undefined;
}

export function chooseFrom<Each extends Candidate>(
  source: readonly Each[],
  { fill, topic, exclude, ignore, account, places, taken }: FillRequest,
): Choice<Each> {
  const usable = FILLS[fill].rank(
    source.filter(
      ({ owner, isPrivate, isArchived, isEmpty }) =>
        sameName(owner, account) && !isPrivate && !isArchived && !isEmpty,
    ),
  );
  const onTopic = usable.filter(({ topics }) => topic === null || topics.includes(topic));
  const barred = [...exclude, ...ignore];
  const ranked = onTopic.filter((each) => !isIgnored(barred, each));
  const chosen = ranked.filter(({ id }) => !taken.includes(id)).slice(0, places);
  if (ranked.length > 0) return { chosen };
  if (onTopic.length > 0) return { chosen, unfilled: ALL_BARRED };
  return { chosen, unfilled: topic && usable.length > 0 ? offTopic(topic) : FILLS[fill].nothing };
}

const ALL_BARRED: Words = {
  en: 'Every repository that `fill` could choose is in `exclude` or `ignore`. Take one out.',
  es: 'Todos los repositorios que `fill` podría elegir están en `exclude` o `ignore`. Saca alguno.',
};

function offTopic(topic: string): Words {
  return {
    en: `No repository that \`fill\` could choose has the topic \`${topic}\`. Give one that topic, or change \`topic\`.`,
    es: `Ningún repositorio que \`fill\` podría elegir tiene el tema \`${topic}\`. Ponle ese tema a alguno, o cambia \`topic\`.`,
  };
}
