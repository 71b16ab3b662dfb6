import type { VNode } from 'preact';
import { useText } from '../../text/index.ts';

const DAYS = 30;
const HEIGHT = 80;

/** How many of `times` fall on each of the last thirty days, by the viewer's calendar. */
export function BarChart({ title, times }: { title: string; times: readonly number[] }): VNode {
  const { t, date } = useText();
  const startOf = (daysAgo: number): number => {
    const day = new Date();
    day.setDate(day.getDate() - daysAgo);
    return day.setHours(0, 0, 0, 0);
  };
  const days = Array.from({ length: DAYS }, (_, index) => {
    const [start, end] = [startOf(DAYS - 1 - index), startOf(DAYS - 2 - index)];
    return { start, count: times.filter((time) => time >= start && time < end).length };
  });
  const peak = Math.max(...days.map(({ count }) => count));
  const total = days.reduce((sum, { count }) => sum + count, 0);
  const summary = `${t('chart.total', { count: total })} · ${t('chart.peak', { count: peak })}`;
  return (
    <>
      <p class="muted">{summary}</p>
      <svg
        class="chart"
        viewBox={`0 0 ${DAYS * 10} ${HEIGHT}`}
        preserveAspectRatio="none"
        role="img"
        aria-label={`${title}: ${summary}`}
      >
        {days.map(({ start, count }, index) => {
          const height = count > 0 ? (count / peak) * HEIGHT : 1;
          return (
            <rect
              key={start}
              class={count > 0 ? '' : 'zero'}
              x={index * 10 + 1}
              y={HEIGHT - height}
              width="8"
              height={height}
              rx="1"
            >
              <title>{`${date(start)}: ${count}`}</title>
            </rect>
          );
        })}
      </svg>
      <div class="axis muted">
        <span>{date(startOf(DAYS - 1))}</span>
        <span>{date(startOf(0))}</span>
      </div>
    </>
  );
}
