import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { DescribedRepository } from '../../../replies.ts';
import type { Outlook } from '../../model.ts';
import { Choice } from '../../parts/choice.tsx';
import { Icon, IconButton } from '../../parts/icon.tsx';
import { RepositorySummary } from '../../parts/repository.tsx';
import { SearchBox } from '../../parts/search-box.tsx';
import { usePaged } from '../../parts/states.tsx';
import { useText } from '../../text/index.ts';
import { type OnDrop, useDrag } from './use-drag.ts';

const VISIBILITIES = ['all', 'public', 'private'] as const;
const SORTS = ['byPush', 'byStars'] as const;
const PAGE_SIZE = 40;

interface OtherListProps {
  repositories: DescribedRepository[];
  ownerUrl: string;
  warningFor: Outlook['warningFor'];
  onDrop: OnDrop;
  /** Absent when the order is full. */
  onPin: ((name: string) => void) | undefined;
}

export function OtherList({
  repositories,
  ownerUrl,
  warningFor,
  onDrop,
  onPin,
}: OtherListProps): VNode {
  const { t } = useText();
  const list = useDrag('others', onDrop);
  const [search, setSearch] = useState('');
  const [visibility, setVisibility] = useState<(typeof VISIBILITIES)[number]>('all');
  const [sort, setSort] = useState<(typeof SORTS)[number]>('byPush');

  const words = search.toLowerCase().split(/\s+/);
  const matching = repositories.filter(({ name, description, language, isPrivate }) => {
    const text = `${name} ${description ?? ''} ${language ?? ''}`.toLowerCase();
    const isShown = visibility === 'all' || isPrivate === (visibility === 'private');
    return isShown && words.every((word) => text.includes(word));
  });
  if (sort === 'byStars') matching.sort((a, b) => b.stars - a.stars);
  const [shown, more] = usePaged(matching, PAGE_SIZE);

  return (
    <section class="card others" aria-labelledby="others-title">
      <div class="heading">
        <h2 id="others-title">
          {t('others')} <span class="count">{matching.length}</span>
        </h2>
      </div>
      <div class="actions filters">
        <SearchBox label={t('others.search')} value={search} onSearch={setSearch} />
        <Choice
          label={t('others.visibility')}
          value={visibility}
          options={VISIBILITIES.map((each) => [each, t(`others.${each}`)] as const)}
          onChoose={setVisibility}
        />
        <Choice
          label={t('others.sort')}
          value={sort}
          options={SORTS.map((each) => [each, t(`others.${each}`)] as const)}
          onChoose={setSort}
        />
      </div>
      <div class="scroller">
        <ol
          ref={list}
          class="rows"
          data-empty={t(repositories.length > 0 ? 'others.noMatch' : 'others.none')}
        >
          {shown.map((repository) => {
            const { id, name } = repository;
            return (
              <li key={id} class="row" data-entry={name}>
                <Icon name="grip" />
                <RepositorySummary
                  entry={name}
                  ownerUrl={ownerUrl}
                  repository={repository}
                  note={warningFor(repository)}
                />
                <IconButton
                  icon="add"
                  label={t('pin', { name })}
                  isOff={!onPin}
                  onPress={() => onPin?.(name)}
                />
              </li>
            );
          })}
        </ol>
        {more}
      </div>
    </section>
  );
}
