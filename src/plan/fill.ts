import { FILLS, type Fill } from '../config/fills.ts';
import { isIgnored } from '../config/ignore.ts';
import type { Settings } from '../config/keys.ts';
import { sameName } from '../config/location.ts';
import type { Words } from '../config/words.ts';
import type { Repository } from './repository.ts';

/** The keys of a config that say what `fill` chooses. */
export type FillSettings = Pick<Settings, 'topic' | 'exclude' | 'ignore'> & { fill: Fill };

/** What `fill` would choose if it had room for all, best first. */
export interface Ranking<Each> {
  ranked: Each[];
  /** When that is nothing: the cause and the fix, with keys in backticks. It names no repository. */
  nothing?: Words;
}

export function rankForFill<Each extends Repository>(
  { fill, topic, exclude, ignore }: FillSettings,
  account: string,
  source: readonly Each[],
): Ranking<Each> {
  const usable = FILLS[fill].rank(
    source.filter(
      ({ owner, isPrivate, isArchived, isEmpty }) =>
        sameName(owner, account) && !isPrivate && !isArchived && !isEmpty,
    ),
  );
  const onTopic = usable.filter(({ topics }) => topic === null || topics.includes(topic));
  const barred = [...exclude, ...ignore];
  const ranked = onTopic.filter((each) => !isIgnored(barred, each));
  if (ranked.length > 0) return { ranked };
  if (onTopic.length > 0) return { ranked, nothing: ALL_BARRED };
  return { ranked, nothing: topic && usable.length > 0 ? offTopic(topic) : FILLS[fill].nothing };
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
