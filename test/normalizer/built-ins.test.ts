import { runInNewContext } from 'node:vm';
import * as api from 'canonkey';
import { describe, expect, test } from 'vitest';
import { refusal } from '../support/refusal.js';
import vectors from '../vectors/normalizer.json' with { type: 'json' };
import { runNormalizerVectors } from '../vectors/run-normalizer.js';

const { CompositeKey, canonicalize, KeyMap, KeySet, normalizer, tagged } = api;
const tidy = normalizer();
const text = (value) => canonicalize(tidy(value));

test('the pinned vectors hold', () => {
  const results = runNormalizerVectors(api, vectors);
  expect(results.length).toBeGreaterThan(3 * vectors.entries.length);
  expect(results.filter(({ got, wanted }) => got !== wanted)).toEqual([]);
});

describe('a value that has a key keeps it', () => {
  const withToJson = (value) => Object.assign(value, { toJSON: () => 'own' });

  test.each([
    ['a URL', new URL('https://example.com/?b=1&a=2')],
    ['a Buffer', Buffer.from('ab')],
    ['a CompositeKey', CompositeKey.from({ b: 1n, a: tagged('T', new Set([1])) })],
    ['a KeyMap', new KeyMap([[{ a: 1 }, 2]])],
    ['a KeySet', new KeySet([{ a: 1 }])],
    ['a RegExp with toJSON', withToJson(/a/)],
    ['a typed array with toJSON', withToJson(Int16Array.of(1))],
    ['Headers with toJSON', withToJson(new Headers())],
    ['an array with toJSON', withToJson([1])],
    ['a member named __proto__', JSON.parse('{"__proto__":{"a":1},"toJSON":1}')],
    ['a hidden symbol', Object.defineProperty({ a: 1 }, Symbol.for('hidden'), { value: 2 })],
    ['a Map entry that is left out', new Map([[() => {}, undefined]])],
  ])('%s', (_, value) => {
    expect(text([value])).toBe(canonicalize([value]));
  });
});

test.each([
  '/a+/gi',
  'Float32Array.of(1, NaN)',
  'BigInt64Array.of(-1n)',
  'Uint8Array.of(1, 2).buffer',
  'new DataView(Uint8Array.of(1, 2).buffer, 1)',
  '({ [Symbol.for("gt")]: [undefined, new Map([[NaN, new Set([1])]])] })',
])('%s has the same key in another realm', (source) => {
  expect(text(runInNewContext(source))).toBe(text(new Function(`return ${source}`)()));
});

test('a view has only the bytes that it covers', () => {
  const whole = Int16Array.of(1, 2, 3, 4);
  expect(text(whole.subarray(1, 3))).toBe(text(Int16Array.of(2, 3)));
});

test('the bytes of a view or buffer are copied, and the original keeps its bits', () => {
  const floats = Float64Array.of(-0, 1);
  const results = [floats, floats.buffer, new DataView(floats.buffer)].map(tidy);
  const before = canonicalize(results);
  floats[1] = 2;
  expect(canonicalize(results)).toBe(before);
  expect(floats[0]).toBe(-0);
});

test('the place that a RegExp has reached does not count', () => {
  const used = /a/g;
  used.test('aa');
  expect(text(used)).toBe(text(/a/g));
});

test('a polyfill that has no toStringTag is known by its global class', () => {
  const native = globalThis.Headers;
  const wanted = text(new Headers({ a: '1', b: '2' }));
  try {
    globalThis.Headers = class {
      *[Symbol.iterator]() {
        yield* Object.entries({ b: '2', a: '1' });
      }
    };
    expect(text(new Headers())).toBe(wanted);
    globalThis.Headers = undefined;
    expect(refusal(() => tidy(new WeakSet())).code).toBe('UNSUPPORTED_VALUE');
  } finally {
    globalThis.Headers = native;
  }
});

test("the toJSON that Bun gives to URLSearchParams is not used, but a program's own is", () => {
  const params = new URLSearchParams('a=1');
  const wanted = text(params);
  const toJSON = () => ({ a: '1' });
  try {
    // A bound function prints as native code, as Bun's method does.
    URLSearchParams.prototype.toJSON = toJSON.bind();
    expect(text(params)).toBe(wanted);
    URLSearchParams.prototype.toJSON = toJSON;
    expect(text(params)).toBe('{"a":"1"}');
  } finally {
    delete URLSearchParams.prototype.toJSON;
  }
});

describe('what cannot be told apart throws, with its path', () => {
  const posingAs = (name) => Object.create({ [Symbol.toStringTag]: name });
  const detached = (wrap) => {
    const buffer = new ArrayBuffer(8);
    const value = wrap(buffer);
    structuredClone(buffer, { transfer: [buffer] });
    return value;
  };

  test.each([
    ['a function', () => {}],
    ['a local symbol', Symbol('gt')],
    ['a well-known symbol', Symbol.iterator],
    ['a Blob', new Blob(['a'])],
    ['an instance', new (class Dto {})()],
    ['an Error', new Error('a')],
    ['a Promise', Promise.resolve()],
    ['a WeakMap', new WeakMap()],
    ['a boxed string', Object('a')],
    ['an iterator', [1].values()],
    ['an invalid Date', new Date(Number.NaN)],
    ['a toJSON that returns undefined', { toJSON() {} }],
    ['a proxy of a RegExp', new Proxy(/a/, {})],
    ['a proxy of a typed array', new Proxy(Int8Array.of(1), {})],
    ['a proxy of an ArrayBuffer', new Proxy(new ArrayBuffer(1), {})],
    ['an object that inherits from RegExp', Object.create(RegExp.prototype)],
    ['an object that inherits from URLSearchParams', Object.create(URLSearchParams.prototype)],
    ...['RegExp', 'ArrayBuffer', 'DataView', 'Int8Array', 'FormData'].map((name) => [
      `an object that poses as ${name}`,
      posingAs(name),
    ]),
    ['a detached ArrayBuffer', detached((buffer) => buffer)],
    ['a detached DataView', detached((buffer) => new DataView(buffer))],
    ['a detached typed array', detached((buffer) => new Int16Array(buffer))],
  ])('%s', (_, value) => {
    const error = refusal(() => tidy({ list: [0, value] }));
    expect(error).toMatchObject({ code: 'UNSUPPORTED_VALUE', path: ['list', 1] });
  });

  test('a file in FormData', () => {
    const form = new FormData();
    form.append('photo', 'a');
    form.append('photo', new Blob(['b']));
    expect(refusal(() => tidy({ form })).path).toEqual(['form', 'photo', 1]);
  });

  test('a member named by a local symbol, whatever its value', () => {
    for (const value of [1, undefined]) {
      const error = refusal(() => tidy({ a: { [Symbol('id')]: value } }));
      expect(error).toMatchObject({ code: 'UNSUPPORTED_VALUE', path: ['a'] });
    }
  });

  test('a value under a symbol, in a Map, a Set and a tagged value', () => {
    const value = { [Symbol.for('in')]: new Map([['k', new Set([0, tagged('T', [() => {}])])]]) };
    expect(refusal(() => tidy(value)).path).toEqual(['Symbol(in)', 'k', 1, 0]);
  });

  test('a CompositeKey that was spread', () => {
    const error = refusal(() => tidy({ ...CompositeKey.from({ a: 1 }), page: 2 }));
    expect(error.message).toMatch(/\bwith\b/);
  });
});
