import { Fragment, type VNode } from 'preact';
import { KEYS } from '../../../../config/keys.ts';
import { useText } from '../../text/index.ts';
import type { EditingProps } from '../../use-editor.ts';
import { TopLimit, Unfilled } from '../advice/pin-limits.tsx';
import { Setting, type SettingKey } from './setting.tsx';

const SECTIONS = ['what', 'when', 'how'] as const;

/** Every key's section, in the order shown. */
const PLACES: Record<SettingKey, (typeof SECTIONS)[number]> = {
  fill: 'what',
  topic: 'what',
  exclude: 'what',
  top: 'what',
  allow_above: 'what',
  ignore: 'what',
  include_private: 'what',
  enabled: 'when',
  dry_run: 'when',
  on_push: 'when',
  repairs_per_day: 'when',
  sweep_hours: 'when',
  touch: 'how',
};

export function SettingsTab(props: EditingProps): VNode {
  const { t } = useText();
  const keys = (Object.keys(PLACES) as SettingKey[]).filter(
    (key) => props.editor.draft.fill || !KEYS[key].needsFill,
  );
  return (
    <div class="columns">
      {SECTIONS.map((section) => (
        <section key={section} class="card stack">
          <h2>{t(`settings.${section}`)}</h2>
          {keys
            .filter((key) => PLACES[key] === section)
            .map((key) => (
              <Fragment key={key}>
                <Setting name={key} {...props} />
                {key === 'topic' && <Unfilled {...props} />}
                {key === 'top' && <TopLimit {...props} />}
              </Fragment>
            ))}
        </section>
      ))}
    </div>
  );
}
