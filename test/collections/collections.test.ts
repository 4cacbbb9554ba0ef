import { inspect } from 'node:util';
import { CompositeKey, dedupe, groupBy, KeyMap, KeySet } from 'canonkey';
import { describe, expect, test } from 'vitest';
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

describe.each([
  ['getOrInsert', (map, key, value) => map.getOrInsert(key, value)],
  ['getOrInsertComputed', (map, key, value) => map.getOrInsertComputed(key, () => value)],
])('%s in a subclass', (_, insert) => {
  test('calls its set, so a bounded cache stays bounded', () => {
    const given = [];
    class Bounded extends KeyMap {
      set(key, value) {
        given.push(key);
        super.set(key, value);
        if (this.size > 2) this.delete(this.keys().next().value);
        return this;
      }
    }
    const cache = new Bounded();
    const keys = [1, 2, 2, 3].map((id) => new URL(`a:${id}`));
    expect(keys.map((key, i) => insert(cache, key, i))).toEqual([0, 1, 1, 3]);
    expect([...cache.keys()]).toEqual(['a:2', 'a:3']);
    expect(given.map((key) => keys.indexOf(key))).toEqual([0, 1, 3]);
  });

  test('works if its set stores nothing, or throws', () => {
    class Picky extends KeyMap {
      set(key, value) {
        if (value < 0) throw new RangeError();
        return value > 9 ? this : super.set(key, value);
      }
    }
    const map = new Picky();
    expect(() => insert(map, 'a', -1)).toThrow(RangeError);
    expect([insert(map, 'a', 10), map.size]).toEqual([10, 0]);
  });

  test('may be called by its set', () => {
    class Lists extends KeyMap {
      set(key, items) {
        insert(this, key, []).push(...items);
        return this;
      }
    }
    const lists = new Lists().set('a', [1]).set('a', [2]);
    insert(lists, 'b', [3]).push(4);
    expect(Object.fromEntries(lists)).toEqual({ a: [1, 2], b: [3, 4] });
  });

  test('does not call the set that called it', () => {
    class MultiMap extends KeyMap {
      added = 0;
      set(key, ...items) {
        this.added += items.length;
        insert(this, key, []).push(...items);
        return this;
      }
    }
    const map = new MultiMap().set('a', 1).set('a', 2, 3).set('b', 4);
    expect([Object.fromEntries(map), map.added]).toEqual([{ a: [1, 2, 3], b: [4] }, 4]);
    expect(Object.keys(map)).toEqual(['[[Entries]]', 'added']);
  });
});

test.each([2, Number.NaN])(
  "a subclass's set gets the key as it was, after a change to %d",
  (page) => {
    class Own extends KeyMap {
      set(key, value) {
        return super.set(key, `${value}!`);
      }
    }
    const map = new Own();
    map.getOrInsertComputed({ page: 1 }, (key) => {
      key.page = page;
      return 'one';
    });
    expect([...map]).toEqual([[{ page: 1 }, 'one!']]);
  },
);
