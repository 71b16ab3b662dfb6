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
  /** Each save is a push to it, which would always put it first. */
  home: DescribedRepository | undefined;
  ownerUrl: string;
  warningFor: Outlook['warningFor'];
  onDrop: OnDrop;
  /** Absent when the order is full. */
  onPin: ((name: string) => void) | undefined;
}

export function OtherList({
  repositories,
  home,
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

  const matching = searchAmong(repositories, search).filter(
    ({ isPrivate }) => visibility === 'all' || isPrivate === (visibility === 'private'),
  );
  if (sort === 'byStars') matching.sort((a, b) => b.stars - a.stars);
  else matching.sort((a, b) => Number(a === home) - Number(b === home));
  const [shown, more] = usePaged(matching, PAGE_SIZE);
  const only = onPin && search.trim() !== '' && matching.length === 1 ? matching[0] : undefined;

  function pinOnlyMatch(): void {
    if (!only) return;
    onPin?.(only.name);
    setSearch('');
  }

  return (
    <section class="card others" aria-labelledby="others-title">
      <div class="heading">
        <h2 id="others-title">
          {t('others')} <span class="count">{matching.length}</span>
        </h2>
      </div>
      <div class="actions filters">
        <SearchBox
          label={t('others.search')}
          value={search}
          onSearch={setSearch}
          onEnter={pinOnlyMatch}
        />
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
      {only && (
        <p class="muted" role="status">
          {t('others.enter', { name: only.name })}
        </p>
      )}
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

/** A language's whole name is not looked for in descriptions, or "go" and "c" would match most. */
function searchAmong(repositories: DescribedRepository[], search: string): DescribedRepository[] {
  const languages = new Set(repositories.map(({ language }) => language?.toLowerCase()));
  const words = search.toLowerCase().replaceAll('language:', '').split(/\s+/);
  return repositories.filter(({ name, description, language }) =>
    words.every((word) =>
      languages.has(word)
        ? word === language?.toLowerCase() || name.toLowerCase().split(/[-_.]/).includes(word)
        : `${name} ${description ?? ''} ${language ?? ''}`.toLowerCase().includes(word),
    ),
  );
}
