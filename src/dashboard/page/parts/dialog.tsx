import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { sameName } from '../../../config/location.ts';
import type { SessionView } from '../../replies.ts';
import { useAction, useLoad } from '../hooks.ts';
import { useText } from '../text/index.ts';
import { Failure, Pending } from './states.tsx';

interface DialogProps {
  title: string;
  onClose(): void;
  children: ComponentChildren;
}

export function Dialog({ title, onClose, children }: DialogProps): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} class="card" aria-labelledby="dialog-title" onClose={onClose}>
      {/* With the focus on a button, a long dialog would open at its end. */}
      <h2 id="dialog-title" tabIndex={-1} autofocus>
        {title}
      </h2>
      {children}
    </dialog>
  );
}

interface ConfirmProps extends DialogProps {
  /** What has to be typed. */
  name: string;
  label: string;
  /** There is nothing to confirm, or not yet. */
  isBlocked?: boolean;
  onConfirm(typed: string): Promise<unknown>;
}

/** For what cannot be undone: it asks for a recent sign-in first, then for the name. */
export function ConfirmDialog({
  title,
  name,
  label,
  isBlocked = false,
  onConfirm,
  onClose,
  children,
}: ConfirmProps): VNode {
  const { t } = useText();
  const session = useLoad<SessionView>('/session');
  const action = useAction();
  const [typed, setTyped] = useState('');
  const isFresh = (session.value?.freshForMs ?? 0) > 0;
  function submit(event: Event): void {
    event.preventDefault();
    void action.run(() => onConfirm(typed));
  }
  return (
    <Dialog title={title} onClose={onClose}>
      <form class="stack" onSubmit={submit}>
        {children}
        {!isBlocked && (
          <Pending loaded={session}>
            {() =>
              isFresh ? (
                <label class="field">
                  {t('confirm.type', { name })}
                  <input
                    type="text"
                    autocomplete="off"
                    autocapitalize="off"
                    value={typed}
                    onInput={(event) => setTyped(event.currentTarget.value)}
                  />
                </label>
              ) : (
                <Failure code="stale-sign-in" />
              )
            }
          </Pending>
        )}
        {action.error && <Failure code={action.error} />}
        <div class="actions end">
          <button type="button" onClick={onClose}>
            {t('cancel')}
          </button>
          <button
            type="submit"
            class="danger"
            disabled={isBlocked || action.isBusy || !sameName(typed.trim(), name)}
          >
            {label}
          </button>
        </div>
      </form>
    </Dialog>
  );
}
