// What docs/guides/migrating.md says of ohash and object-hash, beyond the values that the page shows.
// The checks are added to the end of the page's program, so they test the code that readers copy.
import { fileURLToPath } from 'node:url';
import { test } from 'vitest';
import { blocksOf, runProgram } from '../../support/examples.js';

const folder = fileURLToPath(new URL('..', import.meta.url));

const CHECKS = `
import assert from 'node:assert/strict';
import * as canonkey from 'canonkey';

sha256(undefined); // throws UNSUPPORTED_VALUE
sha256(NaN); // throws UNSUPPORTED_VALUE
sha256(/a/); // throws UNSUPPORTED_VALUE
apart(NaN, null); // => [true, true, true]
apart(/a/, /b/); // => [true, true, true]
[ohash.hash, hash].map((f) => f(undefined) !== f(null)); // => [true, true]
assert.throws(() => objectHash(undefined), /Object argument required/);

class Page {
  constructor(readonly n: number) {}
}
for (const [a, b] of [[() => 1, () => 2], [new Page(1), new Page(2)]]) {
  assert.notEqual(ohash.hash(a), ohash.hash(b));
  assert.notEqual(objectHash(a), objectHash(b));
  hash(a); // throws UNSUPPORTED_VALUE
}

for (const form of [sha256, canonkey.canonicalize, canonkey.encode, canonkey.digest]) {
  // @ts-expect-error
  assert.equal(form({ id: 1 }, { excludeKeys: () => true }), form({ id: 1 }));
}

/** Whether each pair is one key: for object-hash with its options, and for the normalizer in their place. */
const alike = (theirs: object, ours: canonkey.NormalizerOptions, a: unknown, b: unknown) => [
  objectHash(a, theirs) === objectHash(b, theirs),
  sha256(normalizer(ours)(a)) === sha256(normalizer(ours)(b)),
];
const excludeKeys = (name: string) => name === 'id';
alike({ excludeKeys }, { omit: ['id'] }, { id: 1 }, { id: 2 }); // => [true, true]
alike({ excludeKeys }, { omit: ['id'] }, { a: { id: 1 } }, { a: { id: 2 } }); // => [true, false]
const unorderedArrays = true;
alike({ unorderedArrays }, { unordered: ['a'] }, { a: [1, 2] }, { a: [2, 1] }); // => [true, true]
alike({ unorderedArrays }, { unordered: ['a'] }, { a: [[1, 2]] }, { a: [[2, 1]] }); // => [true, false]
const lower = (value: unknown) => (typeof value === 'string' ? value.toLowerCase() : value);
alike({ replacer: lower }, { convert: lower }, { a: ['X'] }, { a: ['x'] }); // => [true, true]
`;

test('ohash and object-hash differ from canonkey as the guide says', () =>
  runProgram([...blocksOf('docs/guides/migrating.md', 'ts'), CHECKS].join('\n'), { folder }));
