import assert from 'node:assert';
import { canonicalize, groupBy, KeyMap, KeySet } from 'canonkey';
import { expect as jestExpect } from 'expect';
import { format } from 'pretty-format';
import { describe, expect, test } from 'vitest';

const setOf = (...ids) => new KeySet(ids.map((id) => ({ id })));
const mapOf = (id, value) => new KeyMap([[{ id }, value]]);

function failureOf(compare, a, b) {
  try {
    compare(a, b);
  } catch (error) {
    return error;
  }
}

describe.each([
  ['assert.deepStrictEqual', assert.deepStrictEqual],
  ['assert.deepEqual', assert.deepEqual],
  ["vitest's toEqual", (a, b) => expect(a).toEqual(b)],
  ["vitest's toStrictEqual", (a, b) => expect(a).toStrictEqual(b)],
  ["vitest's toMatchObject", (a, b) => expect({ a }).toMatchObject({ a: b })],
  ["Jest's toEqual", (a, b) => jestExpect(a).toEqual(b)],
  ["Jest's toStrictEqual", (a, b) => jestExpect(a).toStrictEqual(b)],
  ["Jest's toMatchObject", (a, b) => jestExpect({ a }).toMatchObject({ a: b })],
])('%s', (_, compare) => {
  test('passes collections with equal entries', () => {
    compare(setOf(1, 2), setOf(1, 2));
    compare(mapOf(1, { list: [1] }), mapOf(1, { list: [1] }));
    compare(groupBy([{ id: 1 }], ['id']), mapOf(1, [{ id: 1 }]));
    const changed = setOf(3, 1);
    changed.delete({ id: 3 });
    compare(changed, setOf(1));
  });

  test.each([
    ['members', setOf(4711), setOf(4712)],
    ['sizes', setOf(1), setOf(1, 4712)],
    ['keys', mapOf(4711, 'a'), mapOf(4712, 'a')],
    ['values', mapOf(1, 4711), mapOf(1, 4712)],
    ['nested collections', [mapOf(1, setOf(4711))], [mapOf(1, setOf(4712))]],
  ])('fails on different %s, and shows them', (_, a, b) => {
    const error = failureOf(compare, a, b);
    expect(error.name).toMatch(/^(AssertionError|Error)$/);
    // vitest prints its diff later, from these two members of the error.
    const isFromVitest = error.showDiff === true;
    expect(isFromVitest ? format([error.actual, error.expected]) : error.message).toContain('4712');
  });
});

test('assert.deepStrictEqual ignores the order of insertion, as it does for a Set', () => {
  expect(failureOf(assert.deepStrictEqual, setOf(1, 2), setOf(2, 1))).toBeUndefined();
});

test('a map that contains itself can be compared', () => {
  const [a, b, c] = [1, 1, 2].map((id) => mapOf(id, 0));
  for (const map of [a, b, c]) map.set('self', map);
  expect(failureOf(assert.deepStrictEqual, a, b)).toBeUndefined();
  expect(failureOf(assert.deepStrictEqual, a, c).code).toBe('ERR_ASSERTION');
});

test('snapshots show the entries, in vitest and in Jest', () => {
  const both = [setOf(1), mapOf(2, 'two')];
  expect(both).toMatchInlineSnapshot(`
    [
      KeySet {
        "[[Entries]]": Set {
          "{"id":1}",
        },
      },
      KeyMap {
        "[[Entries]]": Map {
          "{"id":2}" => "two",
        },
      },
    ]
  `);
  expect(format(both, { min: true, escapeString: false })).toBe(
    '[{"[[Entries]]": Set {"{"id":1}"}}, {"[[Entries]]": Map {"{"id":2}" => "two"}}]',
  );
});

test('clones and spreads of different collections do not share a key', () => {
  for (const copy of [structuredClone, (collection) => ({ ...collection })]) {
    const copies = [setOf(1), setOf(2), mapOf(1, 1), mapOf(1, 2), {}].map((each) => copy(each));
    expect(new Set(copies.map((each) => canonicalize(each))).size).toBe(copies.length);
  }
});

test('JSON.stringify does not reach the values, as with a Map', () => {
  expect(JSON.stringify(mapOf(1, 5n))).toBe('{"[[Entries]]":{}}');
});
