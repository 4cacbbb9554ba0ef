import { joinKey, splitKey } from 'canonkey/template';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { refusal } from '../support/refusal.js';
import { textFrom } from './arbitraries.js';

test('splitKey returns what went in', () => {
  const text = textFrom([
    ':',
    '::',
    '@',
    '"',
    '\\',
    'unknown',
    'true',
    '1',
    '-',
    'e',
    ' ',
    '\uD83D',
  ]);
  const scalar = fc.oneof(
    text,
    fc.double({ noNaN: true, noDefaultInfinity: true }).map((number) => number + 0),
    fc.constantFrom(null, true, false, 1e20, 2 ** 53),
    fc.bigInt(),
    fc.date({ noInvalidDate: true }),
  );
  const part = fc.oneof(text, scalar, fc.array(scalar), fc.dictionary(text, scalar));
  fc.assert(
    fc.property(fc.array(part, { minLength: 1, maxLength: 4 }), (parts) => {
      expect(splitKey(joinKey(...parts))).toEqual(parts);
    }),
    { numRuns: 2000 },
  );
});

test('members may be in any order, both ways', () => {
  const post = { id: 123, category: 'tech' };
  expect(joinKey('post', post)).toBe('post::@{"category":"tech","id":123}');
  expect(splitKey('post::@{"id":123,"category":"tech"}')).toEqual(['post', post]);
});

test('undefined comes back as null', () => {
  expect(splitKey(joinKey('user', undefined))).toEqual(['user', null]);
});

test('a fault is reported with the index of its part', () => {
  expect(refusal(() => joinKey('a', Number.NaN))).toMatchObject({
    code: 'UNSUPPORTED_VALUE',
    path: [1],
  });
  expect(refusal(() => joinKey({ f() {} })).path).toEqual([0, 'f']);
  expect(refusal(() => splitKey('a::@ann'))).toMatchObject({ code: 'INVALID_JSON', path: [1] });
  expect(refusal(() => joinKey()).code).toBe('INVALID_ARGUMENT');
  expect(refusal(() => splitKey(undefined)).code).toBe('INVALID_ARGUMENT');
});

test('a Map with two equal objects for keys is rejected, as joinKey would refuse it', () => {
  expect(refusal(() => splitKey('a::@{"$:map":[[{},1],[{},2]]}')).code).toBe('DUPLICATE_NAME');
});
