import { CompositeKey, digest, encode } from 'canonkey';
import { field, template } from 'canonkey/template';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { refusal } from '../../support/refusal.js';

const of = (declared) => template('k:%x%', { fields: { x: declared } });

test.each([
  ['string', field.string(), [1, true]],
  ['int', field.int(), [0.5, 2 ** 53, '1', 1n]],
  ['padded', field.padded(3), [1000, -1, 0.5, '1']],
  ['number', field.number(), [Number.NaN, Number.POSITIVE_INFINITY, '1']],
  ['bigint', field.bigint(), [1, '1', 10n ** 10_000n]],
  ['boolean', field.boolean(), [0, 'true']],
  ['day', field.day(), ['2026-02-30', '1900-02-29', '2026-13-01', '2026-3-2', new Date(0)]],
  ['instant', field.instant(), [new Date(Number.NaN), 0, '2026-03-20T00:00:00.000Z']],
  ['uuid', field.uuid(), ['0'.repeat(32), '00000000-0000-0000-0000-000000000000\n']],
  ['oneOf', field.oneOf(['a']), ['b', 'A']],
  ['raw', field.raw(), [1, '\uD83D']],
  ['digest', field.digest(), ['shoes', 7]],
  ['token', field.token(), [{ toJSON: () => null }]],
])('%s rejects what is not of it', (_, declared, values) => {
  for (const x of values) {
    expect(refusal(() => of(declared)({ x }))).toMatchObject({
      code: 'INVALID_FIELD',
      path: ['x'],
    });
  }
});

test.each([
  [field.int(), ['07', '+7', '-0', '7.0', '1e3', '', '%37', '9007199254740993']],
  [field.number(), ['1e21', '.5', 'NaN', 'Infinity', '0x10']],
  [field.string(), ['%3a', '%41', '%', 'a b', 'a:b', '%C3%A9', '%uD83D%uDE00', '\uD83D']],
  [field.string({ case: 'lower' }), ['Ann']],
  [field.instant(), ['2026-02-30T00:00:00.000Z', '2026-03-20T00:00:00Z']],
  [field.uuid(), ['AAAAAAAA-0000-0000-0000-000000000000']],
  [field.token(), ['e30=', 'bnVsbA', 'eyJiIjoxLCJhIjoxfQ']],
])('parsing accepts no second spelling (%#)', (declared, texts) => {
  expect(texts.filter((text) => of(declared).parse(`k:${text}`))).toEqual([]);
});

test.each(['lower', 'upper'])('every character in %s case parses back', (chosen) => {
  const folded = of(field.string({ case: chosen }));
  const codes = [...Array(0x1f000).keys()];
  const x = codes.map((code) => String.fromCodePoint(code)).join('');
  const key = folded({ x });
  expect(folded(folded.parse(key))).toBe(key);
});

test('a whole key stands in a placeholder, with its members in any order', () => {
  const filter = { q: 'shoes', size: { min: 40, max: 42 } };
  const same = { size: { max: 42, min: 40 }, q: 'shoes' };
  const search = (query) => template('search:%query%', { fields: { query } });
  const sha256 = CompositeKey.from(filter).sha256();
  expect(search(field.digest())({ query: same })).toBe(`search:${digest(filter)}`);
  expect(search(field.sha256())({ query: CompositeKey.from(same) })).toBe(`search:${sha256}`);
  expect(search(field.token())({ query: same })).toBe(`search:${encode(filter)}`);
  expect(search(field.token()).parse(`search:${encode(same)}`)).toEqual({ query: filter });
});

test('a parsed hash builds the same key', () => {
  const hashed = of(field.digest());
  const key = hashed({ x: { a: 1 } });
  expect(hashed(hashed.parse(key))).toBe(key);
});

test('a fault inside a whole key is reported with its full path, once', () => {
  const error = refusal(() => of(field.digest())({ x: { 'a: b': [Number.NaN] } }));
  expect(error).toMatchObject({ code: 'UNSUPPORTED_VALUE', path: ['x', 'a: b', 0] });
  expect(error.message.split('a: b')).toHaveLength(2);
});

test('a Standard Schema checks and transforms, both ways', () => {
  const email = of(z.string().trim().toLowerCase().includes('@'));
  expect(email({ x: ' Ann@Example.com' })).toBe('k:ann@example.com');
  expect(email.parse('k:Ann@example.com')).toBeUndefined();
  expect(refusal(() => email({ x: 'ann' }))).toMatchObject({
    code: 'INVALID_FIELD',
    path: ['x'],
  });
  const page = of(v.pipe(v.number(), v.minValue(1)));
  expect([page.parse('k:2'), page.parse('k:0')]).toEqual([{ x: 2 }, undefined]);
});

test('a schema is rejected where its key could not be parsed', () => {
  expect(refusal(() => of(z.object({}))({ x: {} })).code).toBe('INVALID_FIELD');
  const growing = of(z.string().transform((text) => `${text}!`));
  expect(refusal(() => growing({ x: 'a' })).code).toBe('INVALID_FIELD');
});
