import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { parseConfig } from '../src/config/parse.ts';
import { OUTCOMES } from '../src/plan/ending.ts';
import { SKIP_REASONS } from '../src/plan/skip-reasons.ts';
import { TRIGGERS } from '../src/plan/triggers.ts';

const inDocs = readdirSync('docs').filter((name) => name.endsWith('.md'));
const pages = ['README.md', ...inDocs.map((name) => `docs/${name}`)];
const read = (path: string) => readFileSync(path, 'utf8');
const proseOf = (page: string) => read(page).replace(/^ *```.*?^ *```/gms, '');

/** The anchors that GitHub gives a page's headings. */
function anchorsOf(page: string) {
  return [...proseOf(page).matchAll(/^#+ (.+)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

function leadsSomewhere(page: string, link: string) {
  const [path, anchor] = link.split('#');
  const target = path ? join(dirname(page), path) : page;
  return existsSync(target) && (!anchor || anchorsOf(target).includes(anchor));
}

test.each(pages)('the links in %s resolve', (page) => {
  const links = [...proseOf(page).matchAll(/\]\((?!https?:)([^)]+)\)/g)].map(([, link]) => link);
  expect(links.filter((link) => !leadsSomewhere(page, link))).toEqual([]);
});

test('the README lists every page', () => {
  expect(inDocs.filter((name) => !read('README.md').includes(`(docs/${name})`))).toEqual([]);
});

test('a page that the source or the settings name exists', () => {
  const sources = readdirSync('src', { recursive: true, encoding: 'utf8' })
    .filter((path) => /\.tsx?$/.test(path))
    .map((path) => `src/${path}`);
  const named = [...sources, '.env.example', 'serverless.yml', 'Dockerfile'].flatMap(
    (path) => read(path).match(/docs\/[\w-]+\.md/g) ?? [],
  );
  expect(named).toContain('docs/security.md');
  expect(named.filter((page) => !existsSync(page))).toEqual([]);
});

test('every example of a config is valid', () => {
  // The other YAML examples are workflows or parts of one, and a line for editors.
  const isConfig = (text: string) => !/^\s*(- )?(jobs|uses|if):|yaml-language-server/m.test(text);
  const examples = pages
    .flatMap((page) => [...read(page).matchAll(/```yaml\n(.*?)```/gs)].map(([, text]) => text))
    .filter(isConfig);
  expect(examples.length).toBeGreaterThan(5);
  expect(examples.filter((text) => parseConfig(Buffer.from(text)).problems.length > 0)).toEqual([]);
});

test.each([
  ['docs/how-it-works.md', [...OUTCOMES, ...TRIGGERS]],
  ['docs/check-run.md', Object.keys(SKIP_REASONS)],
])('%s has a row for each name that a run can print', (page, names) => {
  const cells = read(page)
    .match(/^\| [^|]+/gm)
    .join();
  expect(names.filter((name) => !cells.includes(`\`${name}\``))).toEqual([]);
});
