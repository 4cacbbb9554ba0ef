import {
  CompositeKey,
  canonicalize,
  decode,
  digest,
  encode,
  equals,
  parse,
  tagged,
} from 'canonkey';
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

describe('work that ends in TOO_LARGE is not done first', () => {
  const inSmallHeap = (source) =>
    inNode(
      `const { CompositeKey, digest, equals, parse } = await import('canonkey');
      const codeOf = (action) => { try { action(); } catch (error) { return error.code; } };
      ${source}`,
      { flags: ['--max-old-space-size=256'] },
    );

  test('JSON of 30 MB is refused in a heap that its value would not fit', () => {
    const [codes] = inSmallHeap(`
      const readers = [parse, (text) => parse(text, { tags: false }), CompositeKey.parse];
      print(['[1],', '{},', '[[]], '].flatMap((item) => {
        const text = '{"a":[' + item.repeat(30e6 / item.length) + '0]}';
        return readers.map((read) => codeOf(() => read(text)));
      }));`);
    expect(codes).toEqual(Array(9).fill('TOO_LARGE'));
  });

  test.each([
    ['as a string', `'["$:set",' + items + '0]'`],
    ['as a small set', `'[{"$:set":[1,2]},' + items + '0]'`],
    ['around one large member', `'{"$:set":[[' + items + '0]]}'`],
    ['around the repeated members', `'{ "$:set": [' + items + '0]}'`],
    ['as one name of two', `'{"$:set":[' + items.slice(6e6) + '0],"a":1}'`],
  ])('27 MB that has "$:set" %s is refused in that heap', (_, text) => {
    const source = `const items = '{},'.repeat(9e6); print(codeOf(() => parse(${text})));`;
    expect(inSmallHeap(source)).toEqual(['TOO_LARGE']);
  });

  test('two million short arrays are read in that heap', () => {
    expect(inSmallHeap("print(parse('[' + '[1],'.repeat(2e6) + '0]').length)")).toEqual([2e6 + 1]);
  });

  test.each([
    ['white space', () => `[1,${' \n'.repeat(MAX)}" "]`, [1, ' ']],
    ['the zeros of a number', () => `[1.${'0'.repeat(MAX)}]`, [1]],
    ['escapes', () => `"${'\\u0041'.repeat(MAX / 4)}\\""`, `${'A'.repeat(MAX / 4)}"`],
    [
      "a set's repeated members",
      () => `{"$:set":[${Array(20).fill(`"${'x'.repeat(1e6)}"`)}]}`,
      new Set(['x'.repeat(1e6)]),
    ],
    [
      'the repeated members of a nested set, in two spellings',
      () =>
        `[{"$:set":[1,{"$:set":[${Array(9).fill(`["${'x'.repeat(95e4)}"],[ "${'x'.repeat(95e4)}"]`)}]}]},2]`,
      [new Set([1, new Set([['x'.repeat(95e4)]])]), 2],
    ],
    [
      "a set's repeated bigints",
      () => `{"$:set":[${Array(2e4).fill(`{"$:bigint":"${'1'.repeat(900)}"}`)}]}`,
      new Set([BigInt('1'.repeat(900))]),
    ],
    ['a space around the largest text', () => ` "${'x'.repeat(MAX - 2)}"`, 'x'.repeat(MAX - 2)],
  ])('JSON that is past 16 MiB only by %s is read', (_, text, value) => {
    expect(digest(parse(text()))).toBe(digest(value));
  });

  test('the digits of a huge bigint are never worked out', () => {
    const [results] = inSmallHeap(`
      const text = String;
      let written = 0;
      globalThis.String = new Proxy(text, {
        apply: (_, __, [value]) => (typeof value === 'bigint' && Math.abs(Number(value)) > 1e300 ? written++ : text(value)),
      });
      const huge = 1n << 60_000_000n;
      const calls = [
        () => digest(huge),
        () => digest({ a: -huge }),
        () => digest(['x'.repeat(16e6), huge >> 50_000_000n]),
        () => CompositeKey.from(huge),
      ];
      print([...calls.map(codeOf), written]);`);
    expect(results).toEqual(['TOO_LARGE', 'TOO_LARGE', 'TOO_LARGE', 'INVALID_ARGUMENT', 0]);
  });

  test.each([1n, -1n])('a long bigint of the sign %s fits to the last byte', (sign) => {
    const value = sign * (10n ** 5000n - 1n);
    const room = MAX - canonicalize(['', value]).length;
    expect(canonicalize(['x'.repeat(room), value])).toHaveLength(MAX);
    expect(codeOf(() => digest(['x'.repeat(room + 1), value]))).toBe('TOO_LARGE');
  });

  test.each([
    ['strings', (text) => text],
    ['keys', (text) => CompositeKey.from({ text })],
    ['what toJSON returns', (text) => ({ toJSON: () => text })],
  ])('equals counts the length of %s', (_, wrap) => {
    const many = (count) => Array(count).fill(wrap('x'.repeat(1e6)));
    expect(equals(many(16), many(16))).toBe(true);
    expect(codeOf(() => equals(many(18), many(18)))).toBe('TOO_LARGE');
  });

  test('equals counts the length of bigints', () => {
    const many = () => ['x'.repeat(MAX - 1e5), ...Array(200).fill(1n << 4000n)];
    expect(codeOf(() => equals(many(), many()))).toBe('TOO_LARGE');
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

test('the names that are remembered have a bounded weight', () => {
  // Each shape is light enough to be kept, and its lengths give it a place of its own in the cache.
  const [kept] = inNode(`
    const { encode } = await import('canonkey');
    const used = () => (gc(), gc(), process.memoryUsage().heapUsed);
    const before = used();
    for (let i = 0; i < 1000; i++) {
      const value = Object.create(null);
      value['n'.repeat(20_000 + i)] = 1;
      for (let n = 0; n < 8; n++) encode(value);
    }
    print(used() - before);`);
  expect(kept).toBeLessThan(4e6);
});
