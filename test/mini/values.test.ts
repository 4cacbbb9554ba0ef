// The rule allows a refusal of any value. These are the values that must not be refused, and what
// a refusal looks like.
import { runInNewContext } from 'node:vm';
import { Temporal } from '@js-temporal/polyfill';
import * as main from 'canonkey';
import * as mini from 'canonkey/mini';
import dayjs from 'dayjs';
import Decimal from 'decimal.js';
import { DateTime } from 'luxon';
import { observable } from 'mobx';
import moment from 'moment';
import { proxy } from 'valtio/vanilla';
import { describe, expect, test } from 'vitest';
import { reactive } from 'vue';
import { inNode } from '../support/child.js';
import { judgeBy, outcomeOf } from './rule.js';

const judge = judgeBy(main);
const errorOf = (run, input) => outcomeOf(run, input).error;
const DATA = '({ a: [1n], at: new Date(5), s: new Set([{}]), m: new Map([[1, 2]]) })';
const data = () => new Function(`return ${DATA}`)();

test.each([
  ['the values of another realm', runInNewContext(`[${DATA}, new Uint8Array(2)]`)],
  ['an object with no prototype', { __proto__: null, a: 1 }],
  ["a query-string parser's object", { __proto__: Object.create(null), a: 1 }],
  ['a member named by a symbol that is not enumerable', Object.defineProperty({}, Symbol(), {})],
  ['a part of a Buffer', Buffer.of(1, 2, 3).subarray(1)],
  ['subclasses', [Array, Date, Set, Map, Uint8Array].map((type) => new (class extends type {})())],
  ['a URL', new URL('https://example.com/a b')],
  ['the dates of libraries', [dayjs(), moment(), DateTime.now(), Temporal.Now.instant()]],
  ['a Decimal', new Decimal('19.90')],
  ['the state of Vue and Valtio', [reactive(data()), proxy(data())]],
  ["MobX's object, Set and Map", observable({ ...data(), a: 1 })],
  ['a shared reference', Array(2).fill(data())],
])('it takes %s', (_, value) => {
  for (const name of ['canonicalize', 'encode', 'digest', 'queryKeyHash']) {
    expect(judge(name, { value })).toBe('same');
  }
});

test.each([
  ['a CompositeKey', main.CompositeKey.from({ a: 1n }), (key) => key.toObject()],
  ['a KeySet', new main.KeySet([{ a: 2 }, { a: 1 }]), (keySet) => new Set(keySet)],
  ["MobX's array", observable([1]), (array) => [...array]],
])('%s is refused, and the copy that the manual names has its key', (_, value, copy) => {
  expect(judge('encode', value)).toBe('only mini refuses');
  expect(mini.encode(copy(value))).toBe(main.encode(value));
});

test('a toJSON that a program adds to the built-in types changes nothing', () => {
  const [[ours, theirs]] = inNode(`
    const entries = [await import('canonkey/mini'), await import('canonkey')];
    for (const type of [BigInt, Set, Map, Uint8Array, String, Boolean, Date]) {
      type.prototype.toJSON = () => 'text';
    }
    print(entries.map(({ canonicalize }) => canonicalize([${DATA}, new Uint8Array(1), '"', true])));`);
  expect(ours).toBe(theirs);
});

test('the clone of a key is refused, also where a boxed number has a toJSON', () => {
  const clone = structuredClone(main.CompositeKey.from({ a: 1 }));
  clone['canonkey.mark'].toJSON = () => 'text';
  expect(judge('canonicalize', clone)).toBe('only mini refuses');
});

describe('queryKeyHash', () => {
  test.each([
    ['undefined', () => undefined],
    ['a hole', () => Array(1)],
    ['NaN', () => Number.NaN],
    ['an infinity', () => -Infinity],
    ['an invalid Date', () => new Date('')],
    ['one of another realm', () => runInNewContext("new Date('')")],
    ['one of Day.js', () => dayjs('')],
    ['one of Moment', () => moment.invalid()],
    ['one of Luxon', () => DateTime.fromISO('')],
  ])('gives the text of the old recipe for %s, in every place', (_, make) => {
    const places = [make(), [make()], { a: make() }, { '$:a': 1, b: make() }];
    places.push(new Set([make(), make(), 1]), new Map([[make(), 1]]), new Map([[1, make()]]));
    expect(places.map((key) => judge('queryKeyHash', key))).toEqual(Array(7).fill('same'));
  });
});

