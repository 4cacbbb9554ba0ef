import { CompositeKey, canonicalize, decode, digest, encode, equals, tagged } from 'canonkey';
import { describe, expect, test } from 'vitest';
import { inNode } from '../support/child.js';
import { obviousText } from '../support/oracle.js';
import { refusal } from '../support/refusal.js';
import { nested } from '../support/values.js';

const MAX = 16 * 1024 * 1024;
const tokenOf = (text) => Buffer.from(text).toString('base64url');
const codeOf = (action) => refusal(action).code;

describe('128 levels, counted on the text', () => {
  test.each([
    ['a number', 0, 0],
    ['an object', {}, 1],
    ['a bigint', 1n, 1],
    ['a Date', new Date(0), 1],
    ['bytes', Uint8Array.of(1), 1],
    ['a Set', new Set([1]), 2],
    ['an empty Map', new Map(), 2],
    ['a Map', new Map([[1, 2]]), 3],
    ['a tagged value', tagged('T', 1), 2],
    ['a tagged bigint', tagged('T', 1n), 3],
    ['a Set of a Map of a bigint', new Set([new Map([[1, 2n]])]), 6],
  ])('%s fits at the edge, and not past it', (_, inner, levels) => {
    const fits = { v: nested(127 - levels, inner) };
    expect(decode(encode(fits))).toEqual(fits);
    expect(CompositeKey.parse(canonicalize(fits)).encode()).toBe(encode(fits));
    expect(equals(fits, decode(encode(fits)))).toBe(true);
    const past = { w: fits };
    expect(codeOf(() => encode(past))).toBe('TOO_DEEP');
    expect(codeOf(() => encode({ w: CompositeKey.from(fits) }))).toBe('TOO_DEEP');
    expect(codeOf(() => decode(tokenOf(obviousText(past))))).toBe('TOO_DEEP');
    expect(codeOf(() => CompositeKey.parse(obviousText(past)))).toBe('TOO_DEEP');
  });

  test('far past it, the stack holds', () => {
    const text = `${'['.repeat(1e6)}{"$:bigint":"1"}${']'.repeat(1e6)}`;
    expect(codeOf(() => encode(nested(1e6)))).toBe('TOO_DEEP');
    expect(codeOf(() => equals(nested(1e6), nested(1e6)))).toBe('TOO_DEEP');
    expect(codeOf(() => decode(tokenOf(text)))).toBe('TOO_DEEP');
    expect(codeOf(() => CompositeKey.parse(text))).toBe('TOO_DEEP');
    const endless = () => ({ toJSON: endless });
    expect(codeOf(() => encode(endless()))).toBe('TOO_DEEP');
  });
});

describe('16 MiB of UTF-8', () => {
  test.each([
    ['ASCII', (size) => ({ s: 'a'.repeat(size - 8) })],
    ['two-byte text', (size) => ({ s: 'é'.repeat(MAX / 2 - 8).padEnd(size - MAX / 2, 'a') })],
    ['escapes', (size) => ({ s: '\n'.repeat(MAX / 2 - 8).padEnd(size - MAX / 2, 'a') })],
    ['a Set', (size) => ({ s: new Set(['b', 'a'.repeat(size - 24)]) })],
    ['many items', (size) => ({ s: ['a'.repeat(size - 2e6 - 10), ...Array(1e6).fill(0)] })],
  ])('of %s fit, and one byte more does not', (_, make) => {
    const token = encode(make(MAX));
    expect(Buffer.from(token, 'base64url')).toHaveLength(MAX);
    expect(CompositeKey.decode(`${token}==\n`).digest()).toBe(digest(make(MAX)));
    expect(codeOf(() => encode(make(MAX + 1)))).toBe('TOO_LARGE');
    expect(codeOf(() => decode(tokenOf(obviousText(make(MAX + 1)))))).toBe('TOO_LARGE');
  });

  test.each([
    ['arrays', (inner) => [inner, inner]],
    ['objects', (inner) => ({ left: inner, right: inner })],
    [
      'Sets',
      (inner) =>
        new Set([
          [inner, 0],
          [inner, 1],
        ]),
    ],
    ['tagged values', (inner) => tagged('T', [inner, inner])],
    ['Sets of equal members', (inner) => new Set([[inner], [inner]])],
    [
      'Maps',
      (inner) =>
        new Map([
          [0, inner],
          [1, inner],
        ]),
    ],
  ])('shared %s that would expand to terabytes are rejected', (_, double) => {
    const bomb = Array.from({ length: 40 }).reduce(double, 'x'.repeat(200));
    expect(codeOf(() => encode(bomb))).toBe('TOO_LARGE');
    expect(codeOf(() => equals(bomb, bomb))).toBe('TOO_LARGE');
  });

  test('one value far past it is rejected', () => {
    expect(refusal(() => encode({ s: 'a'.repeat(20 * MAX) })).path).toEqual(['s']);
    expect(codeOf(() => encode(new Uint8Array(40 * MAX)))).toBe('TOO_LARGE');
  });
});

test.each([
  ['an object', (holder) => holder],
  ['a Set', (holder) => new Set([holder])],
  ['toJSON', (holder) => ({ toJSON: () => holder })],
])('a cycle through %s is named, also when it is heavy', (_, link) => {
  for (const load of ['', 'x'.repeat(1e6)]) {
    const holder = { load };
    holder.self = link(holder);
    const error = refusal(() => encode({ top: holder }));
    expect(error.code).toBe('CIRCULAR_REFERENCE');
    expect(error.path.slice(0, 2)).toEqual(['top', 'self']);
    expect(error.path.length).toBeLessThan(4);
    expect(codeOf(() => equals(holder, holder))).toBe('CIRCULAR_REFERENCE');
  }
});

test('the buffer grows at any place in a key', () => {
  const tail = {
    ['é'.repeat(120)]: nested(120, '\0'.repeat(64)),
    ['ü'.repeat(124)]: '\0'.repeat(64),
  };
  for (let size = 0; size < 2200; size += 7) {
    const value = { a: 'x'.repeat(size), b: Array(size % 50).fill(1e15), tail };
    // A key made inside another starts with a new, small buffer.
    expect(JSON.parse(canonicalize({ toJSON: () => canonicalize(value) }))).toBe(
      obviousText(value),
    );
  }
});

test('huge keys and endless names leave little memory behind', () => {
  const [kept] = inNode(`
    const { CompositeKey, decode, digest, encode, ready } = await import('canonkey');
    const used = async () => {
      for (let i = 0; i < 3; i++) gc(), await new Promise((done) => setTimeout(done, 20));
      const { heapUsed, external } = process.memoryUsage();
      return heapUsed + external;
    };
    await ready();
    const before = await used();
    (() => {
      for (let i = 0; i < 200_000; i++) for (const _ of [0, 1]) encode({ ['n'.repeat(i % 200) + i]: 1 });
      for (let i = 0; i < 40; i++) encode({ ['n'.repeat(1e6) + i]: 1 });
      decode(encode({ s: 'x'.repeat(15e6) }));
      digest({ s: 'x'.repeat(15e6) });
      CompositeKey.from({ s: 'x'.repeat(15e6) }).digest();
    })();
    print((await used()) - before);`);
  expect(kept).toBeLessThan(4e6);
});
