import { KeyMap, KeySet } from 'canonkey';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { refusal } from '../support/refusal.js';

/** The least that the native methods take. Its `has` goes by identity, and `keys` is not iterable. */
class Bare {
  constructor(members) {
    this.members = members;
    this.size = members.length;
  }
  has(key) {
    return this.members.includes(key);
  }
  keys() {
    const iterator = this.members.values();
    return { next: () => iterator.next() };
  }
}

const notToBeCalled = () => expect.unreachable();

test('set operations go by value, also against a native Set', () => {
  const ids = fc.uniqueArray(fc.nat(6));
  const keys = (list) => list.map((id) => ({ id }));
  const check = (a, b, Other) => {
    const [set, other] = [new KeySet(keys(a)), new Other(keys(b))];
    const only = (x, y) => x.filter((id) => !y.includes(id));
    const shared = a.filter((id) => b.includes(id));
    expect([...set.union(other)]).toEqual(keys([...a, ...only(b, a)]));
    expect([...set.intersection(other)].map(({ id }) => id).sort()).toEqual(shared.sort());
    expect([...set.difference(other)]).toEqual(keys(only(a, b)));
    expect([...set.symmetricDifference(other)]).toEqual(keys([...only(a, b), ...only(b, a)]));
    expect(set.isSubsetOf(other)).toBe(only(a, b).length === 0);
    expect(set.isSupersetOf(other)).toBe(only(b, a).length === 0);
    expect(set.isDisjointFrom(other)).toBe(shared.length === 0);
  };
  fc.assert(fc.property(ids, ids, fc.constantFrom(Set, KeySet, Bare), check));
});

test('a Map or KeyMap counts as the set of its keys', () => {
  for (const Other of [Map, KeyMap]) {
    const other = new Other([[2], [3]].map((key) => [key, 'value']));
    expect([...new KeySet([[1], [2]]).symmetricDifference(other)]).toEqual([[1], [3]]);
    expect([...new KeySet([[1], [2]]).intersection(other)]).toEqual([[2]]);
  }
});

test('a native Set may hold one key twice, or an object that stands for a string', () => {
  const twice = new Set([[1], [1]]);
  expect(new KeySet([[1]]).isSupersetOf(twice)).toBe(true);
  expect(new KeySet([[1], [2]]).isSubsetOf(twice)).toBe(false);
  expect([...new KeySet().symmetricDifference(twice)]).toEqual([[1]]);
  expect(new KeySet(['a:b']).isSubsetOf(new Set([new URL('a:b')]))).toBe(true);
});

test.each([
  ['an endless set', Infinity, (n) => ({ n })],
  ['a large set of primitives', 1e15, (n) => n],
])('%s is asked, and never read', (_, size, keyOf) => {
  const evens = { size, has: (key) => (key.n ?? key) % 2 === 0, keys: notToBeCalled };
  const set = new KeySet([1, 2].map(keyOf));
  expect([...set.intersection(evens)]).toEqual([keyOf(2)]);
  expect([...set.difference(evens)]).toEqual([keyOf(1)]);
  expect([set.isSubsetOf(evens), set.isDisjointFrom(evens)]).toEqual([false, false]);
  expect(set.isSupersetOf({ ...evens, size: Infinity })).toBe(false);
});

test.each([
  ['isSupersetOf', 9],
  ['isDisjointFrom', 1],
])('%s stops at the key that settles it, and closes the iterator', (method, key) => {
  let closed = false;
  function* keys() {
    try {
      yield key;
      notToBeCalled();
    } finally {
      closed = true;
    }
  }
  const answer = new KeySet([1, 2, 3])[method]({ size: 2, has: notToBeCalled, keys });
  expect([answer, closed]).toEqual([false, true]);
});

test.each([{ size: undefined }, { size: -1 }, { size: 'many' }, { has: 1 }, { keys: null }])(
  'a set-like object with %o throws',
  (wrong) => {
    const other = { size: 0, has: () => false, keys: () => [].values(), ...wrong };
    expect(refusal(() => new KeySet().union(other)).code).toBe('INVALID_ARGUMENT');
  },
);
