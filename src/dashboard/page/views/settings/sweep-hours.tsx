import type { VNode } from 'preact';
import { EVERY_HOUR } from '../../../../config/limits.ts';
import { useText } from '../../text/index.ts';

const HOURS_APART = [2, 4, 6, 8, 12];

interface SweepHoursProps {
  hours: number[];
  onChange(hours: number[]): void;
}

export function SweepHours({ hours, onChange }: SweepHoursProps): VNode {
  const { t } = useText();
  const chosen = EVERY_HOUR.filter((hour) => hours.includes(hour));
  // A preset keeps the first hour that was chosen, so that 03 and "every 12 h" give 03 and 15.
  const every = (gap: number): number[] =>
    EVERY_HOUR.filter((hour) => hour % gap === (chosen[0] ?? 0) % gap);
  const presets: [label: string, hours: number[]][] = [
    [t('hours.all'), EVERY_HOUR],
    ...HOURS_APART.map((count): [string, number[]] => [t('hours.every', { count }), every(count)]),
    [t('hours.daily'), every(24)],
    [t('hours.none'), []],
  ];
  return (
    <>
      <div class="presets">
        {presets.map(([label, preset]) => (
          <button
            key={label}
            type="button"
            aria-pressed={preset.join() === chosen.join()}
            onClick={() => onChange(preset)}
          >
            {label}
          </button>
        ))}
      </div>
      <div class="hours">
        {EVERY_HOUR.map((hour) => (
          <button
            key={hour}
            type="button"
            aria-pressed={hours.includes(hour)}
            onClick={() =>
              onChange(EVERY_HOUR.filter((each) => hours.includes(each) !== (each === hour)))
            }
          >
            {`${hour}`.padStart(2, '0')}
          </button>
        ))}
      </div>
    </>
  );
}
