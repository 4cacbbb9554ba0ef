import { CompositeKey, canonicalize, defineKey, groupBy, KeyMap, KeySet } from 'canonkey';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { obviousText } from '../support/oracle.js';
import { refusal } from '../support/refusal.js';
import { lookalikes, nested, values } from '../support/values.js';

const orders = [
  { id: 1, shop: 'a', day: 5 },
  { id: 2, shop: 'b', day: 5 },
  { id: 3, shop: 'a', day: 5 },
];
const fields = { shop: 'a', day: 5 };
const group = [orders[0], orders[2]];
const byDay = () => groupBy(orders, ['shop', 'day']);

class Entity {
  shop = 'a';
  get day() {
    return 5;
  }
  get lazyRelation() {
    throw new Error('This was not to be read');
  }
  toJSON() {
    return 'another value';
  }
}

describe.each([
  ['a row', orders[0]],
  ['the fields alone', fields],
  ['a row whose other fields have no key', { ...fields, score: Number.NaN, run() {} }],
  ['an entity', new Entity()],
  ['a declared key', defineKey(['day', 'shop'], { extra: 'ignore' }).from(orders[0])],
  ['a wider key', CompositeKey.from(orders[0])],
  ['the clone of a wider key', structuredClone(CompositeKey.from(orders[0]))],
  ['an object whose toJSON gives the fields', { toJSON: () => ({ ...fields, id: undefined }) }],
])('%s', (_, row) => {
  test('finds its group in every method', () => {
    const map = byDay();
    const found = [map.get(row), map.getOrInsert(row, []), map.getOrInsertComputed(row, () => [])];
    expect(found).toEqual([group, group, group]);
    expect([map.has(row), map.set(row, []).get(fields), map.size]).toEqual([true, [], 2]);
    expect([map.delete(row), map.has(fields), map.size]).toEqual([true, false, 1]);
  });

  test('adds a group under the named fields alone', () => {
    const adders = { set: [], getOrInsert: [], getOrInsertComputed: () => [] };
    for (const [method, value] of Object.entries(adders)) {
      const map = groupBy([], ['shop', 'day']);
      map[method](row, value);
      const [key] = map.keys();
      expect(key).toStrictEqual(row instanceof CompositeKey ? CompositeKey.from(fields) : fields);
    }
  });
});

test('with any other argument, the map acts as a plain KeyMap does', () => {
  const check = (rows, others) => {
    const grouped = groupBy(rows, ['shop', 'day']);
    const plain = groupBy(rows, ({ shop, day }) => ({ shop, day }));
    const parts = rows.flatMap(({ shop, day }) => [{ shop }, [shop, day], shop]);
    for (const [i, key] of [...others, ...parts].entries()) {
      expect(grouped.get(key)).toEqual(plain.get(key));
      for (const map of [grouped, plain]) map.set(key, i);
    }
    expect([...grouped.keys()].map(obviousText)).toEqual([...plain.keys()].map(obviousText));
    expect([...grouped['[[Entries]]'].keys()]).toEqual([...plain['[[Entries]]'].keys()]);
    for (const [key, value] of grouped) expect(grouped.get(key)).toBe(value);
  };
  const cell = fc.oneof(lookalikes, values);
  const rows = fc.array(fc.record({ shop: cell, day: cell }), { maxLength: 4 });
  fc.assert(fc.property(rows, fc.array(cell, { maxLength: 4 }), check), { numRuns: 150 });
});

test('an object that lacks a name is compared whole', () => {
  const map = byDay();
  const others = [{ shop: 'a' }, { ...fields, day: undefined }, { toJSON: () => orders[0] }];
  expect(others.map((key) => map.has(key))).toEqual([false, false, false]);
  expect(refusal(() => map.get({ shop: 'a', score: Number.NaN })).path).toEqual(['score']);
  expect(refusal(() => map.get({ ...fields, day: [Number.NaN] })).path).toEqual(['day', 0]);
  expect(refusal(() => map.get(undefined)).code).toBe('UNSUPPORTED_VALUE');
});

test('no other map ignores fields', () => {
  const computed = groupBy(orders, ({ shop, day }) => ({ shop, day }));
  for (const map of [computed, new KeyMap(byDay())]) {
    expect([map.get(orders[0]), map.get(fields)]).toEqual([undefined, group]);
  }
});

test('set operations compare whole members with the map, whichever is larger', () => {
  for (const members of [
    [orders[0], fields],
    [...orders, fields],
  ]) {
    const set = new KeySet(members);
    expect([...set.intersection(byDay())]).toEqual([fields]);
    expect([...set.difference(byDay())]).toEqual(members.slice(0, -1));
    expect(set.isSubsetOf(byDay())).toBe(false);
  }
});

test.each([
  { b: 1, a: new Date(0), 10: 2n, 9: new Set(['é']) },
  { '$:date': 'no tag' },
  { ['__proto__']: { '$:bigint': '5' }, constructor: null },
  { deep: nested(127) },
])('keys come back as those of a plain KeyMap: %#', (row) => {
  const [key] = groupBy([row], Object.keys(row).reverse()).keys();
  const [wanted] = new KeySet([row]);
  expect(Object.entries(key)).toStrictEqual(Object.entries(wanted));
  expect(canonicalize(key)).toBe(canonicalize(row));
});

test('no member of a CompositeKey is taken for a field', () => {
  const key = CompositeKey.from({ id: 1 });
  const names = [key, CompositeKey.prototype, Object.prototype].flatMap(Object.getOwnPropertyNames);
  for (const name of names) {
    expect(refusal(() => groupBy([key], [name])).code, name).toBe('MISSING_FIELD');
    expect(groupBy([{ [name]: 7 }], [name]).has(CompositeKey.from({ [name]: 7 }))).toBe(true);
  }
});
