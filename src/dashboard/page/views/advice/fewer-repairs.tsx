import type { VNode } from 'preact';
import { isIgnored } from '../../../../config/ignore.ts';
import { MAX_IGNORED } from '../../../../config/limits.ts';
import { allowAboveToOffer, findCauseToIgnore } from '../../../../plan/frequent-cause.ts';
import { Notice } from '../../parts/states.tsx';
import { useText } from '../../text/index.ts';
import type { EditingProps } from '../../use-editor.ts';
import type { LiveStatus } from '../../use-status.ts';

/** Offers `ignore` and `allow_above` where repairs are too frequent, until the draft takes one up. */
export function FewerRepairs({
  account,
  outlook,
  editor,
  status,
}: EditingProps & { status: LiveStatus }): VNode | null {
  const { t } = useText();
  const { draft } = editor;
  const { fileId, access, draft: file } = account;
  const cause = findCauseToIgnore(status.value?.repairs ?? [], outlook, draft.ignore);
  const isSpent = status.standing.kind === 'waiting' && status.standing.cause === 'allowance';
  const isNeeded = isSpent || (cause && file.allow_above === 0);
  const isTakenUp =
    draft.allow_above > file.allow_above || draft.ignore.length > file.ignore.length;
  if (!fileId || !draft.enabled || !isNeeded || isTakenUp) return null;

  // A private name is not offered for a file that may be public.
  const named = cause?.repository.isPrivate ? undefined : cause;
  const { count = 0, of = 0 } = cause ?? {};
  const name = named?.repository.name ?? '';
  const allowed = allowAboveToOffer(file.allow_above);

  function ignoreIt(): void {
    const isListed = named && isIgnored(draft.ignore, named.repository);
    editor.change({
      ignore: isListed ? draft.ignore : [...draft.ignore, name],
      order: draft.order.filter((entry) => entry !== named?.entry),
    });
  }
  return (
    <Notice tone="info">
      <p>{t(named ? 'cause' : cause ? 'cause.private' : 'cause.spent', { name, count, of })}</p>
      {access === 'write' && allowed && (
        <button type="button" onClick={() => editor.change({ allow_above: allowed })}>
          {t('allow', { count: allowed })}
        </button>
      )}
      {access === 'write' && named && draft.ignore.length < MAX_IGNORED && (
        <button type="button" onClick={ignoreIt}>
          {t(named.entry ? 'cause.unpin' : 'cause.ignore', { name })}
        </button>
      )}
    </Notice>
  );
}
