import type { VNode } from 'preact';
import { lacksTop } from '../../../../config/top.ts';
import type { Draft } from '../../../replies.ts';
import { lacksCards } from '../../model.ts';
import { Notice, WithCode } from '../../parts/states.tsx';
import { useText } from '../../text/index.ts';
import type { EditingProps } from '../../use-editor.ts';

/** Offers to lift a `top` that hides a pin, or that is left over from a fill which is being turned off. */
export function TopLimit({ account, outlook: { rows }, editor }: EditingProps): VNode | null {
  const { t } = useText();
  const { top } = editor.draft;
  const needsTop = (draft: Draft): boolean => lacksTop({ ...draft, top: null });
  const isNeeded = needsTop(editor.draft);
  const isLeftOver = needsTop(account.draft) && !isNeeded;
  if (top === null || !(isLeftOver || rows.some(({ note }) => note === 'below-top'))) return null;
  return (
    <Notice tone="info">
      <p>{t('limit', { count: top })}</p>
      <button type="button" onClick={() => editor.change({ top: isNeeded ? rows.length : null })}>
        {t(isNeeded ? 'limit.raise' : 'limit.lift', { count: rows.length })}
      </button>
    </Notice>
  );
}

/** Why the draft's `fill` chooses nothing. For the saved one, the headline says that. */
export function Unfilled({ account, outlook, editor }: EditingProps): VNode | null {
  const { t, language } = useText();
  const cause = lacksCards(account, editor.draft)
    ? t('filled.unreadable')
    : editor.isChanged && outlook.unfilled?.[language];
  if (!cause) return null;
  return (
    <Notice tone="warn">
      <p>
        <WithCode text={cause} />
      </p>
    </Notice>
  );
}
