import { MINUTE } from '../../src/time/units.ts';
import type { Exchange } from '../sandbox/github.ts';
import { reads, writes } from '../sandbox/traffic.ts';
import { isInOrder, namesUpTo } from './processes.ts';
import { figure, type Row } from './report.ts';
import { startVirtualWorld } from './virtual-world.ts';

const MOST_REQUESTS = 10;
const PINS = namesUpTo(6);

/** Each has the same six pins. `starred` says how many of them have stars; nothing else has any. */
const SETUPS = {
  'fill: stars': { config: { fill: 'stars', top: 6 }, starred: 6 },
  'fill: stars, last place tied among all': { config: { fill: 'stars', top: 6 }, starred: 5 },
  'fill: stars, a topic that six have': {
    config: { fill: 'stars', top: 10, topic: 'portfolio' },
    starred: 6,
  },
  'fill: pinned': { config: { fill: 'pinned' }, starred: 0 },
  'order, with ignore: ["*"]': { config: { order: PINS, ignore: ['*'] }, starred: 0 },
};

async function measure(size: number, { config, starred }) {
  const { github, advance, requestsAfter } = startVirtualWorld();
  const account = github.addAccount('acme', namesUpTo(size), 'Organization');
  // First by name, so that it wins a tie.
  account.repo(PINS[5]).name = 'a-repo';
  const pins = [...PINS.slice(0, 5), 'a-repo'];
  account.cards = pins;
  for (const [rank, name] of pins.entries()) {
    Object.assign(account.repo(name), {
      stars: Math.max(0, starred - rank),
      topics: ['portfolio'],
    });
  }
  account.commitConfig(JSON.stringify({ ...config, order: config.order && pins }));
  await advance(2 * MINUTE);

  const last = `repo-${size}`;
  await requestsAfter(() => account.push(last));
  const harmless = await requestsAfter(() => account.push(pins[0]));
  const other = await requestsAfter(() => account.push(last));
  if (!config.ignore && !isInOrder(account, pins)) throw new Error('The profile is out of order');
  return { harmless, other };
}

function describe(traffic: Exchange[]) {
  const written = writes(traffic).length;
  return `${reads(traffic).length} reads${written > 0 ? ` + ${written} writes` : ''}`;
}

/** What a push costs when gitpins has to choose the pins, or may ignore all else. */
export async function fill(sizes: number[]): Promise<Row[]> {
  const rows: Row[] = [];
  for (const size of sizes) {
    const lines: string[] = [];
    let isMet = true;
    for (const [name, setup] of Object.entries(SETUPS)) {
      const { harmless, other } = await measure(size, setup);
      lines.push(`${name}: ${describe(harmless)}; ${describe(other)}`);
      isMet &&= Math.max(harmless.length, reads(other).length) <= MOST_REQUESTS;
    }
    rows.push({
      work: `A push to the top pin; one to another repository. 6 pins among ${figure(size)}, warm`,
      gitpins: lines,
      baseline: `reading the whole list: ${Math.ceil(size / 100)} reads for the list alone`,
      target: `${MOST_REQUESTS} requests or fewer, besides a repair's writes`,
      isMet,
    });
  }
  return rows;
}
