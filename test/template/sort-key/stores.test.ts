import { sortKey } from 'canonkey/template';
import { expect, test } from 'vitest';
import { refusal } from '../../support/refusal.js';

const key = sortKey`k#${'x'}`;

test("a key condition's values take the form of the partition's", () => {
  expect(key.keyCondition({ partition: { PK: { N: '1' } }, sort: 'SK' })).toEqual({
    KeyConditionExpression: '#pk = :pk AND #sk BETWEEN :low AND :high',
    ExpressionAttributeNames: { '#pk': 'PK', '#sk': 'SK' },
    ExpressionAttributeValues: { ':pk': { N: '1' }, ':low': { S: 'k#' }, ':high': { S: 'k$' } },
  });
  const plain = key.keyCondition({ partition: { PK: 1 }, sort: 'SK' }, {}, { gte: 'a' });
  expect(plain.ExpressionAttributeValues).toEqual({ ':pk': 1, ':low': 'k#a', ':high': 'k$' });
});

test.each([
  [undefined],
  [{ partition: 'a', sort: 'sk' }],
  [{ partition: { pk: undefined }, sort: 'sk' }],
  [{ partition: { pk: 'a', other: 'b' }, sort: 'sk' }],
  [{ partition: { pk: 'a' } }],
])('a key condition rejects the schema %j', (schema) => {
  expect(refusal(() => key.keyCondition(schema)).code).toBe('INVALID_ARGUMENT');
});

test('a column type is rejected where an index could not hold the keys', () => {
  const wide = sortKey('%x%', { maxBytes: 3000 });
  expect(wide.columnType('mysql')).toBe('varbinary(3000)');
  expect(refusal(() => wide.columnType('postgres')).code).toBe('INVALID_ARGUMENT');
  expect(refusal(() => key.columnType('oracle')).code).toBe('INVALID_ARGUMENT');
});

test('a column gives MySQL bytes, and the other databases strings', () => {
  const text = key({ x: '字' });
  const mysql = key.column('mysql');
  expect(mysql.toDriver(text)).toEqual(Buffer.from('6b23e5ad97', 'hex'));
  expect(mysql.range({}, { gte: '字' })).toEqual({ gte: Buffer.from(text), lt: Buffer.from('k$') });
  for (const { toDriver, range } of ['postgres', 'sqlite'].map(key.column)) {
    expect(toDriver(text)).toBe(text);
    expect(range({}, { gte: '字' })).toEqual({ gte: text, lt: 'k$' });
  }
});

test("a column's type for Drizzle keeps the order of bytes", () => {
  const columns = ['postgres', 'mysql', 'sqlite'].map(key.column);
  expect(columns.map(({ type, dataType }) => [type, dataType()])).toEqual([
    ['text COLLATE "C"', 'text COLLATE "C"'],
    ['varbinary(1024)', 'varbinary(1024)'],
    ['text COLLATE BINARY', 'text'],
  ]);
});

test('a column passes null through, and rejects what is no key', () => {
  const { toDriver, fromDriver } = key.column('mysql');
  expect([toDriver(null), fromDriver(null)]).toEqual([null, null]);
  expect([fromDriver('k#é'), fromDriver(Buffer.from('k#é'))]).toEqual(['k#é', 'k#é']);
  for (const wrong of [undefined, { x: 'a' }, 'k#\uD83D']) {
    expect(refusal(() => toDriver(wrong)).code).toBe('INVALID_ARGUMENT');
  }
  for (const wrong of [undefined, 7, Buffer.from('k#é', 'latin1')]) {
    expect(refusal(() => fromDriver(wrong)).code).toBe('INVALID_STORED_VALUE');
  }
});
