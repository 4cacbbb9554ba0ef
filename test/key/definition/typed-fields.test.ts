import {
  CompositeKey,
  canonicalize,
  defineKey,
  digest,
  digestInt64,
  encode,
  groupBy,
  sha256,
  uuid,
} from 'canonkey';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { obviousText } from '../../support/oracle.js';
import { refusal } from '../../support/refusal.js';

const declaration = {
  userId: { type: 'bigint', column: 'user_id' },
  price: 'decimal',
  size: 'int-or-null',
  coupon: { type: 'string', optional: true },
};
const Sale = defineKey(declaration, { extra: 'ignore' });
const Strict = defineKey(declaration);
const row = { user_id: '7', price: '19.90', size: null, coupon: null };
const values = { userId: 7n, price: '19.9', size: null };

test.each([Sale, Strict])('every form is that of the values', (Key) => {
  for (const form of [encode, digest, digestInt64, sha256, uuid]) {
    for (const given of [row, values, Key.from(row), structuredClone(Key.from(row))]) {
      expect(Key[form.name](given)).toBe(form(values));
    }
  }
});

test("only extra: 'ignore' takes a wider row or an entity", () => {
  class Entity {
    price = 19.9;
    size = '';
    get userId() {
      return 7;
    }
  }
  for (const given of [{ ...row, note: Number.NaN }, new Entity()]) {
    expect(Sale.encode(given)).toBe(encode(values));
  }
  expect(refusal(() => Strict.from({ ...row, note: 1 }))).toMatchObject({
    code: 'UNEXPECTED_FIELD',
    path: ['note'],
  });
  expect(refusal(() => Strict.from({ ...row, [Symbol('s')]: 1 })).code).toBe('UNSUPPORTED_VALUE');
  expect(refusal(() => Strict.from(new Entity())).code).toBe('INVALID_ARGUMENT');
  expect(Strict.encode({ ...row, note: undefined })).toBe(encode(values));
  for (const given of [null, 'text', 7])
    expect(refusal(() => Sale.from(given)).code).toBe('INVALID_ARGUMENT');
});

test('a missing field is named, with its column', () => {
  expect(refusal(() => Sale.from({ ...row, size: undefined }))).toMatchObject({
    code: 'MISSING_FIELD',
    path: ['size'],
  });
  const error = refusal(() => Sale.from({ price: 1, size: 1 }));
  expect(error).toMatchObject({ code: 'MISSING_FIELD', path: ['userId'] });
  expect(error.message).toMatch(/"user_id".*optional: true/);
});

test('a row with both the name and the column must have one value under them', () => {
  expect(Sale.encode({ ...row, userId: 7 })).toBe(encode(values));
  expect(refusal(() => Sale.from({ ...row, userId: 8 }))).toMatchObject({
    code: 'INVALID_FIELD',
    path: ['userId'],
  });
  const Key = defineKey({ a: { type: 'int', column: 'b', optional: true } });
  expect(Key.from({ a: null, b: '' }).size).toBe(0);
  expect(refusal(() => Key.from({ a: null, b: 1 })).code).toBe('INVALID_FIELD');
});

test('empty text is a value of a string, and NULL for other types', () => {
  const Key = defineKey({
    a: { type: 'string', optional: true },
    b: 'string-or-null',
    c: { type: 'day', optional: true },
    d: 'bytes-or-null',
    e: { type: 'int-or-null', optional: true },
  });
  expect(Key.from({ a: '', b: '', c: '', d: '', e: null }).canonical).toBe(
    '{"a":"","b":"","d":null}',
  );
});

