import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeText } from '../../src/config/decode.ts';
import { draftOf, readDraft } from '../../src/config/draft.ts';
import { applyDraft } from '../../src/config/edit/apply-draft.ts';

const NAMES = ['maps', 'ada/synth', '007', 'null', '-', '.github', '1.10', 'tools'];
const orders = fc.shuffledSubarray(NAMES, { minLength: 1 });
const changes = fc.record(
  {
    order: fc.oneof(orders, fc.subarray(NAMES, { minLength: 1 })),
    top: fc.option(fc.integer({ min: 1, max: 100 })),
    fill: fc.constantFrom(null, 'stars', 'pinned'),
    topic: fc.constantFrom(null, 'work', 'true', '42'),
    exclude: fc.subarray(['*-old']),
    allow_above: fc.constantFrom(0, 2),
    ignore: fc.subarray(['*-history', 'ada/bot-?']),
    ...Object.fromEntries(
      ['include_private', 'enabled', 'dry_run', 'on_push'].map((key) => [key, fc.boolean()]),
    ),
    sweep_hours: fc.subarray([0, 3, 23]),
    repairs_per_day: fc.constantFrom(24, 3),
    touch: fc.constantFrom('tag', 'head-tag'),
  },
  { requiredKeys: [] },
);

function edited(file: Buffer, changed: object) {
  const draft = { ...readDraft(file).draft, ...changed };
  fc.pre(Boolean(draft.top || draft.fill !== 'stars'));
  const { text } = applyDraft(file, draft);
  const after = readDraft(Buffer.from(text)).draft;
  expect({ ...after, ignore: after.ignore.toSorted() }).toEqual(draft);
  return text;
}

const COMMENTED = `# c1 heading
Order: # c2
  - maps # c3
  # c4 about synth
  - https://github.com/ada/synth
  - 007 # c5

# c6 about top
top: 2 # c7
sweepHours: [3] # c8
on-push: yes
# c9 the end
`;

