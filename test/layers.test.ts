import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';

const files = readdirSync('src', { recursive: true, encoding: 'utf8' })
  .map((path) => path.replaceAll('\\', '/'))
  .filter((path) => /\.tsx?$/.test(path));
const textOf = (file: string) => readFileSync(`src/${file}`, 'utf8');

/** Types count too: a circle of them is as hard to read as any other. */
const importsOf = new Map(
  files.map((file) => [
    file,
    [...textOf(file).matchAll(/(?:from |import\()'(\.[^']+)'/g)].map(([, path]) =>
      posix.join(posix.dirname(file), path),
    ),
  ]),
);

/** The first column of the layout table, top to bottom. */
const layers = [
  ...readFileSync('docs/development.md', 'utf8')
    .split('## Layout')[1]
    .split('\n## ')[0]
    .matchAll(/^\| (`[^|]+) \|/gm),
].map(([, cell]) => [...cell.matchAll(/`([\w.]+)\/?`/g)].map(([, name]) => name));

const partOf = (file: string) => file.split('/')[0];
const layerOf = (file: string) => layers.findIndex((names) => names.includes(partOf(file)));

test('every part of src/ is in the layout table of docs/development.md', () => {
  expect(new Set(layers.flat())).toEqual(new Set(files.map(partOf)));
});

test('a part imports only from the rows above its own', () => {
  const wrong = [...importsOf].flatMap(([file, imports]) =>
    imports
      .filter((other) => partOf(other) !== partOf(file) && layerOf(other) >= layerOf(file))
      .map((other) => `${file} imports ${other}`),
  );
  expect(wrong).toEqual([]);
});

test('no imports go in a circle', () => {
  const cleared = new Set<string>();
  function visit(file: string, path: string[]) {
    if (path.includes(file)) expect.fail([...path.slice(path.indexOf(file)), file].join(' → '));
    if (cleared.has(file)) return;
    for (const other of importsOf.get(file)) visit(other, [...path, file]);
    cleared.add(file);
  }
  for (const file of files) visit(file, []);
  expect(cleared.size).toBe(files.length);
});

test('plan/ is pure: it awaits nothing, reads no clock and needs nothing of Node', () => {
  const impure = /\basync\b|\bPromise\b|Date\.now|new Date\(\)|from 'node:|time\/clock/;
  expect(files.filter((file) => partOf(file) === 'plan' && impure.test(textOf(file)))).toEqual([]);
});

test("only `apply` changes a run's state", () => {
  const assignments = files.flatMap((file) => textOf(file).match(/\brun\.state = \w+/g) ?? []);
  expect(assignments).toEqual(['run.state = apply']);
});

test('in what others can read, only names.ts decides about a private name', () => {
  const writers = files.filter((file) => /^(report|jobs|commands\/action)\//.test(file));
  expect(writers.filter((file) => textOf(file).includes('isPrivate'))).toEqual(['report/names.ts']);
});