test('optional fields of any name leave the key of the fields that are there', () => {
  const names = fc.constantFrom(
    'a',
    'é',
    '$:date',
    '$$:x',
    '$',
    '__proto__',
    'constructor',
    'size',
    '1',
    '',
    'z'.repeat(300),
  );
  const entries = fc.uniqueArray(fc.tuple(names, fc.constantFrom(1, null, undefined)), {
    selector: ([name]) => name,
    maxLength: 4,
  });
  fc.assert(
    fc.property(entries, fc.constantFrom('ignore', 'refuse'), (pairs, extra) => {
      const Key = defineKey(
        Object.fromEntries(pairs.map(([name]) => [name, { type: 'int', optional: true }])),
        { extra },
      );
      const key = Key.from(Object.fromEntries(pairs.filter(([, value]) => value !== undefined)));
      expect(key.canonical).toBe(
        obviousText(Object.fromEntries(pairs.filter(([, value]) => value))),
      );
      expect(Key.from(key)).toEqual(key);
      expect(Key.decode(key.encode())).toEqual(key);
    }),
    { numRuns: 400 },
  );
});

test.each([
  ['uuid', ['123e4567-e89b-12d3-a456-426614174000']],
  ['day', ['2024-02-29', '2026-10-31', '0000-01-01']],
  ['decimal', ['19.9', '100', '0.5', '7']],
])('for text near a %s, the writer agrees with the reader that groupBy uses', (type, samples) => {
  const Key = defineKey({ v: type });
  const outcome = (run) => {
    try {
      return run();
    } catch (error) {
      return error.code;
    }
  };
  for (const sample of samples) {
    for (let at = 0; at <= sample.length; at++) {
      for (const piece of ['', ...'0139afgA-./: "é']) {
        for (const removed of [0, 1]) {
          const given = { v: sample.slice(0, at) + piece + sample.slice(at + removed) };
          expect(
            outcome(() => Key.from(given).toObject()),
            given.v,
          ).toEqual(outcome(() => [...groupBy([given], Key).keys()][0]));
        }
      }
    }
  }
});

describe('decode', () => {
  test('reads what the definition wrote', () => {
    expect(Sale.decode(Sale.encode(row))).toStrictEqual(CompositeKey.from(values));
  });

  test.each([
    [{ userId: 7 }, 'INVALID_FIELD', 'userId'],
    [{ price: '19.90' }, 'INVALID_FIELD', 'price'],
    [{ price: 19.9 }, 'INVALID_FIELD', 'price'],
    [{ size: '' }, 'INVALID_FIELD', 'size'],
    [{ coupon: null }, 'INVALID_FIELD', 'coupon'],
    [{ coupon: 1 }, 'INVALID_FIELD', 'coupon'],
    [{ size: undefined }, 'MISSING_FIELD', 'size'],
    [{ user_id: 7n }, 'UNEXPECTED_FIELD', 'user_id'],
    [{ note: 1 }, 'UNEXPECTED_FIELD', 'note'],
  ])('refuses a token with %o', (change, code, name) => {
    expect(refusal(() => Sale.decode(encode({ ...values, ...change })))).toMatchObject({
      code,
      path: [name],
    });
  });
});

describe('the declaration', () => {
  test('is a frozen copy, which survives JSON', () => {
    const given = structuredClone(declaration);
    const Key = defineKey(given);
    given.userId.type = 'int';
    expect(Key.fields).toStrictEqual(declaration);
    expect([Key.fields, Key.fields.userId].map(Object.isFrozen)).toEqual([true, true]);
    expect(defineKey(JSON.parse(JSON.stringify(Key.fields))).from(row).canonical).toBe(
      canonicalize(values),
    );
  });

  test('may say where SQL finds a value', () => {
    const Key = defineKey({ a: { type: 'int', sql: 'x + 1' }, b: { type: 'int', table: 't' } });
    expect(Key.encode({ a: '1', b: '2' })).toBe(encode({ a: 1, b: 2 }));
  });

  test.each([
    'integer',
    'int-or-null-or-null',
    'toString',
    Number,
    null,
    {},
    { type: 'int', colum: 'x' },
    { type: 'int', optional: 'yes' },
    { type: 'int', column: '' },
    { type: 'int', column: 'other' },
    { type: 'int', column: 'x', sql: 'y' },
  ])('refuses the field %o', (id) => {
    expect(refusal(() => defineKey({ id, other: 'int' }))).toMatchObject({
      code: 'INVALID_ARGUMENT',
      path: ['id'],
    });
  });
});
