import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { BLANK_DRAFT } from '../../src/config/draft.ts';
import { EVERY_HOUR } from '../../src/config/limits.ts';
import { commitMessage } from '../../src/dashboard/commit-message.ts';
import { nextSweepAt } from '../../src/dashboard/next-sweep.ts';
import { TEXTS } from '../../src/dashboard/page/text/catalog.ts';

test('English and Spanish have the same keys, with the same blanks to fill', () => {
  const shapeOf = (texts: Record<string, string>) =>
    Object.entries(texts).map(([key, text]) => [key, [...new Set(text.match(/\{\w+\}/g))].sort()]);
  expect(shapeOf(TEXTS.es)).toEqual(shapeOf(TEXTS.en));
});

test('the script is under 100 KB gzipped', () => {
  expect(gzipSync(readFileSync('dist/assets/app.js')).length).toBeLessThan(100_000);
});

test('one thing has one word', () => {
  const texts = [TEXTS.en, TEXTS.es].flatMap(Object.values);
  const others =
    /\bsync\b(?! secret)|scheduled check|dry.run|replica|sincroniz|simulaci|revisión programada/i;
  expect(texts.filter((text) => others.test(text))).toEqual([]);
});

test.each([
  [{ order: ['a', 'b', 'c'] }, 'Pin c'],
  [{ order: ['B', 'a'] }, 'Reorder the pins'],
  [{ order: ['c', 'd', 'e', 'f', 'g', 'b'] }, 'Pin c, d, e and 2 more; unpin a'],
  [{ top: 6, fill: 'stars' }, 'Set fill to stars; set top to 6'],
  [{ enabled: false }, 'Pause gitpins'],
  [{ exclude: ['x'], allow_above: 2 }, 'Exclude x; set allow_above to 2'],
  [
    { order: ['b'], sweep_hours: [3], ignore: ['x'.repeat(50)] },
    `Unpin a, and more\n\n- unpin a\n- ignore ${'x'.repeat(50)}\n- set sweep_hours to [3]`,
  ],
  [{}, 'Update the gitpins config'],
])('a save of %j is committed as %j', (changes, message) => {
  const before = { ...BLANK_DRAFT, order: ['a', 'b'] };
  expect(commitMessage(before, { ...before, ...changes })).toBe(message);
});

test.each([
  ['0 * * * *', EVERY_HOUR, '2026-03-02T11:00'],
  ['*/20 * * * *', EVERY_HOUR, '2026-03-02T10:40'],
  ['0 * * * *', [3], '2026-03-03T03:00'],
  ['15 6 * * fri', EVERY_HOUR, '2026-03-06T06:15'],
  ['0 */2 * * *', [3], null],
  [undefined, EVERY_HOUR, null],
])('on Monday at 10:30, the schedule %s and the hours %j give %s', (cron, hours, next) => {
  expect(nextSweepAt(cron, hours, Date.parse('2026-03-02T10:30Z'))).toBe(
    next && Date.parse(`${next}Z`),
  );
});
