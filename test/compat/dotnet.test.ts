import { CompositeKey } from 'canonkey';
import { fromDotnet, toDotnet } from 'canonkey/compat';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { inNode } from '../support/child.js';
import { refusal } from '../support/refusal.js';
import vectors from '../vectors/compat.json' with { type: 'json' };

const base64 = (text) => Buffer.from(text).toString('base64');
const textIn = (token) => Buffer.from(token, 'base64').toString();

test('a known token is read and written', () => {
  const token = 'eyJJdGVtcyI6eyJhZHZhbnRhZ2VJZCI6IjY2NzI0NTY1Iiwic2Vhc29uSWQiOiI0NTA0NTA1NCJ9fQ==';
  expect(fromDotnet(token).toObject()).toEqual({ advantageId: '66724565', seasonId: '45045054' });
  expect(toDotnet(fromDotnet(token))).toBe(token);
});

test.each(vectors.dotnet)('$json is pinned both ways', ({ fields, options, json, token }) => {
  expect(textIn(toDotnet(fields, options))).toBe(json);
  expect(toDotnet(fields, options)).toBe(token);
  expect(fromDotnet(token)).toEqual(CompositeKey.from(fields));
});

test('any strings come back, and are ASCII JSON that another parser reads', () => {
  const text = fc.string({ unit: 'binary' });
  const property = fc.property(fc.dictionary(text, text), fc.boolean(), (fields, bare) => {
    const token = toDotnet(fields, { bare, ordinal: true });
    expect(textIn(token)).toMatch(/^[ -~]+$/);
    expect(JSON.parse(textIn(token))).toEqual(bare ? fields : { Items: fields });
    expect(fromDotnet(token).equals(fields)).toBe(true);
  });
  fc.assert(property);
});

test('the order in which fields are given changes nothing', () => {
  const names = fc.uniqueArray(fc.string());
  const property = fc.property(names, (list) => {
    const write = (order) => toDotnet(Object.fromEntries(order.map((name) => [name, name])));
    expect(write(list.toReversed())).toBe(write(list));
  });
  fc.assert(property);
});

test('a token is read in any order, spacing, escaping and alphabet', () => {
  const token = base64('{  "Items": {\r\n "b": "???>>>", "a": "\\"é\\u00e9" } }');
  expect(token).toMatch(/[+/].*=$/);
  for (const form of [token, ` ${token}\n`, Buffer.from(token, 'base64').toString('base64url')]) {
    expect(fromDotnet(form).toObject()).toEqual({ a: '"éé', b: '???>>>' });
  }
});

test('__proto__ is an ordinary name', () => {
  const token = base64('{"__proto__":"x"}');
  expect(toDotnet(fromDotnet(token), { bare: true })).toBe(token);
});

test.each([
  ['text that is not base64', 'not base64!', 'INVALID_TOKEN'],
  ['nothing', '', 'INVALID_TOKEN'],
  ['bytes that are not UTF-8', '/w==', 'INVALID_TOKEN'],
  ['JSON that was cut', base64('{"a":"b'), 'INVALID_TOKEN'],
  ['an array', base64('["a"]'), 'INVALID_TOKEN'],
  ['a number as a value', base64('{"Items":{"a":1}}'), 'INVALID_TOKEN'],
  ['null as a value', base64('{"a":null}'), 'INVALID_TOKEN'],
  ['a member beside the wrapper', base64('{"Items":{"a":"1"},"b":"2"}'), 'INVALID_TOKEN'],
  ['a repeated name', base64('{"a":"1","\\u0061":"2"}'), 'DUPLICATE_NAME'],
  ['no string', null, 'INVALID_ARGUMENT'],
])('fromDotnet rejects %s', (_, token, code) => {
  expect(refusal(() => fromDotnet(token)).code).toBe(code);
});

test.each([
  [1],
  [1n],
  [null],
  [true],
  [['a']],
  [new Date(0)],
  [{ toJSON: () => '1.0' }],
  ['\ud83d'],
])('toDotnet rejects the value %o', (value) => {
  const error = refusal(() => toDotnet({ a: 'x', b: value }));
  expect([error.code, error.path]).toEqual(['UNSUPPORTED_VALUE', ['b']]);
});

test.each(vectors.dotnetNulls)('$json is pinned both ways, with nulls', (vector) => {
  const { fields, options, json, token } = vector;
  expect([toDotnet(fields, options), textIn(token)]).toEqual([token, json]);
  expect(fromDotnet(token, options)).toEqual(CompositeKey.from(fields));
});

test.each([true, false])('with nulls, a null value is read and written (bare: %s)', (bare) => {
  const fields = { a: null, b: 'null' };
  const token = toDotnet(fields, { bare, nulls: true });
  expect(textIn(token)).toContain('{"a":null,"b":"null"}');
  expect(fromDotnet(token, { nulls: true }).toObject()).toEqual(fields);
  expect(refusal(() => fromDotnet(token, { nulls: false })).code).toBe('INVALID_TOKEN');
});

test('nulls allows no other value', () => {
  expect(refusal(() => fromDotnet(base64('{"a":0}'), { nulls: true })).code).toBe('INVALID_TOKEN');
  expect(refusal(() => toDotnet({ a: 0 }, { nulls: true })).code).toBe('UNSUPPORTED_VALUE');
});

test('fromDotnet is a callback, and checks the options that come with nulls', () => {
  const token = base64('{"a":"1"}');
  const keys = [...[token].map(fromDotnet), z.string().transform(fromDotnet).parse(token)];
  expect([keys, fromDotnet.length]).toEqual([[fromDotnet(token), fromDotnet(token)], 1]);
  for (const options of [{ nulls: true, empty: true }, { nulls: 1 }]) {
    expect(refusal(() => fromDotnet(token, options)).code).toBe('INVALID_ARGUMENT');
  }
});

test('names that a culture takes for one are rejected, unless the order is ordinal', () => {
  const fields = { é: '1', 'e\u0301': '2' };
  expect(refusal(() => toDotnet(fields)).code).toBe('DUPLICATE_NAME');
  expect(fromDotnet(toDotnet(fields, { ordinal: true })).size).toBe(2);
});

test.each([
  { wrapped: false },
  { bare: 'yes' },
  { ordinal: 1 },
  { culture: 'sv_SE' },
  { culture: 'zz' },
  { culture: 'en', ordinal: true },
])('the options %j are rejected', (options) => {
  expect(refusal(() => toDotnet({}, options)).code).toBe('INVALID_ARGUMENT');
});

test.each([
  ['has no Intl', 'delete globalThis.Intl'],
  [
    'sorts by code unit',
    'String.prototype.localeCompare = function (b) { return this < b ? -1 : 1; }',
  ],
])('an engine that %s throws for culture order, and still writes ordinal order', (_, damage) => {
  const script = `
    ${damage};
    delete globalThis.btoa;
    const { toDotnet } = await import('canonkey/compat');
    try { toDotnet({ a: '1' }); } catch (error) { print(error.code); }
    print(toDotnet({ id: '7' }, { ordinal: true, bare: true }));`;
  expect(inNode(script)).toEqual(['UNSUPPORTED_ENGINE', 'eyJpZCI6IjcifQ==']);
});

test('the clone of a key has the token of the key', () => {
  const clone = structuredClone(fromDotnet('eyJpZCI6IjcifQ=='));
  expect(toDotnet(clone, { bare: true })).toBe('eyJpZCI6IjcifQ==');
});
