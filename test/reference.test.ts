// Each entry's reference page must name every export of that entry, values and types alike.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root } from './support/examples.js';

const read = (path) => readFileSync(join(root, path), 'utf8');

const entries = Object.keys(JSON.parse(read('package.json')).exports)
  .filter((path) => !path.endsWith('.json'))
  .map((path) => [`docs/reference/${path.slice(2) || 'core'}.md`, join('src', path, 'index.ts')]);

const EXPORT_LIST = /^export (?:(?:type )?\{([^}]*)\}|\* as (\w+)) from '[^']+';$/gm;

/** The names that an index file exports. Types leave no trace at run time, so it reads the source. */
function exportsOf(source) {
  // Any other form of export would go unseen.
  expect(source.replace(EXPORT_LIST, '')).not.toMatch(/^export/m);
  return [...source.matchAll(EXPORT_LIST)].flatMap(
    ([, list, name]) => name ?? list.match(/\w+(?=\s*(,|$))/g),
  );
}

/** The names that the page does not have as code. A use in an example does not count. */
function missingFrom(page, names) {
  // A span in double backticks may hold single ones, which must not be taken for the ends of spans.
  const spans = page.replace(/^```.*?^```$/gms, '').match(/``.+?``|`[^`]+`/g) ?? [];
  const words = new Set(spans.flatMap((span) => span.split(/\W+/)));
  return names.filter((name) => !words.has(name));
}

test.each(entries)('%s lists every export of %s', async (page, index) => {
  const names = exportsOf(read(index));
  expect(names).toEqual(expect.arrayContaining(Object.keys(await import(join(root, index)))));
  expect(missingFrom(read(page), names)).toEqual([]);
});

test('a name that is only in prose, in an example or in a longer name is missing', () => {
  const names = exportsOf(
    "export { a, type B, x as c } from './x.js';\nexport type { D } from './y.js';",
  );
  expect(missingFrom('`a(x)`, B, `cc`\n```ts\nD;\n```\n', names)).toEqual(['B', 'c', 'D']);
});

test('a span in double backticks does not turn the prose after it into code', () => {
  expect(missingFrom('``a`x` ``, b and `c`', ['a', 'b', 'c'])).toEqual(['b']);
});

test('the errors page lists every code', () => {
  const codes = [...read('src/errors.ts').matchAll(/^ {2}\| '(\w+)'/gm)].map(([, code]) => code);
  const rows = [...read('docs/reference/errors.md').matchAll(/^\| `([A-Z_]+)` \|/gm)];
  expect(rows.map(([, code]) => code)).toEqual(codes);
  expect(codes).toContain('INVALID_ARGUMENT');
});
