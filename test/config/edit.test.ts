import { expect, test } from 'vitest';
import { readDraft } from '../../src/config/draft.ts';
import { applyDraft } from '../../src/config/edit/apply-draft.ts';
import { draftSchema } from '../../src/config/schema.ts';

function edit(file: string, changes: object) {
  const bytes = Buffer.from(file);
  const edited = applyDraft(bytes, { ...readDraft(bytes).draft, ...changes });
  return edited.text ?? edited.refusal;
}

test("comments move with their entries, and the file's own spelling stays", () => {
  expect(
    edit(
      '# Mine\norder:\n  - a # first\n  # about b\n  - git@github.com:ada/b.git\nonPush: yes # fast\n',
      { order: ['ada/b', '1.10', 'a'], on_push: false },
    ),
  ).toBe(
    '# Mine\norder:\n  # about b\n  - git@github.com:ada/b.git\n  - "1.10"\n  - a # first\nonPush: false # fast\n',
  );
});

test.each([
  ['a bare list stays one', '- a\n- b\n', { order: ['b', 'a'] }, '- b\n- a\n'],
  ['a bare list gains a key', '- a # x\n', { top: 1 }, 'order:\n  - a # x\ntop: 1\n'],
  [
    'CRLF and unindented items stay',
    'order:\r\n- a\r\n',
    { order: ['a', 'b'] },
    'order:\r\n- a\r\n- b\r\n',
  ],
  ['an unwritten top follows the order', 'order: [a]\n', { order: ['a', 'b'] }, 'order: [a, b]\n'],
  ['a written top stays', 'order: [a]\ntop: 1\n', { order: ['a', 'b'] }, 'order: [a, b]\ntop: 1\n'],
  ['a name keeps its letter case', '- One\n- two\n', { order: ['two', 'one'] }, '- two\n- One\n'],
  [
    'spacing stays',
    'order:   [ a ]   #\u00a0x\n\n\n',
    { order: ['a', 'b'] },
    'order:   [ a, b ]   #\u00a0x\n\n\n',
  ],
  [
    'a `]` may start a line',
    'order: [\n  a, # x\n  b\n]\n',
    { order: ['b', 'c', 'a'] },
    'order: [\n  b,\n  c,\n  a # x\n]\n',
  ],
  ['a `}` may start a line', '{\n  order: [a]\n}\n', { top: 1 }, '{\n  order: [a], top: 1\n}\n'],
  [
    'a new glob is quoted',
    'order: [a]\nignore:\n  - *-old # x\n',
    { ignore: ['*-old', '*-new'] },
    'order: [a]\nignore:\n  - *-old # x\n  - "*-new"\n',
  ],
  [
    'no hours is not a blank',
    'order: [a]\nsweep_hours:\n  - 3\n',
    { sweep_hours: [] },
    'order: [a]\nsweep_hours: []\n',
  ],
  ['a repeat goes with its entry', '- a\n- b\n- A\n', { order: ['b'] }, '- b\n'],
  ['a repeat stays with its entry', '- a\n- b\n- A\n', { order: ['a'] }, '- a\n- A\n'],
])('%s', (_name, file, changes, expected) => {
  expect(edit(file, changes)).toBe(expected);
});

// Each row is a list with `|` between its lines, the new order, and the lines that result.
test.each([
  ['notes swap with their entries', '# x|- a|# y|- b|- c', 'b a c', '# y|- b|# x|- a|- c'],
  ['a heading outlasts the entry below it', '# Best|- a|- b', 'b', '# Best|- b'],
  ['a heading stays above a new first', '# Best|- a|- b', 'b a', '# Best|- b|- a'],
  ['a comment that names its entry is a note', '# why a.|- a|- b', 'b a', '- b|# why a.|- a'],
  [
    'groups keep their entries',
    '# Best|- a|- b|# Tools|- c|- d',
    'd a b c',
    '# Best|- d|- a|- b|# Tools|- c',
  ],
  [
    'a swap crosses headings',
    '# Best|- a|- b|# Tools|- c|- d',
    'd b c a',
    '# Best|- d|- b|# Tools|- c|- a',
  ],
  [
    'a move within a group stays there',
    '# Best|- a|- b|# Tools|- c|- d|- e',
    'a b e c d',
    '# Best|- a|- b|# Tools|- e|- c|- d',
  ],
  [
    'a move does not fill a removal',
    '# Best|- a|- b|# Tools|- c|- d',
    'b a d',
    '# Best|- b|- a|# Tools|- d',
  ],
  ['a ruled line is a heading', '- a|# -- Old --|- b', 'b a', '- b|# -- Old --|- a'],
  ['a removed entry leaves its comment', '- a # why|- b', 'b', '# - a # why|- b'],
  ['and its note', '- a|# why|- b|- c', 'a c', '- a|# why|# - b|- c'],
  [
    'which then is not the next one’s',
    '- a|# why|# - b|- c|- d',
    'c a d',
    '- c|# why|# - b|- a|- d',
  ],
])('%s', (_name, before, order, after) => {
  const fileOf = (lines: string) =>
    `order:\n${lines
      .split('|')
      .map((line) => `  ${line}\n`)
      .join('')}`;
  expect(edit(fileOf(before), { order: order.split(' ') })).toBe(fileOf(after));
});

test.each([
  ['order: [a]\nenabled: false\ntpo: 2\n', 'order: [a, b]\nenabled: false\ntpo: 2\n'],
  ['order: [a]\nenabled: flase\n', 'order: [a, b]\nenabled: flase\n'],
  ['order:\n\t- a\n\t- c d\n', 'order:\n\t- a\n\t- b\n\t- c d\n'],
  ['```yaml\norder: [a]\n```\n', '```yaml\norder: [a, b]\n```\n'],
  ['order: a, c\n', '# order: a, c\norder:\n  - a\n  - b\n'],
  ['# soon\n', '# soon\norder:\n  - a\n  - b\n'],
  ['order: [a\nenabled: false\n', 'uneditable'],
  ['order: [a]\nversion: 2\n', 'uneditable'],
  ['just words\n', 'uneditable'],
  [`order: [a]\n# ${'x'.repeat(65_536)}`, 'too-large'],
  [`order: [a]\n# ${'x'.repeat(65_521)}`, 'too-large'],
])('mistakes are left for their author (%#)', (file, expected) => {
  expect(edit(file, { order: ['a', 'b'] })).toBe(expected);
});

test.each([
  'order: [a, b]\nenabled: false\ntpo: 2',
  'order: [a, c d, b, {x: y}]\nenabled: false\ntop: many',
  'order: [a, b]\nsweep_hours: [3\nenabled: false',
])('the valid keys of %j load', (file) => {
  expect(readDraft(Buffer.from(file)).draft).toMatchObject({
    order: ['a', 'b'],
    enabled: false,
    top: null,
  });
});

test('a draft from before an upgrade keeps the keys that it lacks', () => {
  const file = 'fill: pinned\ntopic: work\nexclude: [old]\nallow_above: 2\ndry_run: true\n';
  const sent = draftSchema.parse({ order: [], fill: 'pinned', top: null, dry_run: false });
  expect(applyDraft(Buffer.from(file), sent)).toEqual({ text: file.replace('true', 'false') });
});

test('a topic that YAML would read as no value is quoted', () => {
  expect(applyDraft(Buffer.from('fill: pinned\n'), { topic: 'null' })).toEqual({
    text: 'fill: pinned\ntopic: "null"\n',
  });
});
