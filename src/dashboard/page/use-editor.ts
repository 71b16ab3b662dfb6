import { useEffect, useLayoutEffect, useState } from 'preact/hooks';
import { type DraftKey, pickKeys, sameDraft } from '../../config/draft-changes.ts';
import type { AccountView, Draft, SaveView } from '../replies.ts';
import { mayHaveArrived } from './api.ts';
import { applyEdit, type Edit, extendEdit, suitedToFill } from './edit.ts';
import { type Action, useAction, useOnReturn } from './hooks.ts';
import type { Outlook } from './model.ts';
import { findSaved, type Sent, saveDraft } from './save-draft.ts';
import { recallEdit, rememberEdit } from './unsaved.ts';
import { useUndo } from './use-undo.ts';

/** When to look again for a save that got no answer. */
const LOOK_AGAIN_MS = [3000, 15_000];

export interface Editor {
  /** What a save would write. */
  draft: Draft;
  /** Whether `draft.top` is only there because `fill` needs one. */
  isTopSupplied: boolean;
  isChanged: boolean;
  /** The keys that were also changed elsewhere, to something else. Saving replaces those. */
  conflicts: DraftKey[];
  saving: Action;
  /** The last save's result, until the next change. */
  saved: SaveView | undefined;
  canUndo: boolean;
  change(changes: Partial<Draft>): void;
  undo(): void;
  redo(): void;
  discard(): void;
  /** Gives up the user's side of each conflict, and keeps their other changes. */
  takeTheirs(): void;
  save(lastChanges?: Partial<Draft>): Promise<void>;
}

/** What a part of the page needs to show the draft and to change it. */
export interface EditingProps {
  account: AccountView;
  outlook: Outlook;
  editor: Editor;
}

export function useEditor(
  account: AccountView,
  reload: () => Promise<AccountView | undefined>,
  onCommitted: () => void,
): Editor {
  const file = account.draft;
  const edits = useUndo<Edit | null>(() => recallEdit(account));
  const edit = edits.value;
  const [saved, setSaved] = useState<SaveView>();
  const [unanswered, setUnanswered] = useState<Sent & { edit: Edit | null }>();
  const saving = useAction();
  const { draft: chosen, conflicts } = applyEdit(edit, file);
  const draft = suitedToFill(chosen, file);
  const isChanged = !sameDraft(draft, file);
  useLayoutEffect(
    () => rememberEdit(account.login, isChanged ? edit : null),
    [account.login, edit, isChanged],
  );

  function step(move: () => void): void {
    setSaved(undefined);
    saving.clear();
    move();
  }
  function change(changes: Partial<Draft>): void {
    step(() => edits.push((now) => extendEdit(now, file, changes)));
  }

  function finish(sent: Sent & { edit: Edit | null }, result: SaveView): void {
    // Changes made while the save was on its way go on from what it wrote.
    const base = result.result === 'saved' ? sent.draft : sent.base;
    edits.reset((now) => (now && now !== sent.edit ? { ...now, base } : null));
    setUnanswered(undefined);
    saving.clear();
    setSaved(result);
    if (result.result === 'saved') onCommitted();
  }

  function save(lastChanges: Partial<Draft> = {}): Promise<void> {
    const sent = { base: file, draft: { ...draft, ...lastChanges }, edit };
    return saving.run(async () => {
      setUnanswered(undefined);
      const result = await saveDraft(account, sent.draft, reload).catch((error: unknown) => {
        if (mayHaveArrived(error)) setUnanswered(sent);
        throw error;
      });
      if (result) finish(sent, result);
    });
  }

  useOnReturn(reload, unanswered !== undefined);
  useEffect(() => {
    const timers = unanswered ? LOOK_AGAIN_MS.map((wait) => setTimeout(reload, wait)) : [];
    return () => timers.forEach(clearTimeout);
  }, [unanswered, reload]);
  useLayoutEffect(() => {
    const result = unanswered && findSaved(unanswered, account);
    if (result) finish(unanswered, result);
  });

  return {
    draft,
    isTopSupplied: draft.top !== chosen.top,
    isChanged,
    conflicts,
    saving,
    saved,
    canUndo: edits.canUndo,
    change,
    undo: () => edits.canUndo && step(edits.undo),
    redo: () => step(edits.redo),
    discard: () => step(() => edits.push(() => null)),
    takeTheirs: () =>
      step(() =>
        edits.push(() => ({ base: file, draft: { ...chosen, ...pickKeys(file, conflicts) } })),
      ),
    save,
  };
}
