import { KeySet } from 'canonkey';
import fc from 'fast-check';
import { expect, test } from 'vitest';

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
  fc.assert(fc.property(ids, ids, fc.constantFrom(Set, KeySet), check));
});
