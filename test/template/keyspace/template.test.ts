import { field, template } from 'canonkey/template';
import { describe, expect, test } from 'vitest';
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
  ])('rejects as parameters %s', (_, parameters, code, path) => {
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

  test('rejects only the values that run into a following letter or digit', () => {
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
  ])('rejects %s', (_, define, code) => {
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
