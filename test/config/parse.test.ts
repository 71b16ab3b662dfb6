import { readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import fc from 'fast-check';
import { load } from 'js-yaml';
import { describe, expect, test } from 'vitest';
import { CONFIG_KEYS } from '../../src/config/keys.ts';
import { parseConfig } from '../../src/config/parse.ts';
import { editorSchema } from '../../src/config/schema.ts';

function parse(input: string | Buffer) {
  return parseConfig(Buffer.from(input));
}

const CLEAN =
  '# Café – my best\norder:\n  - maps\n  - ada/synth\ntop: 2\ninclude_private: true\nsweep_hours: [3]\n';

test('defaults are filled in', () => {
  expect(parse('order: [a, b]')).toEqual({
    config: {
      order: ['a', 'b'],
      top: 2,
      fill: null,
      topic: null,
      exclude: [],
      ignore: [],
      allow_above: 0,
      include_private: false,
      enabled: true,
      dry_run: false,
      on_push: true,
      sweep_hours: [...Array(24).keys()],
      repairs_per_day: 24,
      touch: 'tag',
      version: 1,
    },
    problems: [],
  });
});

test('names that look like other YAML types stay names', () => {
  const names = ['007', '1.10', '.github', 'null', 'no', '1e3', '2024-01-01', '__proto__'];
  expect(parse(`order: [${names}]`).config.order).toEqual(names);
});

describe('files as people write them', () => {
  const utf16 = Buffer.from(`\uFEFF${CLEAN}`, 'utf16le');
  test.each([
    ['a BOM', `\uFEFF${CLEAN}`],
    ['UTF-16 LE', utf16],
    ['UTF-16 BE', Buffer.from(utf16).swap16()],
    ['UTF-16 with no BOM', utf16.subarray(2)],
    [
      'Windows-1252',
      Buffer.from(CLEAN.replace('–', '\x96').replaceAll('  -', '\xa0\xa0-'), 'latin1'),
    ],
    ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
    ['CR', CLEAN.replaceAll('\n', '\r')],
    ['no-break spaces', CLEAN.replaceAll(' ', '\u00a0')],
    ['document markers', `---\n${CLEAN}...\n---\n`],
    ['a tab on a blank line or before a comment', `${CLEAN}\t\n\t# note\n`],
    ['tabs between words', CLEAN.replace(/(?<=[:-]) /g, '\t').replace('[3]', '[\t3\t]\t# note')],
    ['tabs within brackets', CLEAN.replace('[3]', '[ # ]\n\t3\n]')],
    ['a tab before a value on its own line', CLEAN.replace('top: 2', 'top:\n \t2')],
    ['bracketed items that are not indented', CLEAN.replace('[3]', '[\n3\n]')],
    ['null for a key that is not set', `${CLEAN}fill: ~\ntopic: null\nignore: NULL\n`],
    ['what `validate --json` gives, with tabs', JSON.stringify(parse(CLEAN).config, null, '\t')],
    ['blank items', CLEAN.replace('  - maps', '  -\n  - maps\n  - ""')],
    [
      'keys in capitals',
      CLEAN.replace('order', 'Order').replace('include_private', 'INCLUDE_PRIVATE'),
    ],
    [
      'camelCase and kebab-case',
      CLEAN.replace('include_private', 'includePrivate').replace('sweep_', 'sweep-'),
    ],
    ['yes', CLEAN.replace('true', 'Yes')],
    ['on and off', `${CLEAN.replace('true', 'on')}dry_run: OFF\nenabled: yes\n`],
    ['a `]` that starts a line', CLEAN.replace('[3]', '[\n  3,\n]')],
    [
      'a `}` that starts a line',
      '{\n  order: [\n    maps, ada/synth\n],\n  top: 2, include_private: true, sweep_hours: [3]\n}',
    ],
    ['an `ignore` with nothing below it', `${CLEAN}ignore:\n  # - bot\n`],
    ['quoted numbers', CLEAN.replace('2', '"2"').replace('3', "'03'")],
    ...[
      'https://github.com/ada/synth',
      'https://www.github.com/ada/synth/',
      'https://github.com/ada/synth.git',
      'https://github.com/ada/synth?tab=readme#top',
      'https://git.example.com/ada/synth.git/',
      'git@github.com:ada/synth.git',
      'ssh://git@github.com/ada/synth.git',
      'github.com/ada/synth',
    ].map((url) => [url, CLEAN.replace('ada/synth', url)]),
  ])('%s', (_name, file) => {
    expect(parse(file)).toEqual({ config: parse(CLEAN).config, problems: [] });
    expect(parse(file).config.order).toEqual(['maps', 'ada/synth']);
  });

  test('a tab may stand before a glob with no quotes', () => {
    const { config } = parse('fill:\tpinned\nignore:\n-\t*-a\nexclude:\t[\t*-b,\t*-c]');
    expect(config).toMatchObject({ ignore: ['*-a'], exclude: ['*-b', '*-c'] });
  });

  test('a bare list is the order', () => {
    expect(parse('- a\n- b\n')).toEqual(parse('order: [a, b]'));
  });

  test('a repeated repository keeps its first place, with a warning', () => {
    expect(parse('- a\n- b\n- A\n')).toMatchObject({
      config: { order: ['a', 'b'], top: 2 },
      problems: [{ severity: 'warning', line: 3, message: expect.stringContaining('line 1') }],
    });
  });

  test('`fill: pinned` is a whole file, and a topic has no letter case', () => {
    expect(parse('fill: pinned')).toMatchObject({ config: { top: 100 }, problems: [] });
    expect(parse('fill: Pinned\ntopic: My-Work\nexclude: [*-old]\nallowAbove: 2')).toMatchObject({
      config: { fill: 'pinned', topic: 'my-work', exclude: ['*-old'], allow_above: 2 },
      problems: [],
    });
  });

  test('`topic` and `exclude` draw a warning with no `fill`, unless they are empty', () => {
    expect(parse('order: [a]\ntopic: x\nexclude: [b]')).toMatchObject({
      config: { order: ['a'] },
      problems: [
        { severity: 'warning', line: 2, message: expect.stringMatching(/^`topic` only limits/) },
        { severity: 'warning', line: 3, message: expect.stringMatching(/^`exclude` only limits/) },
      ],
    });
    expect(parse('order: [a]\nexclude: []').problems).toEqual([]);
  });

  test('fill needs no order', () => {
    expect(parse('order:\nfill: Stars\ntop: 6').config).toMatchObject({
      order: [],
      fill: 'stars',
      top: 6,
    });
  });
});

describe('refusals', () => {
  test.each([
    ['', 1, /names no repositories.*under `order:`/],
    ['just words', 1, /names no repositories/],
    ['top: 1\norder: []', 2, /names no repositories/],
    ['oder: [a]', 1, /Unknown key `oder`. Did you mean `order`\?/],
    ['order: [a]\n__proto__: x', 2, /Unknown key `__proto__`. Use one of `order`/],
    ['order:\n\t- a', 2, /tab.*Use spaces/],
    ['order: [a]\nOrder: [b]', 2, /already set on line 1/],
    ['```yaml\norder: [a]', 1, /code fence/],
    ['order: a', 1, /cannot be `a`. Write a list/],
    ['order:\n  - a\n  - name: b', 3, /cannot hold a `key: value` pair/],
    ['order:\n  - a b', 2, /`a b` is not a repository/],
    ['- a\n  b', 1, /`a b` is not a repository/],
    ['- ..', 1, /not a repository/],
    ['- ada/x/tree/main', 1, /not a repository/],
    ['- https://github.com/ada', 1, /not a repository/],
    ['order: [a]\ntop: 0', 2, /from 1 to 100/],
    ['order: [a]\ntop: 1.5', 2, /whole number/],
    ['order: [a]\ntop:', 2, /cannot be empty/],
    ['order: [a]\nenabled: null', 2, /`true` or `false`/],
    ['fill: stars\ntop: null', 1, /needs `top`/],
    ['  order: [a]\n\ttop: 1', 2, /tab.*Use spaces/],
    ['order: [a]\nenabled: maybe', 2, /`true` or `false`/],
    ['order: [a]\ntouch: commit', 2, /`tag` or `branch`/],
    ['order: [a]\nsweep_hours:\n  - 1\n  - 24', 4, /from 0 to 23/],
    ['order: [\n  a,\n]\ntop: 0', 4, /from 1 to 100/],
    ['order: [a]\nrepairs_per_day: 0', 2, /from 1 to 1440/],
    ['order: [a]\nrepairs_per_day: 1441', 2, /from 1 to 1440/],
    ['order: [a]\nignore: *-history', 2, /cannot be `\*-history`. Write a list/],
    ['order: [a]\nignore:\n  - a\n  - b c', 4, /`b c` is not a repository or a glob/],
    ['order: [a]\nignore: [*/a]', 2, /only the name may hold/],
    ['ignore: [a]\norder: [a, *b]', 2, /aliases/],
    ['order: ["*b"]', 1, /not a repository/],
    [
      `order: [a]\nignore:${[...Array(101).keys()].map((n) => `\n- r${n}`).join('')}`,
      103,
      /`ignore` holds at most 100/,
    ],
    ['fill: stars', 1, /needs `top`/],
    ['fill: cards', 1, /`stars` or `pinned`/],
    ['fill: pinned\ntopic: my work', 2, /one topic/],
    ['fill: pinned\ntopic: [a, b]', 2, /cannot be a list. Write one topic/],
    ['fill: pinned\nexclude: [a b]', 2, /not a repository or a glob/],
    ['order: [a]\nallow_above: 11', 2, /from 0 to 10/],
    ['pins: [a]\nversion: 2', 2, /upgrade/],
    ['order: [a]\n---\norder: [b]', 3, /second document/],
    ['order:\n  - a\n  - *b', 3, /aliases/],
    ['top: 1\norder: [a, b', 2, /not valid YAML/],
    [`- a\n# ${'x'.repeat(65_536)}`, 1, /64 KiB/],
    [[...Array(102).keys()].map((n) => `- r${n}`).join('\n'), 101, /at most 100/],
  ])('%.40j', (file, line, message) => {
    expect(parse(file)).toEqual({
      config: null,
      problems: [{ severity: 'error', line, message: expect.stringMatching(message) }],
    });
  });

  test('all problems come at once, in line order', () => {
    const { problems } = parse(
      'top: many\norder:\n\t- a\n  - b c\ndryrn: 1\ntop: 2\non_push: [x]\n',
    );
    expect(problems.map(({ line }) => line)).toEqual([1, 3, 4, 5, 6, 7]);
  });

  test('a message carries no control character from the file', () => {
    expect(parse('- "a\\e[31m\\nb"').problems[0].message).toContain('`a [31m b`');
  });
});

test('no bytes make the parser throw or hang, and a result is a config or an error', () => {
  const pieces = fc.constantFrom(
    ...CONFIG_KEYS,
    ...[
      ': ',
      '- ',
      '\n',
      '\n  ',
      '\t',
      '[',
      ']',
      '{',
      '}',
      ',',
      '"',
      "'",
      '\\',
      '#',
      '&a ',
      '*a',
      '!!x ',
      '? ',
    ],
    ...[
      '|',
      '>',
      '---\n',
      '...\n',
      '%YAML 1.2\n',
      '%TAG ! %\n',
      '\\UFFFFFFFF',
      '<<',
      'a',
      '1',
      'stars',
      '\0',
      '\uFEFF',
      '😀',
    ],
  );
  const files = fc.oneof(
    fc.uint8Array({ maxLength: 300 }),
    fc.array(pieces, { maxLength: 40 }).map((parts) => Buffer.from(parts.join(''))),
    fc
      .tuple(fc.array(pieces, { minLength: 1, maxLength: 3 }), fc.constantFrom(3, 300))
      .map(([parts, times]) => Buffer.from(parts.join('').repeat(times))),
  );
  fc.assert(
    fc.property(files, (bytes) => {
      const { config, problems } = parseConfig(bytes);
      expect(config === null).toBe(problems.some(({ severity }) => severity === 'error'));
      expect(problems.every(({ line }) => line >= 1 && line <= bytes.length + 1)).toBe(true);
    }),
    { seed: 2026, numRuns: 5000 },
  );
});

test.each(['[', '- ', ' ', 'a', '? ', 'a: ', '\n'])(
  'a full-size file of %j is refused',
  (piece) => {
    expect(parse(piece.repeat(65_536 / piece.length)).config).toBeNull();
  },
);

describe('what is published about the format', () => {
  test.each(CONFIG_KEYS)('docs/configuration.md has a row for %s', (key) => {
    expect(readFileSync('docs/configuration.md', 'utf8')).toContain(`\n| \`${key}\` |`);
  });

  test('the JSON Schema is current (npm run build -- --schema), and judges files as we do', () => {
    const schema = JSON.parse(readFileSync('docs/gitpins.schema.json', 'utf8'));
    expect(schema).toEqual(editorSchema());
    const accepts = (file: string) => new Ajv({ strict: false }).validate(schema, load(file));
    expect([CLEAN, '- 007\n- a', 'fill: stars\ntop: 3'].map(accepts)).toEqual([true, true, true]);
    expect(['order: [a]\ntop: 0', 'oder: [a]', 'order: [a]\ntouch: x'].map(accepts)).toEqual([
      false,
      false,
      false,
    ]);
  });
});
