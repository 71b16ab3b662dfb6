import { DAY, HOUR } from '../../src/time/units.ts';
import { refWrites } from '../sandbox/traffic.ts';
import { isInOrder, namesUpTo } from './processes.ts';
import { figure, type Row } from './report.ts';
import { botWeek, DAYS, type Trace } from './trace.ts';
import { startVirtualWorld } from './virtual-world.ts';

const PINS = namesUpTo(10, 'pin');
const BOT = 'status-page';
const UNLIMITED = { repairs_per_day: 1440 };

/** Plays the trace, with a sweep every hour, to an account that starts in order. */
async function play({ pushes }: Trace, settings: { ignore?: string[]; allow_above?: number } = {}) {
  const { clock, github, advance, sweep } = startVirtualWorld();
  const names = new Set([...PINS, ...pushes.map(({ repository }) => repository)]);
  const account = github.addAccount('ada', [...names]);
  account.commitConfig(JSON.stringify({ order: PINS, ...settings }));
  await advance(HOUR);

  for (const { at, repository } of pushes) clock.after(at, () => account.push(repository));
  for (let at = 0; at < DAYS * DAY; at += HOUR) clock.after(at, sweep);
  let outOfOrderMs = 0;
  let last = { at: clock.now(), isInOrder: true };
  function isWithinLimit() {
    const { ignore = [], allow_above = 0 } = settings;
    const above = account.profile().slice(0, allow_above);
    return isInOrder(
      account,
      PINS.filter((pin) => !above.includes(pin)),
      [...ignore, ...above],
    );
  }
  function look() {
    if (!last.isInOrder) outOfOrderMs += clock.now() - last.at;
    last = { at: clock.now(), isInOrder: isWithinLimit() };
  }
  const touchesByDay: number[] = [];
  let requests = 0;
  for (let day = 0; day < DAYS; day++) {
    const traffic = await advance(DAY, look);
    touchesByDay.push(refWrites(traffic).filter(({ method }) => method === 'POST').length);
    requests += traffic.length;
  }
  look();

  const touches = touchesByDay.reduce((sum, count) => sum + count) / DAYS;
  const percentInOrder = 100 * (1 - outOfOrderMs / (DAYS * DAY));
  const text = [
    `${figure(touches, 1)} touches a day (${figure(Math.max(...touchesByDay))} on the busiest)`,
    `${figure(requests / DAYS)} requests a day`,
    `${settings.allow_above ? 'within the limit' : 'in order'} ${figure(percentInOrder, 1)}% of the time`,
  ].join(', ');
  return { touches, percentInOrder, text };
}

export async function week(trace: Trace): Promise<Row[]> {
  const busy = await play(trace);
  const busyUnlimited = await play(trace, UNLIMITED);
  const busyLenient = await play(trace, { allow_above: 2 });
  const botTrace = botWeek(BOT);
  const bot = await play(botTrace);
  const botIgnored = await play(botTrace, { ignore: [BOT] });
  const botLenient = await play(botTrace, { allow_above: 1 });
  const botUnlimited = await play(botTrace, UNLIMITED);
  return [
    {
      work: `${trace.name}: ${figure(trace.pushes.length)} pushes, 10 pins, a sweep every hour`,
      gitpins: busy.text,
      baseline: `repairs_per_day: 1440: ${busyUnlimited.text}`,
      target: 'no more touches than the baseline or than 100 a day, in order 98% of the time',
      isMet: busy.touches <= Math.min(busyUnlimited.touches, 100) && busy.percentInOrder >= 98,
    },
    {
      work: 'The same week with allow_above: 2',
      gitpins: busyLenient.text,
      baseline: `allow_above: 0: ${busy.text}`,
      target: '15 touches a day or fewer, within the limit 99.5% of the time',
      isMet: busyLenient.touches <= 15 && busyLenient.percentInOrder >= 99.5,
    },
    {
      work: `${botTrace.name}: 10 pins, a sweep every hour`,
      gitpins: [
        bot.text,
        `with ignore: ${botIgnored.text}`,
        `with allow_above: 1: ${botLenient.text}`,
      ],
      baseline: `repairs_per_day: 1440: ${botUnlimited.text}`,
      target: '280 touches a day or fewer, and 0 with ignore or allow_above',
      isMet: bot.touches <= 280 && botIgnored.touches + botLenient.touches === 0,
    },
  ];
}
