import { canonicalize, dedupe, defineKey, groupBy, KeySet } from 'canonkey';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { refusal } from '../support/refusal.js';

const declaration = {
  userId: { type: 'bigint', column: 'user_id' },
  price: 'decimal-or-null',
  coupon: { type: 'string', optional: true },
};
const Sale = defineKey(declaration, { extra: 'ignore' });
const ByNames = defineKey(['price', 'user_id'], { extra: 'ignore' });
const csvRow = { user_id: '7', price: '19.90', note: 'gift' };

test.each([Sale, ByNames])('rows are one exactly when the definition gives them one key', (Key) => {
  const row = fc.record({
    user_id: fc.constantFrom(1, '1', 1n, '11'),
    price: fc.constantFrom(1, '1.0', '1.1', null, ''),
    coupon: fc.constantFrom('', 'null', 'a,', null, undefined),
  });
  fc.assert(
    fc.property(fc.array(row, { maxLength: 40, size: 'max' }), (rows) => {
      const wanted = new Map();
      for (const one of rows) {
        const { canonical } = Key.from(one);
        wanted.set(canonical, [...(wanted.get(canonical) ?? []), one]);
      }
      expect(dedupe(rows, Key)).toEqual([...wanted.values()].map(([first]) => first));
      const groups = groupBy(rows, Key);
      expect([...groups].map(([key, group]) => [canonicalize(key), group])).toEqual([...wanted]);
      for (const [key, group] of groups) {
        for (const sought of [key, group[0], Key.from(key)]) expect(groups.get(sought)).toBe(group);
      }
    }),
  );
});

test('every method of the map reads its argument through the definition', () => {
  const groups = groupBy([csvRow], Sale);
  expect(groups.get({ userId: 7, price: 19.9, coupon: null })).toEqual([csvRow]);
  groups.set({ user_id: 8, price: '1.0' }, []);
  groups.getOrInsertComputed(Sale.from({ user_id: 9, price: null }), () => []);
  expect(groups.delete({ user_id: 7n, price: '019.9' })).toBe(true);
  expect([...groups.keys()]).toEqual([
    { price: '1', userId: 8n },
    Sale.from({ userId: 9, price: null }),
  ]);
  expect(refusal(() => groups.get({ user_id: 7.5, price: 1 })).code).toBe('INVALID_FIELD');
  expect(refusal(() => groups.has({ price: 1 })).code).toBe('MISSING_FIELD');
});

test('set operations compare the keys of the map whole', () => {
  const key = { userId: 7n, price: '19.9' };
  const others = [csvRow, { userId: 7, price: '19.9' }, 'text', {}];
  const groups = groupBy(
    [csvRow, ...[1, 2, 3, 4, 5].map((userId) => ({ userId, price: 1 }))],
    Sale,
  );
  expect([...new KeySet([...others, key]).intersection(groups)]).toEqual([key]);
});

test.each([dedupe, groupBy])('%o refuses what the definition refuses, and names the row', (run) => {
  expect(refusal(() => run([csvRow, { ...csvRow, price: '1,5' }], Sale))).toMatchObject({
    code: 'INVALID_FIELD',
    path: [1, 'price'],
  });
  expect(refusal(() => run([{ ...csvRow, price: Number.NaN }], ByNames))).toMatchObject({
    code: 'UNSUPPORTED_VALUE',
    path: [0, 'price'],
  });
  for (const Strict of [defineKey(declaration), defineKey(['user_id', 'price'])]) {
    expect(refusal(() => run([csvRow], Strict))).toMatchObject({
      code: 'UNEXPECTED_FIELD',
      path: [0, 'note'],
    });
  }
});

test.each([dedupe, groupBy])('%o refuses a schema, with advice that works', (run) => {
  const Key = defineKey(z.object({ name: z.string().trim() }));
  const rows = [{ name: 'a' }, { name: 'a ' }];
  expect(refusal(() => run(rows, Key)).message).toContain('(row) => Key.from(row)');
  expect([...run(rows, (row) => Key.from(row))]).toHaveLength(1);
  for (const empty of [{}, []])
    expect(refusal(() => run(rows, defineKey(empty))).code).toBe('INVALID_ARGUMENT');
});
