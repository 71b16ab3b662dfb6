import { expect, test } from 'vitest';
import { DAY } from '../../src/time/units.ts';
import { reads, touches } from '../sandbox/traffic.ts';
import { startPinnedDirectly } from '../support/direct-world.ts';
import { expectRepaired, PINS, startPinnedWorld } from '../support/world.ts';

const rulesetReads = (traffic) => reads(traffic).filter(({ path }) => path.includes('/rulesets'));

test('no ref is created that a ruleset would keep, and the check run has the fix', async () => {
  const { ada, settle, sweep, advance } = await startPinnedWorld();
  for (const name of PINS) ada.repo(name).forbidsDeleting = true;
  ada.push('old');
  expect(touches(await settle())).toEqual([]);
  expect(ada.checkRun().output.summary).toMatch(/forbids deleting.*Exclude `gitpins\/touch`/);
  for (const name of PINS) ada.repo(name).forbidsDeleting = false;
  await advance(DAY);
  await sweep();
  expectRepaired(ada);
});

test('a ruleset that comes later strands one ref, and no second', async () => {
  const { ada, settle, live } = await startPinnedDirectly();
  ada.push('old');
  expect(rulesetReads(await settle())).toHaveLength(4);
  ada.push('old');
  expect(rulesetReads(await settle())).toEqual([]);
  for (const name of PINS) ada.repo(name).forbidsDeleting = true;
  ada.push('old');
  await live(3 * DAY);
  expect(ada.leftovers()).toEqual(['four refs/tags/gitpins/touch']);
});

test.each([403, 404, 502])('rulesets that answer %i stop nothing', async (status) => {
  const { ada, github, settle } = await startPinnedDirectly();
  github.fail(/rulesets/, { reply: { status } }, Number.POSITIVE_INFINITY);
  ada.push('old');
  await settle();
  expectRepaired(ada);
});

test.each([
  ['~ALL', true],
  ['refs/tags/**/*', true],
  ['refs/tags/gitpins/*', true],
  ['refs/tags/git**/t?uch', true],
  ['refs/tags/[a-h]*/**', true],
  ['refs/**/touch', true],
  ['refs/tags/**', false],
  ['refs/tags/*', false],
  ['refs/tags/**touch', false],
  ['refs/tags/{gitpins,v}/touch', false],
  ['!refs/tags/v*', false],
  ['~DEFAULT_BRANCH', false],
])('the pattern %s covers our tag: %s', async (pattern, covers) => {
  const { ada, settle } = await startPinnedDirectly('top: 1');
  const conditions = { ref_name: { include: [pattern], exclude: [] } };
  ada.repo('one').otherRulesets = [
    { name: 'Keep', target: 'tag', conditions, rules: [{ type: 'deletion' }] },
  ];
  ada.push('old');
  expect(touches(await settle())).toEqual(covers ? [] : ['one']);
});
