import { KeyDictionary } from '@delicious-simplicity/typekey';
import { keyDictionary } from 'canonkey/compat';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { refusal } from '../support/refusal.js';
import vectors from '../vectors/compat.json' with { type: 'json' };

const text = fc.string({ unit: fc.constantFrom(...'ab1"\\,:[]é😀\n', '\ud83d') });
const value = fc.oneof(
  text,
  fc.double(),
  fc.bigInt(),
  fc.constantFrom(true, false, null, undefined),
);

test.each(vectors.keyDictionary)('$key is pinned', ({ prefix, names, params, options, key }) => {
  expect(keyDictionary({ [prefix]: names }, options).generateKey(prefix, params)).toBe(key);
});

test("a key that fits is typekey's, and a longer one keeps its head and length", () => {
  const limit = fc.option(fc.integer({ min: 20, max: 90 }), { nil: undefined });
  const property = fc.property(text, fc.dictionary(text, value), limit, (prefix, params, max) => {
    const config = () => ({ [prefix]: Object.keys(params) });
    const whole = new KeyDictionary(config()).generateKey(prefix, params);
    const ours = keyDictionary(config(), { maxKeyLength: max }).generateKey(prefix, params);
    if (whole.length <= (max ?? Infinity)) {
      expect(ours).toBe(whole);
      return;
    }
    expect([max - 1, max]).toContain(ours.length);
    expect(ours.slice(0, -20)).toBe(whole.slice(0, ours.length - 20));
    expect(ours.slice(-20)).toMatch(/^[\w-]+$/);
  });
  fc.assert(property);
});

test('long keys that typekey merges stay apart', () => {
  const count = (dictionary) => {
    const key = (_, n) => dictionary.generateKey('q', { s: 'x'.repeat(40) + n });
    return new Set(Array.from({ length: 1000 }, key)).size;
  };
  expect(count(new KeyDictionary({ q: ['s'] }, { maxKeyLength: 32 }))).toBe(1);
  expect(count(keyDictionary({ q: ['s'] }, { maxKeyLength: 32 }))).toBe(1000);
});

test.each([
  [{ maxKeyLength: 30, throwOnMaxLengthViolation: true }, /Shorten its values/],
  [{ maxKeyLength: 19 }, /20 or more/],
])('with %j a long key is rejected', (options, mend) => {
  const { generateKey } = keyDictionary({ q: ['s'] }, options);
  const fits = 'x'.repeat(options.maxKeyLength - 'q:[""]'.length);
  expect(generateKey('q', { s: fits })).toBe(`q:["${fits}"]`);
  const error = refusal(() => generateKey('q', { s: `${fits}x` }));
  expect([error.code, error.message]).toEqual(['KEY_TOO_LONG', expect.stringMatching(mend)]);
});

test.each([
  ['user', {}, 'MISSING_FIELD', ['id']],
  ['user', { id: 1, tenant: 2 }, 'UNEXPECTED_FIELD', ['tenant']],
  ...[{}, [1], new Date(0), () => 1, Symbol('a')].map((id) => [
    'user',
    { id },
    'INVALID_FIELD',
    ['id'],
  ]),
  ['user', undefined, 'INVALID_ARGUMENT', undefined],
  ['toString', {}, 'INVALID_ARGUMENT', undefined],
])('generateKey(%j, %o) is rejected', (prefix, params, code, path) => {
  const error = refusal(() => keyDictionary({ user: ['id'] }).generateKey(prefix, params));
  expect([error.code, error.path]).toEqual([code, path]);
});

test.each([
  [undefined],
  [{ user: 'id' }],
  [{ user: [1] }],
  [{}, { maxLength: 30 }],
  [{}, { maxKeyLength: 0 }],
  [{}, { maxKeyLength: '30' }],
  [{}, { throwOnMaxLengthViolation: true }],
  [{}, { maxKeyLength: 30, throwOnMaxLengthViolation: 'yes' }],
])('keyDictionary(%j, %j) is rejected', (config, options) => {
  expect(refusal(() => keyDictionary(config, options)).code).toBe('INVALID_ARGUMENT');
});

test('the configuration is neither changed nor followed afterwards', () => {
  const names = ['b', 'a'];
  const dictionary = keyDictionary({ p: names });
  expect(names).toEqual(['b', 'a']);
  names.push('c');
  expect(dictionary.generateKey('p', { a: 1, b: 2 })).toBe('p:["1","2"]');
});