test('any draft, written into an odd file, reads back as itself and loses no comment', () => {
  const files = fc.constantFrom(
    Buffer.from(COMMENTED),
    Buffer.from(`\uFEFF${COMMENTED.replaceAll('\n', '\r\n')}`, 'utf16le'),
    ...[
      '--- # c1\n# c2\n- maps # c3\n- # c4\n- MAPS # c5\n...\n',
      '---\n# c1\n---\norder: [maps, # c2\n  007] # c3\n---\n# c4\n',
      'order: # c1\n  # c2\nfill: stars # c3\ntop: 3\nsweep_hours:\n  - 1 # c4\n',
      '{order: [maps], top: 1} # c1',
      '{ # c1\n  top: 1, # c2\n  order: [\n    maps # c3\n    , tools\n],\n}',
      'order:\t[maps,\ttools]\t# c1\nignore:\n-\t*-history\t# c2\n',
      '{\n\t"order": [\n\t\t"maps" # c1\n\t],\n\t"topic": null,\n\t"exclude": null\n}',
      'order: [ # c1\nmaps,\ntools\n]\ntop: ~ # c2\nignore: null # c3\n',
      '# c1\n[maps,\n tools] # c2',
      '  order:\n  - # c1\n    maps\n  - tools\n  -\n  top:\n    2 # c2\n  ignore:\n',
    ].map((text) => Buffer.from(text)),
  );
  const comments = (text: string) => text.match(/# c\d/g).sort();
  fc.assert(
    fc.property(files, changes, (file, changed) => {
      fc.pre(changed.fill !== null || 'order' in changed);
      const text = edited(file, changed);
      expect(draftOf(Buffer.from(text))).toBeDefined();
      expect(comments(text)).toEqual(comments(decodeText(file)));
    }),
    { seed: 2026, numRuns: 500 },
  );
});

const OTHER_LINES = {
  top: 'Top:   "4"',
  enabled: 'enabled: no',
  on_push: 'onPush: OFF',
  ignore: 'ignore: [ *-history ]',
  sweep_hours: 'sweep-hours:\n- 03',
  mistake: 'tpo: 2',
};

/** A file whose every comment says what it belongs to. */
const files = fc
  .record({
    order: fc.subarray(NAMES, { minLength: 1 }),
    above: fc.infiniteStream(fc.constantFrom('', '', 'note', 'heading', 'heading note')),
    beside: fc.infiniteStream(fc.boolean()),
    keys: fc.shuffledSubarray(Object.keys(OTHER_LINES)),
    orderAt: fc.nat(6),
    style: fc.constantFrom('- ', '    - ', '[]'),
  })
  .map(({ order, above, beside, keys, orderAt, style }) => {
    const isFlow = style === '[]';
    const indent = isFlow ? '  ' : style.replace('- ', '');
    const entries = order.flatMap((name, index) => {
      const kinds = above.next().value;
      const trail = beside.next().value ? `  # beside ${name} ` : '';
      return [
        ...(kinds.includes('heading') ? [`${indent}# == Part ${index} ==`] : []),
        ...(kinds.includes('note') ? [`${indent}# note on ${name.replace('ada/', '')}`] : []),
        isFlow ? `  "${name}",${trail}` : `${style}"${name}"${trail}`,
      ];
    });
    const list = isFlow ? ['order: [ # list', ...entries, ']'] : ['order: # list', ...entries];
    const sections = keys.map((key) => [key, `# above ${key}\n${OTHER_LINES[key]}  # beside it`]);
    sections.splice(orderAt, 0, ['order', list.join('\n')]);
    const text = `# start\n\n${sections.map(([, lines]) => `${lines}\n\n`).join('')}# end\n`;
    return { text, sections, order };
  });

test('in a generated file, untouched keys keep every byte, and every comment keeps its place', () => {
  fc.assert(
    fc.property(files, changes, ({ text: before, sections, order }, changed) => {
      const text = edited(Buffer.from(before), changed);
      for (const [key, lines] of sections) if (!(key in changed)) expect(text).toContain(lines);

      // Comments that are not an entry's are all there, in their order, and above the same key.
      const fixed = (file: string) => file.match(/# (start|end|list|== Part \d|above \w+)/g);
      expect(fixed(text)).toEqual(fixed(before));
      for (const [above] of before.matchAll(/# above \w+\n.{3}/g)) {
        expect(text.replaceAll(/^# (?=Top)/gm, '')).toContain(above);
      }
      const lines = text.split('\n');
      const wanted = changed.order ?? order;
      const lineOf = (name: string) => lines.findIndex((line) => line.includes(`"${name}"`));
      for (const name of order) {
        const note = `# note on ${name.replace('ada/', '')}`;
        if (before.includes(`${note}\n`)) expect(lines[lineOf(name) - 1].trim()).toBe(note);
        if (before.includes(`# beside ${name} `))
          expect(lines[lineOf(name)]).toContain(`# beside ${name} `);
      }

      // Where entries were only removed, each of the rest is still under its heading.
      if (wanted.join() !== order.filter((name) => wanted.includes(name)).join()) return;
      const headingOf = (file: string, name: string) =>
        file
          .slice(0, file.indexOf(`"${name}"`))
          .match(/Part \d/g)
          ?.at(-1);
      for (const name of wanted) expect(headingOf(text, name)).toBe(headingOf(before, name));
    }),
    // The streams of these files cannot be shrunk.
    { seed: 2026, numRuns: 500, endOnFailure: true },
  );
});

test('no file makes the editor throw, and what it writes reads back as the draft', () => {
  const pieces = fc.constantFrom(
    ...[
      'order:',
      'top:',
      'ignore:',
      'sweep_hours:',
      ' a',
      ' 1',
      ' *b',
      '\n',
      '\n  ',
      '\n- ',
      '- ',
      '\t',
    ],
    ...[' [', ']', '{', '}', ',', ' # c', '"', ' |', '? ', '&x ', '!y ', '--- ', '\n...\n', ': '],
  );
  fc.assert(
    fc.property(fc.array(pieces, { maxLength: 10 }), changes, (parts, changed) => {
      const file = Buffer.from(parts.join(''));
      const draft = { ...readDraft(file).draft, ...changed };
      const { text, refusal } = applyDraft(file, draft);
      if (!refusal) expect(readDraft(Buffer.from(text)).draft.order).toEqual(draft.order);
    }),
    { seed: 2026, numRuns: 500 },
  );
});
