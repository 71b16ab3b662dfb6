import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Outcome } from '../../../plan/ending.ts';
import { type ErrorCode, signInUrl } from '../api.ts';
import type { Loaded } from '../hooks.ts';
import { useText } from '../text/index.ts';

export function Notice({
  tone,
  children,
}: {
  tone: 'info' | 'good' | 'warn' | 'bad';
  children: ComponentChildren;
}): VNode {
  return (
    <div class={`notice ${tone}`} role={tone === 'bad' ? 'alert' : 'status'}>
      {children}
    </div>
  );
}

/** An error with the way out of it. */
export function Failure({
  code,
  onRetry,
  children,
}: {
  code: ErrorCode;
  onRetry?(): void;
  children?: ComponentChildren;
}): VNode {
  const { t } = useText();
  const needsSignIn = code === 'signed-out' || code === 'stale-sign-in';
  const isPassing = ['offline', 'unavailable', 'rate-limited', 'internal', 'denied'].includes(code);
  return (
    <Notice tone="bad">
      <p>
        {t(`error.${code}`)} {children}
      </p>
      {needsSignIn && (
        <a class="button" href={signInUrl({ fresh: code === 'stale-sign-in' })}>
          {t('signInAgain')}
        </a>
      )}
      {isPassing && onRetry && (
        <button type="button" onClick={onRetry}>
          {t('retry')}
        </button>
      )}
    </Notice>
  );
}

/** Shows a placeholder, then the value or why there is none. */
export function Pending<Value>({
  loaded,
  children,
}: {
  loaded: Loaded<Value>;
  children(value: Value): VNode;
}): VNode {
  const { t } = useText();
  if (loaded.value !== undefined) return children(loaded.value);
  if (loaded.error) return <Failure code={loaded.error} onRetry={loaded.reload} />;
  return (
    <div class="skeleton" role="status" aria-label={t('loading')}>
      <span />
      <span />
      <span />
    </div>
  );
}

export function Empty({ text, children }: { text: string; children?: ComponentChildren }): VNode {
  return (
    <div class="empty">
      <p>{text}</p>
      {children}
    </div>
  );
}

export function OutcomeBadge({ outcome }: { outcome: Outcome }): VNode {
  const isGood = outcome === 'repaired' || outcome === 'in-order';
  return (
    <span class={`badge ${isGood ? 'good' : 'warn'}`}>{useText().t(`outcome.${outcome}`)}</span>
  );
}

export function Ago({ at, now = Date.now() }: { at: number; now?: number }): VNode {
  const { ago, dateTime } = useText();
  return <time title={dateTime(at)}>{ago(now - at)}</time>;
}

/** A text whose `backticks` mark code. */
export function WithCode({ text }: { text: string }): VNode {
  return (
    <>
      {text.split('`').map((part, index) => (index % 2 ? <code key={index}>{part}</code> : part))}
    </>
  );
}

/** A long list a page at a time, and the button for the next, so that a thousand rows cost fifty. */
export function usePaged<Item>(items: readonly Item[], pageSize: number): [Item[], VNode | false] {
  const { t } = useText();
  const [limit, setLimit] = useState(pageSize);
  const more = items.length > limit && (
    <button type="button" class="wide" onClick={() => setLimit(limit + pageSize)}>
      {t('showMore', { count: items.length - limit })}
    </button>
  );
  return [items.slice(0, limit), more];
}

export function Table({
  label,
  headings,
  children,
}: {
  label: string;
  headings: string[];
  children: ComponentChildren;
}): VNode {
  return (
    <table aria-label={label}>
      <thead>
        <tr>
          {headings.map((heading) => (
            <th key={heading} scope="col">
              {heading}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>{children}</tbody>
    </table>
  );
}
