import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { MAX_PINS } from '../../../../config/limits.ts';
import type { AccountView } from '../../../replies.ts';
import { FIRST_SCREEN } from '../../edit.ts';
import { type Outlook, outlookOf, type PinRow } from '../../model.ts';
import { Icon } from '../../parts/icon.tsx';
import { useText } from '../../text/index.ts';
import type { Editor } from '../../use-editor.ts';
import { FilledList } from './filled-list.tsx';
import { OtherList } from './other-list.tsx';
import { PinnedList } from './pinned-list.tsx';
import { ProfilePreview } from './profile-preview.tsx';
import type { OnDrop } from './use-drag.ts';
import { useKeptFocus } from './use-kept-focus.ts';

interface OrderTabProps {
  account: AccountView;
  outlook: Outlook;
  editor: Editor;
}

export function OrderTab({ account, outlook, editor }: OrderTabProps): VNode {
  const { t } = useText();
  const { rows, filled } = outlook;
  const { repositories, links } = account;
  const [announcement, announce] = useState('');
  const rememberFocus = useKeptFocus();
  const pinnedIds = new Set([...rows, ...filled].map(({ repository }) => repository?.id));

  /** A pin that comes back is spelt as the file has it, and so keeps its line and its comments. */
  function asWritten(entry: string): string {
    if (editor.draft.order.includes(entry)) return entry;
    const saved = outlookOf(account, account.draft).rows;
    return saved.find(({ repository }) => repository?.name === entry)?.entry ?? entry;
  }

  /** Every change of order is this: take the entry out, and put it in at its new place, if any. */
  const place: OnDrop = (entry, index) => {
    const order = editor.draft.order.filter((each) => each !== entry);
    if (index === editor.draft.order.indexOf(entry)) return;
    if (index === undefined && order.length === editor.draft.order.length) return;
    if (index !== undefined && order.length >= Math.max(MAX_PINS, rows.length)) return;
    if (index !== undefined) order.splice(index, 0, asWritten(entry));
    rememberFocus();
    editor.change({ order });
    announce(
      index === undefined
        ? t('unpinned', { name: entry })
        : t('moved', { name: entry, place: index + 1, count: order.length }),
    );
  };

  const isFirstVisit = rows.length === 0 && !editor.draft.fill && account.fileId === null;
  const starter = isFirstVisit
    ? outlookOf(account, { ...editor.draft, fill: 'stars', top: FIRST_SCREEN }).placed
    : [];

  function fix(names: string[]): void {
    rememberFocus();
    editor.change({ order: [...editor.draft.order, ...names].slice(0, MAX_PINS) });
    announce(t('filled.fixed', { names: names.join(', ') }));
  }

  function sortByStars(): void {
    const starsOf = ({ repository }: PinRow): number => repository?.stars ?? -1;
    editor.change({
      order: rows.toSorted((a, b) => starsOf(b) - starsOf(a)).map(({ entry }) => entry),
    });
  }

  return (
    <div class="order">
      <section class="card pinned" aria-labelledby="pinned-title">
        <div class="heading">
          <h2 id="pinned-title">
            {t('pinned')} <span class="count">{rows.length + filled.length}</span>
          </h2>
          <button type="button" class="quiet" disabled={rows.length < 2} onClick={sortByStars}>
            <Icon name="star" />
            {t('pinned.byStars')}
          </button>
        </div>
        {starter.length > 0 ? (
          <button
            type="button"
            class="primary"
            onClick={() => editor.change({ order: starter.map(({ name }) => name) })}
          >
            <Icon name="star" />
            {t('pinned.start')}
          </button>
        ) : (
          <p class="muted">
            {rows.length < MAX_PINS ? t('pinned.hint') : t('pinned.full', { count: MAX_PINS })}
          </p>
        )}
        <PinnedList rows={rows} ownerUrl={links.owner} onPlace={place} />
        <FilledList rows={filled} ownerUrl={links.owner} onFix={fix} />
      </section>
      <OtherList
        repositories={repositories.filter(({ id }) => !pinnedIds.has(id))}
        ownerUrl={links.owner}
        warningFor={outlook.warningFor}
        onDrop={place}
        onPin={rows.length < MAX_PINS ? (name) => place(name, rows.length) : undefined}
      />
      <ProfilePreview outlook={outlook} includePrivate={editor.draft.include_private} />
      <p class="unseen" aria-live="polite">
        {announcement}
      </p>
    </div>
  );
}