test('each function reads only its first argument, so it can be passed to map', () => {
  for (const run of [mini.canonicalize, mini.encode, mini.digest, mini.queryKeyHash]) {
    expect([1, 2].map(run)).toEqual([run(1), run(2)]);
  }
  expect(['MQ', 'Mg'].map(mini.decode)).toEqual([1, 2]);
});

describe('an error', () => {
  test.each([
    ['at the top', Number.NaN],
    ['in an object and an array', { a: [0, () => 1] }],
    ['at a hole', { a: Array(1) }],
    ['in a Set with a repeat', new Set([[], [], undefined])],
    ['under a string in a Map', new Map([['k', [Number.NaN]]])],
    ['after an entry that is left out', new Map().set(1, undefined).set(2, new Date(''))],
    ['at the second of two equal keys', { m: new Map().set([], 1).set([], 2) }],
    ['at a member named by a symbol', { a: { [Symbol('s')]: 1 } }],
    ['at a Proxy', { a: new Proxy(new Set(), {}) }],
  ])('%s has the name, code and path of the main entry', (_, value) => {
    const { name, code, path } = errorOf(main.encode, value);
    const error = errorOf(mini.encode, value);
    expect(error).toBeInstanceOf(mini.KeyError);
    expect(error).toMatchObject({ name, code, path });
    expect(error.message).toBe(`${code}: canonkey gives the full advice.`);
  });

  test('leads to advice or to a key when the call is made with the main entry', () => {
    expect(errorOf(mini.encode, { a: /a/ }).message).toContain('canonkey gives the full advice');
    expect(errorOf(main.encode, { a: /a/ }).message).toContain('normalizer()');
    const key = main.CompositeKey.from({ a: 1 });
    expect(errorOf(mini.encode, { key }).path).toEqual(['key']);
    expect(main.encode({ key })).toBe(mini.encode({ key: key.toObject() }));
  });

  test("of the value's own code becomes the cause, and the next key is right", () => {
    const cause = new RangeError('mine');
    const toJSON = () => {
      throw cause;
    };
    const error = errorOf(mini.encode, { a: [{ toJSON }] });
    expect(error).toMatchObject({ code: 'UNSUPPORTED_VALUE', path: ['a', 0], cause });
    expect(mini.canonicalize({ toJSON: () => mini.encode({}) })).toBe('"e30"');
  });
});

describe('decode', () => {
  const token = main.encode({ k: '???>>>~~' });
  const tokenOf = (text) => Buffer.from(text).toString('base64url');

  test.each([
    ['padding', `${token}==`],
    ['the +/ alphabet', token.replaceAll('-', '+').replaceAll('_', '/')],
    ['white space', ` ${token}`],
    ['a token that is cut short', token.slice(0, -1)],
    ['a control character', tokenOf('"\x01A"')],
    ['a tagged value', main.encode(main.tagged('T', 1))],
    ['a tag with a length in place of its bytes', tokenOf('{"$:bytes":{"length":1e9}}')],
    ['a missing parameter', null],
    ['undefined', undefined],
    ['an array that holds a token', [token]],
    ['a boxed token', Object(token)],
  ])('refuses %s', (_, input) => {
    expect(errorOf(mini.decode, input)).toMatchObject({ code: 'INVALID_TOKEN', path: undefined });
  });

  test('gives __proto__ as data, also where Object.prototype is frozen', () => {
    const text = '{"__proto__":{"$$:a":1},"toString":2}';
    const [decoded] = inNode(`
      import { decode } from 'canonkey/mini';
      Object.freeze(Object.prototype);
      print(JSON.stringify(decode('${tokenOf(text)}')));`);
    expect(decoded).toBe(text.replace('$$', '$'));
  });
});
