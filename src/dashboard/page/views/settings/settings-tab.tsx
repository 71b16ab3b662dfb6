import type { VNode } from 'preact';
import { MAX_PINS, MAX_REPAIRS_PER_DAY, TOUCH_KINDS } from '../../../../config/limits.ts';
import type { AccountView } from '../../../replies.ts';
import { NumberField } from '../../parts/number-field.tsx';
import { useText } from '../../text/index.ts';
import type { Editor } from '../../use-editor.ts';
import { IgnoreList } from './ignore-list.tsx';
import { SweepHours } from './sweep-hours.tsx';

interface OptionProps {
  type: 'checkbox' | 'radio';
  label: string;
  hint: string;
  isOn: boolean;
  onChange(isOn: boolean): void;
}

function Option({ type, label, hint, isOn, onChange }: OptionProps): VNode {
  return (
    <label class="option">
      <input
        type={type}
        name={type === 'radio' ? 'touch' : undefined}
        checked={isOn}
        onChange={(event) => onChange(event.currentTarget.checked)}
      />
      <strong>{label}</strong>
      <span class="muted">{hint}</span>
    </label>
  );
}

export function SettingsTab({ account, editor }: { account: AccountView; editor: Editor }): VNode {
  const { t } = useText();
  const { draft, change, isTopSupplied } = editor;

  function toggle(key: 'include_private' | 'enabled' | 'on_push' | 'dry_run'): VNode {
    return (
      <Option
        type="checkbox"
        label={t(`setting.${key}`)}
        hint={t(`setting.${key}.hint`)}
        isOn={draft[key]}
        onChange={(isOn) => change({ [key]: isOn })}
      />
    );
  }

  return (
    <div class="columns">
      <section class="card stack">
        <h2>{t('settings.what')}</h2>
        <label class="field" for="top">
          <strong>{t('setting.top')}</strong>
          <span class="muted">{t(draft.fill ? 'setting.top.filled' : 'setting.top.hint')}</span>
          <NumberField
            id="top"
            max={MAX_PINS}
            placeholder={isTopSupplied ? `${draft.top}` : t('others.all')}
            value={isTopSupplied ? null : draft.top}
            onEnter={(top) => change({ top })}
          />
        </label>
        <Option
          type="checkbox"
          label={t('setting.fill')}
          hint={t('setting.fill.hint')}
          isOn={draft.fill !== null}
          onChange={(isOn) => change({ fill: isOn ? 'stars' : null })}
        />
        {toggle('include_private')}
        <IgnoreList
          patterns={draft.ignore}
          names={account.repositories.map(({ name }) => name)}
          onChange={(ignore) => change({ ignore })}
        />
      </section>
      <section class="card stack">
        <h2>{t('settings.when')}</h2>
        {toggle('enabled')}
        {toggle('on_push')}
        {toggle('dry_run')}
        <label class="field" for="repairs-per-day">
          <strong>{t('setting.repairs_per_day')}</strong>
          <span class="muted">{t('setting.repairs_per_day.hint')}</span>
          <NumberField
            id="repairs-per-day"
            max={MAX_REPAIRS_PER_DAY}
            value={draft.repairs_per_day}
            onEnter={(count) => count && change({ repairs_per_day: count })}
          />
        </label>
        <SweepHours hours={draft.sweep_hours} onChange={(sweep_hours) => change({ sweep_hours })} />
      </section>
      <section class="card stack">
        <h2>{t('settings.how')}</h2>
        <p class="muted">{t('setting.touch')}</p>
        {TOUCH_KINDS.map((touch) => (
          <Option
            key={touch}
            type="radio"
            label={t(`touch.${touch}`)}
            hint={t(`touch.${touch}.hint`)}
            isOn={draft.touch === touch}
            onChange={() => change({ touch })}
          />
        ))}
      </section>
    </div>
  );
}
