import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BLANK_DRAFT } from '../../src/config/draft.ts';
import { mergeDrafts } from '../../src/config/draft-changes.ts';

const BASE = { ...BLANK_DRAFT, order: ['a', 'b', 'c'] };

function merge(mine: object, theirs: object) {
  return mergeDrafts(BASE, { ...BASE, ...mine }, { ...BASE, ...theirs });
}

test('changes to different keys are both kept, and the same change is no conflict', () => {
  expect(merge({ top: 2, on_push: false }, { top: 2, enabled: false })).toEqual({
    draft: { ...BASE, top: 2, on_push: false, enabled: false },
    conflicts: [],
  });
});

test('names that two people exclude are both kept', () => {
  expect(merge({ exclude: ['x'] }, { exclude: ['y'] })).toEqual({
    draft: { ...BASE, exclude: ['y', 'x'] },
    conflicts: [],
  });
});

test('two values for one key are a conflict', () => {
  expect(merge({ top: 2 }, { top: 1, enabled: false })).toEqual({
    draft: { ...BASE, top: 2, enabled: false },
    conflicts: ['top'],
  });
});

test.each([
  ['abcx', 'abcy', 'abcyx'],
  ['abcx', 'cba', 'cbax'],
  ['cba', 'xabc', 'xcba'],
  ['ac', 'cbay', 'cay'],
  ['abcx', 'abX', 'abX'],
  ['bac', 'acb', undefined],
  ['xabc', 'abcx', undefined],
])('from abc, the orders %s and %s give %s', (mine, theirs, merged) => {
  const { draft, conflicts } = merge({ order: [...mine] }, { order: [...theirs] });
  expect([draft.order.join(''), conflicts]).toEqual(merged ? [merged, []] : [mine, ['order']]);
});

test('a merged order has what either side added, and nothing that either removed', () => {
  const orders = fc.shuffledSubarray([...'abcxy']);
  fc.assert(
    fc.property(orders, orders, (mine, theirs) => {
      const { draft, conflicts } = merge({ order: mine }, { order: theirs });
      fc.pre(conflicts.length === 0);
      const expected = [...'abcxy'].filter((name) =>
        [mine, theirs][BASE.order.includes(name) ? 'every' : 'some']((side) => side.includes(name)),
      );
      expect(draft.order.toSorted()).toEqual(expected);
    }),
    { seed: 2026, numRuns: 500 },
  );
});
