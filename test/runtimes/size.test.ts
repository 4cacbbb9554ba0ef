// What each job adds to a user's bundle: bytes, minified and gzipped, with the dependencies.
// A budget only goes down, except for a feature that the job itself gains.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, inject, test } from 'vitest';
import { minified } from './bundle.js';

const { folder } = inject('installed');

const SHA256 = '@noble/hashes/';
const XXH64 = 'xxhash-wasm/';
const HASHES = [SHA256, XXH64];
const CLASS = 'key/composite-key';
const EXPRESSION = 'sql/expression/';

/** What the job uses, its budget, and code that it must not bring in. */
const JOBS = [
  ['encode', 8550, HASHES],
  ['uuid', 11_500, [XXH64]],
  ['digest', 12_000, [SHA256]],
  ['dedupe', 12_500, HASHES],
  ['CompositeKey', 20_400, []],
  ['defineKey', 32_000, []],
  ['KeyMap', 14_500, [CLASS]],
  ['KeySet', 14_500, [CLASS]],
  ['groupBy', 14_500, [CLASS]],
  ['normalizer', 12_250, []],
  // A template has SHA-256 to shorten a key that is too long.
  ['template', 14_000, [XXH64]],
  ['template, field.int(), field.string()', 27_300, []],
  ['keyspace, scope', 15_500, []],
  ['sortKey, field.desc(field.instant())', 28_600, []],
  ['column', 22_100, [EXPRESSION, 'sql/key-table/']],
  ['keyTable', 26_300, [EXPRESSION]],
  ['keyExpression', 20_700, ['objects/postgres-function']],
  ['keyFunction', 13_100, []],
  ['bindKeyspace, keyspace', 23_700, []],
  ['toDotnet, fromDotnet', 21_700, []],
  ['keyDictionary', 6000, []],
  ['queryKeyHash', 1800, HASHES],
];

/** esbuild keeps all of a namespace that is exported again, as `field` is. Rolldown keeps less. */
const FIELD_JOBS = [
  ['template, field.int(), field.string()', 14_200, [XXH64, CLASS]],
  ['sortKey, field.desc(field.instant())', 13_000, [XXH64, CLASS]],
];

const load = createRequire(join(folder, 'package.json'));
const ENTRIES = Object.keys(load('canonkey/package.json').exports)
  .filter((path) => !path.endsWith('.json'))
  .map((path) => `canonkey${path.slice(1)}`);
const namesIn = (uses) => [...new Set(uses.split(', ').map((use) => use.split('.')[0]))];
const entryOf = (name) => ENTRIES.find((entry) => name in load(entry));

function programOf(uses) {
  const imports = namesIn(uses).map((name) => `import { ${name} } from '${entryOf(name)}';`);
  return `${imports.join('')} export default [${uses}];`;
}

describe.each([
  ['esbuild', JOBS],
  ['rolldown', FIELD_JOBS],
])('with %s', (bundler, jobs) => {
  const bundleOf = (uses) => minified[bundler](folder, programOf(uses));

  test.each(jobs)('%s stays within %i bytes', async (uses, budget, unwanted) => {
    const { code, files } = await bundleOf(uses);
    const size = gzipSync(code, { level: 9 }).length;
    console.log(`${uses}, with ${bundler}: ${size} of ${budget} bytes`);
    expect.soft(size).toBeLessThanOrEqual(budget);
    expect(files.filter((file) => unwanted.some((part) => file.includes(part)))).toEqual([]);
  });

  test('the code that one job must not bring in is seen in the bundle of all', async () => {
    const { files } = await bundleOf(JOBS.map(([uses]) => uses).join(', '));
    const parts = jobs.flatMap(([, , unwanted]) => unwanted);
    expect(parts.filter((part) => !files.join().includes(part))).toEqual([]);
  });
});

test('every entry has a job', () => {
  const used = JOBS.flatMap(([uses]) => namesIn(uses).map(entryOf));
  expect(new Set(used)).toEqual(new Set(ENTRIES));
});

// The jobs above take a name from the first entry that has it, so these name their entry.
test.each([
  ['canonicalize', 1800],
  ['canonicalize, encode, decode, digest, queryKeyHash', 3000],
])('%s of canonkey/mini stays within %i bytes', async (uses, budget) => {
  const program = `import { ${uses} } from 'canonkey/mini'; export default [${uses}];`;
  const size = gzipSync((await minified.esbuild(folder, program)).code, { level: 9 }).length;
  console.log(`${uses} of canonkey/mini: ${size} of ${budget} bytes`);
  expect(size).toBeLessThanOrEqual(budget);
});
