import { runInNewContext } from 'node:vm';
import { canonicalize, decode, digest, encode, equals } from 'canonkey';
import { describe, expect, test } from 'vitest';
import { inNode } from '../support/child.js';
import { refusal } from '../support/refusal.js';

describe('values that other libraries merge', () => {
  test.each([
    ['Sets', [{ s: new Set([7]) }, { s: new Set([8]) }, { s: {} }]],
    ['fives', [{ n: 5n }, { n: 5 }, { n: '5' }, { n: { '$:bigint': '5' } }]],
    ['quotes', [{ a: "x',b:'y" }, { a: 'x","b":"y' }, { a: 'x', b: 'y' }]],
    ['inherited names', [{ id: 1, constructor: null }, { id: 1 }]],
    ['instants', [{ at: new Date(0) }, { at: '1970-01-01T00:00:00.000Z' }, { at: 0 }]],
    ['broken text', ['\ud83d', '\ufffd', '\\ud83d']],
  ])('%s stay apart, and each decodes to itself', (_, all) => {
    expect(new Set(all.map(encode)).size).toBe(all.length);
    for (const value of all) expect(decode(encode(value))).toStrictEqual(value);
  });
});

test('__proto__ is data both ways', () => {
  const decoded = decode(encode(JSON.parse('{"z":0,"__proto__":{"n":{"$:x":1}}}')));
  expect(Object.getPrototypeOf(decoded)).toBe(Object.prototype);
  expect(JSON.stringify(decoded)).toBe('{"__proto__":{"n":{"$:x":1}},"z":0}');
  expect({}.n).toBeUndefined();
});

class Point {
  x = 1;
}

const holey = [1];
holey[2] = 3;

test.each([
  ['NaN', Number.NaN, /NaN cannot/],
  ['Infinity', Number.POSITIVE_INFINITY, /finite number/],
  ['an invalid Date', new Date(Number.NaN), /invalid Date/],
  ['undefined', undefined, /Use null/],
  ['a function', () => 1, /a function/],
  ['a symbol', Symbol('s'), /Symbol\(s\)/],
  ['a symbol-named member', { [Symbol.for('gt')]: 5 }, /named by Symbol\(gt\)/],
  ['a class instance', new Point(), /Point.*normalizer\(\{ classes \}\)/],
  ['an object that inherits data', Object.create({ a: 1 }), /plain object/],
  ['one that inherits from a bare object', Object.create({ __proto__: null, a: 1 }), /plain/],
  ['a RegExp', /a/, /RegExp/],
  ['an Error', new Error('e'), /Error/],
  ['a Promise', Promise.resolve(), /Await/],
  ['a boxed string', Object('a'), /String/],
  ['an ArrayBuffer', new ArrayBuffer(1), /pass the whole value through normalizer/],
  ['another typed array', new Uint8ClampedArray(1), /pass the whole value through normalizer/],
  ['a WeakMap', new WeakMap(), /WeakMap/],
  ['URLSearchParams', new URLSearchParams('a=1'), /URLSearchParams/],
  ['a toJSON that gives nothing', { toJSON() {} }, /undefined/],
])('%s throws with its path and a fix', (_, value, message) => {
  for (const run of [encode, digest, canonicalize, (x) => equals(x, x)]) {
    const error = refusal(() => run({ a: [0, value] }));
    expect(error).toMatchObject({ code: 'UNSUPPORTED_VALUE', path: ['a', 1] });
    expect(error.message).toMatch(/^At a\[1\]: /);
    expect(error.message).toMatch(message);
  }
});

test('the path leads through holes, Sets and Maps', () => {
  expect(refusal(() => encode(holey)).path).toEqual([1]);
  expect(refusal(() => encode({ s: new Set([1, undefined]) })).path).toEqual(['s', 1]);
  expect(refusal(() => encode(new Map([['k', [Number.NaN]]]))).path).toEqual(['k', 0]);
  expect(refusal(() => encode(new Map([[undefined, 1]]))).path).toEqual([0]);
});

test('members that are not enumerable are no part of a key', () => {
  const hidden = { value: 2, enumerable: false };
  const value = Object.defineProperties({ a: 1 }, { b: hidden, [Symbol('s')]: hidden });
  expect(canonicalize(value)).toBe('{"a":1}');
  expect([equals(value, { a: 1 }), equals({ a: 1, b: 2 }, value)]).toEqual([true, false]);
});

test('nothing is remembered by identity', () => {
  const key = { v: 1 };
  const first = digest(key);
  key.v = 2;
  expect(digest(key)).not.toBe(first);
  expect(digest(key)).toBe(digest({ v: 2 }));
});

