import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, inject, test } from 'vitest';
import { bundle } from './bundle.js';

const { folder } = inject('installed');

/** Bytes, minified and gzipped, with the dependencies that the import pulls in. */
const BUDGETS = [
  ['{ encode }', 'canonkey', 8500],
  ['*', 'canonkey', 30_500],
  ['*', 'canonkey/template', 31_500],
  ['*', 'canonkey/sql', 27_000],
  ['*', 'canonkey/redis', 15_300],
  ['*', 'canonkey/compat', 22_100],
];

test.each(BUDGETS)('%s from %s stays within %i bytes', async (names, entry, budget) => {
  const script = await bundle(folder, `export ${names} from '${entry}';`, { minify: true });
  const size = gzipSync(script, { level: 9 }).length;
  console.log(`${names} from ${entry}: ${size} of ${budget} bytes`);
  expect(size).toBeLessThanOrEqual(budget);
});

test('every entry has a budget', () => {
  const { exports } = JSON.parse(readFileSync(join(folder, 'node_modules/canonkey/package.json')));
  const entries = Object.keys(exports).filter((path) => !path.endsWith('.json'));
  const budgeted = BUDGETS.filter(([names]) => names === '*').map(([, entry]) => entry);
  expect(budgeted.toSorted()).toEqual(entries.map((path) => `canonkey${path.slice(1)}`).toSorted());
});
