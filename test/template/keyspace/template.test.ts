import { CompositeKey, digest, encode } from 'canonkey';
import { field, template } from 'canonkey/template';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { refusal } from '../../support/refusal.js';

const comment = template('posts:%postId%:comments:%id%', { fields: { id: field.int() }, ttl: 600 });
const of = (declared) => template('k:%x%', { fields: { x: declared } });

describe('building', () => {
  test('fills in parameters given in any order', () => {
    expect(comment({ postId: 'a1', id: 7 })).toBe('posts:a1:comments:7');
    expect(comment({ id: 7, postId: 'a1' })).toBe('posts:a1:comments:7');
    expect([comment.source, comment.ttl]).toEqual(['posts:%postId%:comments:%id%', 600]);
    expect(template('app-status')()).toBe('app-status');
  });

  test('writes the text of any scalar where no field is declared', () => {
    const keys = [1, '1', 1n, true, -0, 0.5, ''].map((x) => template('k:%x%')({ x }));
    expect(keys).toEqual(['k:1', 'k:1', 'k:1', 'k:true', 'k:0', 'k:0.5', 'k:']);
  });

  test('keeps apart, and parses back, values that imitate the template', () => {
    const pair = template('%a%:%other%');
    const all = [
      { a: 'x:y', other: 'z' },
      { a: 'x', other: 'y:z' },
      { a: 'x%3Ay', other: 'z' },
      { a: '$&', other: 'z' },
      { a: '%other%', other: 'z' },
      { a: 'z', other: 'z' },
    ];
    expect(new Set(all.map(pair)).size).toBe(all.length);
    expect(all.map(pair).map(pair.parse)).toEqual(all);
  });

  test.each([
    ['a missing one', { postId: 'a' }, 'MISSING_FIELD', ['id']],
    ['undefined', { postId: undefined, id: 1 }, 'MISSING_FIELD', ['postId']],
    ['null', { postId: null, id: 1 }, 'MISSING_FIELD', ['postId']],
    ['an inherited one', Object.create({ postId: 'a', id: 1 }), 'INVALID_ARGUMENT', undefined],
    ['none', undefined, 'MISSING_FIELD', ['postId']],
    ['an extra one', { postId: 'a', id: 1, page: 2 }, 'UNEXPECTED_FIELD', ['page']],
    ['an extra one first', { page: 2, id: 1, postId: 'a' }, 'UNEXPECTED_FIELD', ['page']],
    ['a misspelt one', { postID: 'a', id: 1 }, 'UNEXPECTED_FIELD', ['postID']],
    ['a mistyped one', { postId: 'a', id: '1' }, 'INVALID_FIELD', ['id']],
    ['an object', { postId: {}, id: 1 }, 'INVALID_FIELD', ['postId']],
    ['NaN', { postId: Number.NaN, id: 1 }, 'INVALID_FIELD', ['postId']],
    ['a string for all', 'a', 'INVALID_ARGUMENT', undefined],
    ['a Map for all', new Map([['id', 1]]), 'INVALID_ARGUMENT', undefined],
  ])('refuses as parameters %s', (_, parameters, code, path) => {
    expect(refusal(() => comment(parameters))).toMatchObject({ code, path });
  });

  test('takes the names of Object.prototype as any others', () => {
    const odd = template('%constructor%:%__proto__%');
    const values = JSON.parse('{"constructor":"a","__proto__":"b"}');
    expect(odd(values)).toBe('a:b');
    expect(Object.entries(odd.parse('a:b'))).toEqual(Object.entries(values));
    expect(odd.pattern({})).toBe('*:*');
    expect(refusal(() => odd({})).code).toBe('MISSING_FIELD');
  });

  test('keeps the braces of a hash tag for the template', () => {
    const cart = template('cart:{%userId%}:items');
    expect(cart({ userId: 42 })).toBe('cart:{42}:items');
    expect(cart({ userId: '}{' })).toBe('cart:{%7D%7B}:items');
    expect(refusal(() => cart({ userId: '' })).code).toBe('INVALID_FIELD');
    expect(cart.parse('cart:{}:items')).toBeUndefined();
  });

  test('refuses only the values that run into a following letter or digit', () => {
    const size = template('%w%xx%h%');
    expect(size({ w: 'axb', h: 'xx' })).toBe('axbxxxx');
    expect(refusal(() => size({ w: 'axxb', h: 'c' })).code).toBe('AMBIGUOUS_KEY');
    expect(refusal(() => size({ w: 'ax', h: 'c' })).code).toBe('AMBIGUOUS_KEY');
    expect(template('%a%3A%b%').parse('%3A3Ab')).toEqual({ a: ':', b: 'b' });
  });
});

