import { inspect } from 'node:util';
import { CompositeKey, dedupe, groupBy, KeyMap, KeySet } from 'canonkey';
import { expect, test } from 'vitest';
import { refusal } from '../support/refusal.js';

test('keys are snapshots, and go out in the kind that first came in', () => {
  const input = { list: [1] };
  const key = CompositeKey.from({ a: 1 });
  const map = new KeyMap([
    [input, 'plain'],
    [key, 'key'],
    [{ a: 1 }, 'again'],
  ]);
  input.list.push(2);
  map.keys().next().value.list.push(3);
  expect([...map.keys()]).toStrictEqual([{ list: [1] }, key]);
  expect([...map.values()]).toEqual(['plain', 'again']);
  expect(map.has(input)).toBe(false);
});

test('the rest of the Map and Set interface', () => {
  const map = new KeyMap([[[1], undefined]]);
  const set = new KeySet([[1]]);
  const calls = [];
  for (const each of [map, set]) {
    each.forEach(function (...args) {
      calls.push([this, ...args]);
    }, 'self');
  }
  expect(calls).toEqual([
    ['self', undefined, [1], map],
    ['self', [1], [1], set],
  ]);
  expect([...set.entries()]).toEqual([[[1], [1]]]);
  expect([map.has([1]), map.getOrInsert([1], 5)]).toEqual([true, undefined]);
  expect([0, 1].map((n) => map.getOrInsertComputed([2], ([id]) => id + n))).toEqual([2, 2]);
  expect([String(map), inspect(set)]).toEqual(['[object KeyMap]', 'KeySet { [ 1 ] }']);
  expect(inspect(map)).toBe('KeyMap { [ 1 ] => undefined, [ 2 ] => 2 }');
});

test('a key that throws changes nothing', () => {
  const map = new KeyMap([[1, 1]]);
  expect(refusal(() => map.set({ x: Number.NaN }, 2)).path).toEqual(['x']);
  expect(refusal(() => map.get(undefined)).code).toBe('UNSUPPORTED_VALUE');
  expect([...map.set(2, 2).values()]).toEqual([1, 2]);
});

test.each([
  () => new KeyMap({ a: 1 }),
  () => new KeyMap([1]),
  () => new KeySet(7),
  () => new KeySet().union([1]),
  () => new KeySet().forEach(),
  () => dedupe(null),
  () => dedupe([], 'id'),
  () => groupBy([1]),
])('a wrong argument throws: %s', (action) => {
  expect(refusal(action).code).toBe('INVALID_ARGUMENT');
});

test('inside a key, a collection is the Map or Set of its entries', () => {
  const entries = [[{ id: 1 }, [2]]];
  expect(CompositeKey.from({ map: new KeyMap(entries), set: new KeySet(entries) })).toStrictEqual(
    CompositeKey.from({ map: new Map(entries), set: new Set(entries) }),
  );
});

test('getOrInsertComputed stores under the key that was asked for', () => {
  const map = new KeyMap();
  const key = { page: 1 };
  expect(map.getOrInsertComputed(key, (given) => ++given.page)).toBe(2);
  expect([...map]).toEqual([[{ page: 1 }, 2]]);
  const typed = CompositeKey.from({ page: 3 });
  map.getOrInsertComputed(typed, () => 3);
  expect([...map.keys()][1]).toStrictEqual(typed);
});

test('the callback of getOrInsertComputed may change the map, or throw', () => {
  const map = new KeyMap([['old', 0]]);
  const value = map.getOrInsertComputed('a', () => {
    map.clear();
    map.set('a', 'inner').set('b', 'inner');
    return 'outer';
  });
  expect(() => map.getOrInsertComputed('c', () => JSON.parse(''))).toThrow(SyntaxError);
  expect([value, ...map]).toEqual(['outer', ['a', 'outer'], ['b', 'inner']]);
});
