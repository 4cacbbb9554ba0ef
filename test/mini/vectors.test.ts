import * as core from 'canonkey';
import * as mini from 'canonkey/mini';
import { expect, test } from 'vitest';
import vectors from '../vectors/core.json' with { type: 'json' };
import queryKeys from '../vectors/query-key.json' with { type: 'json' };
import { build } from '../vectors/run-core.js';
import { runMiniVectors } from '../vectors/run-mini.js';
import { oldRecipe } from './recipe.js';

test('the pinned vectors hold', () => {
  const results = runMiniVectors({ core, mini }, vectors, queryKeys);
  expect(results.length).toBeGreaterThan(5 * vectors.keys.length);
  expect(results.filter(({ got, wanted }) => got !== wanted)).toEqual([]);
});

test.each(queryKeys.keys)('the old recipe gives the pinned text of $name', ({ value, text }) => {
  expect(oldRecipe(core)(build(value, core))).toBe(text);
});
