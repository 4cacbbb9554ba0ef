// Each error's advice is followed, and must lead to a right key.
import { canonicalize, parse } from 'canonkey';
import { fromDotnet, keyDictionary, toDotnet } from 'canonkey/compat';
import { expect, test } from 'vitest';
import { refusal } from '../support/refusal.js';

const token = btoa('{"a":">>>"}');
const read = (...args) => fromDotnet(...args).toObject();
const write = (fields, options) => atob(toDotnet(fields, { bare: true, ...options }));
const generate = (names, params, options) =>
  keyDictionary({ q: names }, options).generateKey('q', params);
const long = { s: 'x'.repeat(30) };
const throwing = { maxKeyLength: 30, throwOnMaxLengthViolation: true };

test.each([
  [
    'turned its + into a space',
    () => read(token.replace('+', ' ')),
    () => read(token),
    { a: '>>>' },
  ],
  ['not cut short', () => read(token.slice(0, 8)), () => read(token), { a: '>>>' }],
  [
    'where it came from',
    () => read(btoa('{"a":"é"}')),
    () => read(toDotnet({ a: 'é' })),
    { a: 'é' },
  ],
  ['call parse()', () => read(btoa('[ "a" ]')), () => parse('[ "a" ]'), ['a']],
  ['call parse()', () => read(btoa('{"a":1}')), () => parse('{"a":1}'), { a: 1 }],
  [
    'pass { nulls: true }',
    () => read(btoa('{"a":null}')),
    () => read(btoa('{"a":null}'), { nulls: true }),
    { a: null },
  ],
  [
    'pass { nulls: true, bare: true }',
    () => read(btoa('{"Items":null}'), { nulls: true }),
    () => read(btoa('{"Items":null}'), { nulls: true, bare: true }),
    { Items: null },
  ],
  [
    'pass { nulls: true }',
    () => write({ a: null }),
    () => write({ a: null }, { nulls: true }),
    '{"a":null}',
  ],
  ['as the C# program does', () => write({ a: true }), () => write({ a: 'True' }), '{"a":"True"}'],
  ['Remove it', () => write({ a: 'x\ud83d' }), () => write({ a: 'x' }), '{"a":"x"}'],
  [
    'pass { ordinal: true }',
    () => write({ é: '', 'e\u0301': '' }),
    () => write({ é: '', 'e\u0301': '' }, { ordinal: true }),
    '{"e\\u0301":"","\\u00E9":""}',
  ],
  [
    "such as 'sv-SE'",
    () => write({}, { culture: 'sv_SE' }),
    () => write({ ä: '', z: '' }, { culture: 'sv-SE' }),
    '{"z":"","\\u00E4":""}',
  ],
  [
    'as null or undefined',
    () => generate(['a'], {}),
    () => generate(['a'], { a: undefined }),
    'q:["undefined"]',
  ],
  [
    'canonicalize(value)',
    () => generate(['a'], { a: [1] }),
    () => generate(['a'], { a: canonicalize([1]) }),
    'q:["[1]"]',
  ],
  [
    'Declare it',
    () => generate(['a'], { a: 1, b: 2 }),
    () => generate(['a', 'b'], { a: 1, b: 2 }),
    'q:["1","2"]',
  ],
  [
    'raise maxKeyLength',
    () => generate(['s'], long, throwing),
    () => generate(['s'], long, { ...throwing, maxKeyLength: 36 }),
    `q:["${long.s}"]`,
  ],
  [
    'Raise maxKeyLength to 20',
    () => generate(['s'], long, { maxKeyLength: 19 }),
    () => generate(['s'], long, { maxKeyLength: 20 }),
    'oncFb5rPNqEaI86cCNmt',
  ],
])('the advice "%s" works', (advice, fail, follow, expected) => {
  expect(refusal(fail).message).toContain(advice);
  expect(follow()).toEqual(expected);
});
