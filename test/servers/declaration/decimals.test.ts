import { DuckDBDecimalValue } from '@duckdb/node-api';
import { Decimal as ArrowDecimal, makeData, makeVector } from 'apache-arrow';
import Big from 'big.js';
import { Decimal128, Long } from 'bson';
import { defineKey } from 'canonkey';
import { expect, test } from 'vitest';
import { refusal } from '../../support/refusal.js';

const Price = defineKey({ v: 'decimal' });

test.each([
  ['19.90', 1990n, 2, '19.9'],
  ['-0.00', 0n, 2, '0'],
  ['-0.000000050', -50n, 9, '-0.00000005'],
  ['1E+22', 10n ** 22n, 0, '10000000000000000000000'],
  [
    '1774000000.123456789012345678',
    1774000000123456789012345678n,
    18,
    '1774000000.123456789012345678',
  ],
])('%s has one key from big.js, bson and DuckDB', (text, unscaled, scale, plain) => {
  for (const v of [
    new Big(text),
    Decimal128.fromString(text),
    new DuckDBDecimalValue(unscaled, 38, scale),
  ]) {
    expect(Price.from({ v }).get('v')).toBe(plain);
  }
});

test("Arrow's decimal is refused, as it has lost its scale", () => {
  const data = makeData({
    type: new ArrowDecimal(2, 10),
    length: 1,
    data: Uint32Array.of(1990, 0, 0, 0),
  });
  const v = makeVector(data).get(0);
  expect(String(v)).toBe('1990');
  expect(refusal(() => Price.from({ v })).message).toMatch(/lost their scale/);
  for (const type of ['string', 'int', 'bigint', 'number']) {
    expect(refusal(() => defineKey({ v: type }).from({ v })).code, type).toBe('INVALID_FIELD');
  }
});

test('what is no number is refused, and the advice for another object works', () => {
  expect(refusal(() => Price.from({ v: Decimal128.fromString('NaN') })).code).toBe('INVALID_FIELD');
  const Id = defineKey({ v: 'bigint' });
  const v = Long.fromString('9007199254740993');
  expect(refusal(() => Id.from({ v })).message).toMatch(/as text/);
  expect(Id.from({ v: String(v) }).get('v')).toBe(9007199254740993n);
});
