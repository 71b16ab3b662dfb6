import type { VNode } from 'preact';
import { splitEntry } from '../../../../config/entry.ts';
import { sameName } from '../../../../config/location.ts';
import type { AccountView, Draft } from '../../../replies.ts';
import { Dialog } from '../../parts/dialog.tsx';
import { useText } from '../../text/index.ts';

/** The private repositories that saving this draft would name in a public file for the first time. */
export function exposedBy(draft: Draft, account: AccountView): string[] {
  const names = ({ order, ignore, exclude }: Draft, name: string): boolean =>
    [...order, ...ignore, ...exclude].some((entry) => sameName(splitEntry(entry).name, name));
  return account.repositories
    .filter(({ isPrivate }) => isPrivate && account.place?.isPublic)
    .map(({ name }) => name)
    .filter((name) => names(draft, name) && !names(account.draft, name));
}

interface ExposeDialogProps {
  names: string[];
  onConfirm(): void;
  onClose(): void;
}

export function ExposeDialog({ names, onConfirm, onClose }: ExposeDialogProps): VNode {
  const { t } = useText();
  return (
    <Dialog title={t('expose.title')} onClose={onClose}>
      <p>{t('expose.text', { names: names.join(', ') })}</p>
      <div class="actions end">
        <button type="button" onClick={onClose}>
          {t('cancel')}
        </button>
        <button type="button" class="danger" onClick={onConfirm}>
          {t('expose.confirm')}
        </button>
      </div>
    </Dialog>
  );
}
