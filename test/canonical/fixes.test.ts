// Each error names a fix. These tests follow it, and check that different values then stay apart.
import { CompositeKey, canonicalize, encode, normalizer } from 'canonkey';
import * as Immutable from 'immutable';
import { describe, expect, test } from 'vitest';
import { computed, ref, shallowRef } from 'vue';
import { refusal } from '../support/refusal.js';

class Search {
  constructor(page) {
    this.page = page;
  }
}

class Secret {
  #n;
  constructor(n) {
    this.#n = n;
  }
  get n() {
    return this.#n;
  }
}

function formDataOf(n) {
  const form = new FormData();
  form.append('n', `${n}`);
  return form;
}

const converting = (type, change) =>
  normalizer({ convert: (value) => (value instanceof type ? change(value) : value) });

/** A fix is the words that name it, and what the user then does to `{ v }`. */
const NORMALIZE = ['normalizer()', normalizer()];
const CLASSES = ['normalizer({ classes })', normalizer({ classes: [Search] })];
const convert = (type, change) => ['normalizer({ convert })', converting(type, change)];
const DOT_VALUE = ['.value', ({ v }) => ({ v: v.value })];
const FROM_ENTRIES = ['CompositeKey.fromEntries', ({ v }) => CompositeKey.fromEntries(v)];

describe('inside a key', () => {
  test.each([
    ['an infinity', (n) => (n ? 1 : -1) / 0, NORMALIZE],
    ['undefined in an array', (n) => [n, undefined], NORMALIZE],
    ['a registered symbol', (n) => Symbol.for(`${n}`), NORMALIZE],
    ['a registered symbol as a name', (n) => ({ [Symbol.for('gt')]: n }), NORMALIZE],
    ['a RegExp', (n) => new RegExp(n), NORMALIZE],
    ['URLSearchParams', (n) => new URLSearchParams({ n }), NORMALIZE],
    ['URLSearchParams', (n) => new URLSearchParams({ n }), FROM_ENTRIES],
    ['Headers', (n) => new Headers({ n }), NORMALIZE],
    ['FormData', formDataOf, NORMALIZE],
    ['an ArrayBuffer', (n) => new ArrayBuffer(n), NORMALIZE],
    ['a DataView', (n) => new DataView(new ArrayBuffer(n)), NORMALIZE],
    ['a BigInt64Array', (n) => new BigInt64Array(n), NORMALIZE],
    ['a DTO', (n) => new Search(n), CLASSES],
    ['private fields', (n) => new Secret(n), convert(Secret, ({ n }) => ({ n }))],
    ['an Error', (n) => new Error(n), convert(Error, ({ message }) => ({ message }))],
    ['an Immutable Map', (n) => Immutable.Map([[n, 1]]), convert(Immutable.Map, (v) => new Map(v))],
    ['a Vue ref', ref, DOT_VALUE],
    ['a shallow Vue ref', shallowRef, DOT_VALUE],
    ['a computed Vue ref', (n) => computed(() => n), DOT_VALUE],
  ])('the fix for %s works', (_, make, [words, fix]) => {
    expect(refusal(() => encode({ v: make(1) })).message).toContain(words);
    const [first, again, other] = [1, 1, 0].map((n) => encode(fix({ v: make(n) })));
    expect([again === first, other === first]).toEqual([true, false]);
  });

  test.each([
    ['a function', () => 1],
    ['a unique symbol', Symbol('s')],
    ['a Blob', new Blob([])],
    ['an AbortSignal', new AbortController().signal],
  ])('%s can be left out', (_, v) => {
    const { message } = refusal(() => encode({ v }));
    expect(message).toContain('normalizer({ omit })');
    expect(message).not.toMatch(/normalizer\(\)|classes/);
    expect(canonicalize(normalizer({ omit: ['v'] })({ v }))).toBe('{}');
  });

  test.each([
    new Headers(),
    new FormData(),
    new DataView(new ArrayBuffer(1)),
    Float32Array.of(0.5),
  ])('no string or Uint8Array is offered for %s, as it would lose the content', (v) =>
    expect(refusal(() => encode({ v })).message).not.toMatch(/string|Uint8Array/),
  );

  test.each([
    ['private fields', new Secret(1)],
    ['an Error with a code', Object.assign(new Error('e'), { code: 1 })],
    ['an object that inherits data', Object.assign(Object.create({ a: 1 }), { b: 1 })],
  ])('`classes` is not offered for %s, as it would lose something', (_, v) => {
    expect(refusal(() => encode({ v })).message).not.toContain('classes');
  });
});

describe("as a key's fields", () => {
  test.each([
    ['a Map', new Map([['page', '1']]), FROM_ENTRIES],
    ['URLSearchParams', new URLSearchParams('page=1'), FROM_ENTRIES],
    ['Headers', new Headers({ page: '1' }), FROM_ENTRIES],
    ['an Immutable Map', Immutable.Map({ page: '1' }), FROM_ENTRIES],
    ['pairs', [['page', '1']], FROM_ENTRIES],
    ['a DTO', new Search('1'), [CLASSES[0], ({ v }) => CLASSES[1](v)]],
    ['a Vue ref', ref({ page: '1' }), ['.value', ({ v }) => v.value]],
    [
      'a toJSON',
      { toJSON: () => ({ page: '1' }) },
      ['what its toJSON returns', ({ v }) => v.toJSON()],
    ],
    ['a token', encode({ page: '1' }), ['CompositeKey.decode', ({ v }) => CompositeKey.decode(v)]],
  ])('the fix for %s works', (_, v, [words, fix]) => {
    const { code, message } = refusal(() => CompositeKey.from(v));
    expect([code, message]).toEqual(['INVALID_ARGUMENT', expect.stringContaining(words)]);
    expect(CompositeKey.from(fix({ v })).canonical).toBe('{"page":"1"}');
  });
});

test('a tagged value that a normalizer made of the fields is told to take a name', () => {
  const value = normalizer()({ [Symbol.for('or')]: [] });
  expect(refusal(() => CompositeKey.from(value)).message).toMatch(/To use it, give it a name/);
  expect(CompositeKey.from({ value }).has('value')).toBe(true);
});
