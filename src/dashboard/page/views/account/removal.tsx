import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { sameName } from '../../../../config/location.ts';
import type { AccountView, RemovedView, StoredView } from '../../../replies.ts';
import { accountPath, api } from '../../api.ts';
import { useLoad } from '../../hooks.ts';
import { ConfirmDialog } from '../../parts/dialog.tsx';
import { Notice, Pending } from '../../parts/states.tsx';
import { useText } from '../../text/index.ts';
import { forgetEdits } from '../../unsaved.ts';

interface RemovalProps {
  account: AccountView;
  /** Who is signed in. */
  user: string;
  onRemoved(removed: RemovedView): void;
}

export function Removal({ account, user, onRemoved }: RemovalProps): VNode {
  const { t } = useText();
  const [isAsking, setAsking] = useState(false);
  const { login: name, access, fileId } = account;
  const isShared = !sameName(name, user) && access === 'write' && fileId !== null;
  const title = t(isShared ? 'remove.shared' : 'remove', { name });
  return (
    <section class="card stack">
      <h2>{title}</h2>
      <p class="muted">{t(isShared ? 'remove.shared.text' : 'remove.text', { name })}</p>
      <p>
        <button type="button" class="danger-outline" onClick={() => setAsking(true)}>
          {title}…
        </button>
      </p>
      {isAsking && (
        <RemovalDialog
          title={title}
          name={name}
          isShared={isShared}
          onRemoved={onRemoved}
          onClose={() => setAsking(false)}
        />
      )}
    </section>
  );
}

interface RemovalDialogProps extends Pick<RemovalProps, 'onRemoved'> {
  title: string;
  name: string;
  /** Whether the config is other people's too. */
  isShared: boolean;
  onClose(): void;
}

function RemovalDialog({ title, name, isShared, onRemoved, onClose }: RemovalDialogProps): VNode {
  const { t } = useText();
  const path = `${accountPath(name)}/data`;
  const stored = useLoad<StoredView>(path);
  async function remove(confirm: string): Promise<void> {
    const removed = await api<RemovedView>(path, 'DELETE', { confirm }).catch(
      async (error: unknown) => {
        await stored.reload();
        throw error;
      },
    );
    forgetEdits();
    onRemoved(removed);
  }
  return (
    <ConfirmDialog
      title={title}
      label={t(isShared ? 'remove.confirm' : 'remove')}
      name={name}
      isBlocked={stored.value?.obstacles.length !== 0}
      onConfirm={remove}
      onClose={onClose}
    >
      <Pending loaded={stored}>
        {(value) => <WhatGoes {...value} name={name} isShared={isShared} />}
      </Pending>
    </ConfirmDialog>
  );
}

function WhatGoes({
  files,
  obstacles,
  isShared,
  repairs,
  name,
}: StoredView & Pick<RemovalDialogProps, 'name' | 'isShared'>): VNode {
  const { t } = useText();
  if (obstacles.length > 0) {
    return (
      <Notice tone="bad">
        <div class="grow">
          <p>{t('remove.refused')}</p>
          <ul>
            {obstacles.map(({ reason, file }, index) => (
              <li key={index}>{t(`remove.${reason}`, { path: file ?? '' })}</li>
            ))}
          </ul>
        </div>
      </Notice>
    );
  }
  return (
    <>
      {isShared && files.length > 0 && (
        <Notice tone="warn">{t('remove.everyone', { name })}</Notice>
      )}
      <ul class="steps">
        {files.map((file) => (
          <li key={file}>{t('remove.file', { path: `${name}/${file}` })}</li>
        ))}
        {files.length === 0 && <li>{t('remove.noFile')}</li>}
        {repairs > 0 && <li>{t('remove.log', { count: repairs })}</li>}
        <li>{t('remove.grant')}</li>
      </ul>
    </>
  );
}