// Only on Linux is Node known to take its locale from LC_ALL.
test.runIf(process.platform === 'linux')(
  'a Slovak locale, which sorts ch after d, changes nothing',
  () => {
    const script = `
    import { canonicalize } from 'canonkey';
    print(['chair'.localeCompare('desk'), canonicalize({ desk: 2, chair: 1 })]);`;
    expect(inNode(script, { env: { LC_ALL: 'sk_SK.UTF-8' } })).toEqual([
      [1, '{"chair":1,"desk":2}'],
    ]);
  },
);

test('a shared reference is not a cycle', () => {
  const p = { n: 3 };
  expect(encode({ l: p, r: p })).toBe(encode({ l: { n: 3 }, r: { n: 3 } }));
});

test('values from another realm equal the local ones', () => {
  const source = `({ a: [1, { b: 2 }], at: new Date(5), s: new Set([1]), m: new Map([[1, 2]]),
    bytes: new Uint8Array([1]) })`;
  const local = { a: [1, { b: 2 }], at: new Date(5), s: new Set([1]), m: new Map([[1, 2]]) };
  const wanted = { ...local, bytes: Buffer.from([1]) };
  expect(encode(runInNewContext(source))).toBe(encode(wanted));
  expect(equals(runInNewContext(source), wanted)).toBe(true);
  expect(refusal(() => encode(runInNewContext('new (class A {})()'))).code).toBe(
    'UNSUPPORTED_VALUE',
  );
});

test('an object on an empty prototype, as query-string parsers make, is plain', () => {
  expect(canonicalize(Object.assign(Object.create(Object.create(null)), { a: 1 }))).toBe('{"a":1}');
});

test('a view gives its own bytes, and they decode to a Uint8Array of their own', () => {
  const decoded = decode(encode(Buffer.from([9, 1, 2, 9]).subarray(1, 3)));
  decode(encode(Uint8Array.of(7, 7, 7)));
  expect(decoded).toStrictEqual(Uint8Array.of(1, 2));
  expect(decoded.buffer.byteLength).toBe(2);
});

test('toJSON stands for its object', () => {
  const url = new URL('https://example.com/a b');
  expect(canonicalize({ url })).toBe('{"url":"https://example.com/a%20b"}');
  expect(canonicalize({ toJSON: () => ({ toJSON: () => new Date(0) }) })).toBe(
    canonicalize(new Date(0)),
  );
  expect(equals({ url }, { url: url.href })).toBe(true);
  expect(equals({ url }, { url: new URL('https://example.com/') })).toBe(false);
});

describe("a user's code in the middle of a key", () => {
  const inner = { z: 'é'.repeat(900), y: 1 };
  const token = Buffer.from(`{"y":1,"z":"${inner.z}"}`).toString('base64url');
  const wrap = (value) => ({ a: 'before', b: { c: value }, d: 'after' });
  const wanted = `{"a":"before","b":{"c":{"t":"${token}"}},"d":"after"}`;

  test('may make a key of its own', () => {
    const getter = Object.defineProperty({}, 't', { enumerable: true, get: () => encode(inner) });
    expect(canonicalize(wrap(getter))).toBe(wanted);
    expect(canonicalize(wrap({ toJSON: () => ({ t: encode(inner) }) }))).toBe(wanted);
  });

  test('may catch a KeyError of its own', () => {
    const toJSON = () => refusal(() => encode({ x: Number.NaN })) && { t: encode(inner) };
    expect(canonicalize(wrap({ toJSON }))).toBe(wanted);
  });

  test('may throw: its error passes through, and the next key is right', () => {
    const error = new RangeError('mine');
    const toJSON = () => {
      throw error;
    };
    expect(() => encode(wrap({ toJSON }))).toThrow(error);
    expect(canonicalize(wrap({ t: token }))).toBe(wanted);
  });

  test('may delete a member, and no value lands under another name', () => {
    const value = {
      get a() {
        delete value.b;
        return 1;
      },
      b: 2,
      c: 3,
    };
    expect(canonicalize(value)).toBe('{"a":1,"c":3}');
  });
});

test('equals stops at the first difference', () => {
  const trap = Object.defineProperty({}, 'x', { enumerable: true, get: () => expect.fail('read') });
  expect(equals({ a: 1, b: trap }, { a: 2, b: trap })).toBe(false);
  expect(equals([new Set([1]), trap], [new Set([2]), trap])).toBe(false);
});

test('equals compares objects of many members in any order', () => {
  const entries = Array.from({ length: 40 }, (_, i) => [`f${i}`, i]);
  const [a, b] = [Object.fromEntries(entries), Object.fromEntries(entries.toReversed())];
  expect(equals(a, { ...b, extra: undefined })).toBe(true);
  expect([equals(a, { ...b, extra: 0 }), equals(a, { ...b, f7: 8 })]).toEqual([false, false]);
});
