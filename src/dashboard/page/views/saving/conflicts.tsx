import type { VNode } from 'preact';
import type { DraftKey } from '../../../../config/draft-changes.ts';
import { KEYS } from '../../../../config/keys.ts';
import type { Draft } from '../../../replies.ts';
import { Notice } from '../../parts/states.tsx';
import { useText } from '../../text/index.ts';
import { optionsOf } from '../settings/setting.tsx';

interface ConflictsProps {
  keys: DraftKey[];
  mine: Draft;
  theirs: Draft;
}

/** Where the user's changes and the file's differ, side by side. */
export function Conflicts({ keys, mine, theirs }: ConflictsProps): VNode {
  const text = useText();
  const { t, language } = text;
  function describe(draft: Draft, key: DraftKey): string {
    const value = draft[key];
    const option = optionsOf(key, text).find((each) => each.value === value);
    if (option) return option.label;
    if (typeof value === 'boolean') return t(value ? 'conflict.on' : 'conflict.off');
    return [value].flat().join(', ') || t('conflict.unset');
  }
  return (
    <Notice tone="warn">
      <div class="grow">
        <p>{t('conflict.text')}</p>
        <dl class="conflicts">
          {keys.map((key) => (
            <div key={key}>
              <dt>{KEYS[key].label[language]}</dt>
              <dd>{t('conflict.mine', { value: describe(mine, key) })}</dd>
              <dd>{t('conflict.theirs', { value: describe(theirs, key) })}</dd>
            </div>
          ))}
        </dl>
      </div>
    </Notice>
  );
}