describe('defining', () => {
  test.each([
    ['a stray %', () => template('100%:%id%'), 'INVALID_TEMPLATE'],
    ['a name with a hyphen', () => template('%user-id%'), 'INVALID_TEMPLATE'],
    ['a repeated name', () => template('%id%:%id%'), 'INVALID_TEMPLATE'],
    ['touching placeholders', () => template('%a%%b%'), 'INVALID_TEMPLATE'],
    ['a lone surrogate', () => template('\uD83D%a%'), 'INVALID_TEMPLATE'],
    ['a stray field', () => template('%a%', { fields: { b: field.int() } }), 'INVALID_TEMPLATE'],
    ['an early raw', () => template('%a%:%b%', { fields: { a: field.raw() } }), 'INVALID_TEMPLATE'],
    ['a descending field', () => of(field.desc(field.int())), 'INVALID_TEMPLATE'],
    ['a field that was not called', () => of(field.int), 'INVALID_ARGUMENT'],
    ['a source that is no string', () => template(7), 'INVALID_ARGUMENT'],
    ['the separator %', () => template('a', { separator: '%' }), 'INVALID_ARGUMENT'],
    ['a misspelt option', () => template('a', { maxbytes: 9 }), 'INVALID_ARGUMENT'],
    ['a ttl of 0', () => template('a', { ttl: 0 }), 'INVALID_ARGUMENT'],
    ['overflow with no limit', () => template('a', { overflow: 'digest' }), 'INVALID_ARGUMENT'],
    ['an unknown overflow', () => template('a', { overflow: 'cut' }), 'INVALID_ARGUMENT'],
    ['no choices', () => field.oneOf([]), 'INVALID_ARGUMENT'],
    ['a width of 0', () => field.padded(0), 'INVALID_ARGUMENT'],
    ['an unknown case', () => field.string({ case: 'title' }), 'INVALID_ARGUMENT'],
    ['desc of a hash', () => field.desc(field.digest()), 'INVALID_ARGUMENT'],
    ['desc twice', () => field.desc(field.desc(field.int())), 'INVALID_ARGUMENT'],
  ])('refuses %s', (_, define, code) => {
    expect(refusal(define).code).toBe(code);
  });

  test('lets a placeholder touch one of fixed width', () => {
    const slot = template('%on%%room%', { fields: { on: field.day() } });
    expect(slot.parse(slot({ on: '2026-03-20', room: 12 }))).toEqual({
      on: '2026-03-20',
      room: '12',
    });
  });
});

describe('prefix and pattern', () => {
  test('a prefix ends on a boundary, and takes no gap', () => {
    expect(comment.prefix()).toBe('posts:');
    expect(comment.prefix({ postId: 'a1' })).toBe('posts:a1:comments:');
    expect(comment.prefix({ postId: 'a1', id: 7 })).toBe('posts:a1:comments:7');
    const error = refusal(() => comment.prefix({ id: 7 }));
    expect(error).toMatchObject({ code: 'MISSING_FIELD', path: ['postId'] });
  });

  test('a pattern takes any subset, and escapes glob characters', () => {
    expect(comment.pattern()).toBe('posts:*:comments:*');
    expect(comment.pattern({ id: 7 })).toBe('posts:*:comments:7');
    expect(comment.pattern({ postId: 't?[*]\\' })).toBe('posts:t\\?\\[\\*\\]\\\\:comments:*');
    expect(template('[a]:%x%').pattern()).toBe('\\[a\\]:*');
  });

  test.each(['prefix', 'pattern'])('%s never takes a failed look-up for "any"', (method) => {
    const codeOf = (some) => refusal(() => comment[method](some)).code;
    expect(codeOf({ postId: undefined })).toBe('MISSING_FIELD');
    expect(codeOf({ postID: 'a' })).toBe('UNEXPECTED_FIELD');
    expect(codeOf(Promise.resolve({ postId: 'a' }))).toBe('INVALID_ARGUMENT');
    expect(codeOf(null)).toBe('INVALID_ARGUMENT');
  });
});

describe('fields', () => {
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
  ])('%s refuses what is not of it', (_, declared, values) => {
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

  test('a schema is refused where its key could not be parsed', () => {
    expect(refusal(() => of(z.object({}))({ x: {} })).code).toBe('INVALID_FIELD');
    const growing = of(z.string().transform((text) => `${text}!`));
    expect(refusal(() => growing({ x: 'a' })).code).toBe('INVALID_FIELD');
  });
});
