// Values from the libraries that programs use, and the platform's own types behind a Proxy.
import { runInNewContext } from 'node:vm';
import { Temporal } from '@js-temporal/polyfill';
import {
  CompositeKey,
  canonicalize,
  decode,
  digest,
  encode,
  equals,
  KeyMap,
  KeySet,
  normalizer,
} from 'canonkey';
import dayjs from 'dayjs';
import durations from 'dayjs/plugin/duration.js';
import Decimal from 'decimal.js';
import { enableMapSet, produce } from 'immer';
import * as Immutable from 'immutable';
import { DateTime, Duration } from 'luxon';
import { observable } from 'mobx';
import moment from 'moment';
import { proxy, snapshot } from 'valtio/vanilla';
import { proxyMap, proxySet } from 'valtio/vanilla/utils';
import { describe, expect, test } from 'vitest';
import { reactive, readonly } from 'vue';
import { refusal } from '../support/refusal.js';

dayjs.extend(durations);

function expectRejected(value, message) {
  for (const run of [encode, digest, CompositeKey.from, (x) => equals(x, x)]) {
    const error = refusal(() => run({ a: [value] }));
    expect(error).toMatchObject({ code: 'UNSUPPORTED_VALUE', path: ['a', 0] });
    expect(error.message).toMatch(message);
  }
}

function expectSameKey(value, plain) {
  expect(canonicalize({ value })).toBe(canonicalize({ value: plain }));
  expect([equals(value, plain), equals([plain], [value])]).toEqual([true, true]);
}

describe('dates and durations', () => {
  test.each([
    ['a Luxon DateTime', DateTime.fromISO('2026-02-30')],
    ['a Luxon Duration', Duration.invalid('test')],
    ['a Day.js date', dayjs('never')],
    ['a Day.js duration', dayjs.duration(dayjs('never').diff(0))],
    ['a Moment', moment.invalid()],
    ['a Moment duration', moment.duration(Number.NaN)],
  ])('%s that is invalid throws', (_, value) => {
    expectRejected(value, /an invalid date or duration/);
    expect(refusal(() => equals(value, null)).code).toBe('UNSUPPORTED_VALUE');
  });

  const ISO = '1970-01-01T00:00:00.000Z';
  test.each([
    ['a Luxon DateTime', DateTime.fromMillis(0, { zone: 'utc' }), ISO],
    ['a Day.js date', dayjs(0), ISO],
    ['a Day.js duration of zero', dayjs.duration(0), 'P0D'],
    ['a Moment', moment(0), ISO],
    ['a Moment duration', moment.duration(1000), 'PT1S'],
    ['a Temporal date, whose valueOf throws', Temporal.PlainDate.from('2026-03-20'), '2026-03-20'],
    ['a Decimal that is NaN', new Decimal(Number.NaN), 'NaN'],
    ['an empty option', { toJSON: () => null }, null],
    ['one with no prototype', { __proto__: null, toJSON: () => null }, null],
    ['a form that is not valid', { isValid: false, toJSON: () => 'draft' }, 'draft'],
  ])('%s stands for its toJSON', (_, value, plain) => expectSameKey(value, plain));
});

class Dictionary {
  #entries;
  constructor(entries, toJSON = () => Object.fromEntries(entries)) {
    this.#entries = entries;
    this.toJSON = toJSON;
  }
  [Symbol.iterator]() {
    return this.#entries.values();
  }
}

describe('a collection with a toJSON', () => {
  test.each([
    ['an object as key', Immutable.Map([[{ id: 1 }, 5]])],
    ['a List as key', Immutable.Map([[Immutable.List([1]), 5]])],
    [
      'a number as key',
      Immutable.Map([
        ['a', 1],
        [1, 5],
      ]),
    ],
    ['null as key', Immutable.OrderedMap([[null, 5]])],
    [
      'the key "constructor"',
      Immutable.Map([
        ['a', 1],
        ['constructor', 5],
      ]),
    ],
    ['the key "__proto__"', Immutable.Map([['__proto__', 5]])],
    ['a lazy sequence', Immutable.Seq.Keyed([[{ id: 1 }, 5]])],
    ['a class of its own', new Dictionary([[{ id: 1 }, 5]])],
  ])('throws with %s, and the fix works', (_, collection) => {
    expectRejected(collection, /loses its keys\. Pass new Map\(value\)/);
    expect(decode(encode(new Map(collection))).size).toBe([...collection].length);
  });

  test.each([[{ id: 1 }], ['constructor']])('a symbol does not hide the loss of %j', (key) => {
    const tidy = normalizer();
    const withSymbol = Immutable.OrderedMap([[Symbol.for('in'), 1]]);
    expect(encode(tidy(withSymbol))).toBe(encode(tidy({ [Symbol.for('in')]: 1 })));
    expect(refusal(() => tidy(withSymbol.set(key, 5))).message).toMatch(/loses its keys/);
  });

  test('throws if a repeated key loses a value, and the fix works', () => {
    const namesByRole = Immutable.Seq({ ann: 'admin', bob: 'admin' }).flip();
    expectRejected(namesByRole, /\[\.\.\.value\] if a key repeats/);
    expect(canonicalize([...namesByRole])).toBe('[["admin","ann"],["admin","bob"]]');
    const gathered = { admin: ['ann', 'bob'] };
    expectSameKey(new Dictionary([...namesByRole], () => gathered), gathered);
  });

  test('throws inside another', () => {
    const outer = Immutable.Map({ a: Immutable.List([Immutable.Map([[1, 2]])]) });
    expect(refusal(() => encode(outer)).path).toEqual(['a', 0]);
  });

  const pairs = [
    [{ id: 1 }, 5],
    ['constructor', 6],
  ];
  const bare = [[Object.create(null), 5]];
  test.each([
    [
      'string keys',
      Immutable.fromJS({ b: [1], toString: { 1: 2 } }),
      { b: [1], toString: { 1: 2 } },
    ],
    ['no keys', Immutable.Map(), {}],
    ['a Record', Immutable.Record({ a: 1 })(), { a: 1 }],
    ['a List of pairs', Immutable.List([[1, 2]]), [[1, 2]]],
    ['a list of its entries', new Dictionary(pairs, () => ({ pairs })), { pairs }],
    [
      'only an inherited name',
      new Dictionary([pairs[1]], () => ({ all: [pairs[1]] })),
      { all: [pairs[1]] },
    ],
    ['a key that has no text', new Dictionary(bare, () => ({ bare })), { bare }],
  ])('keeps its key with %s', (_, value, plain) => expectSameKey(value, plain));

  test('is not used up if it is an iterator', () => {
    const cursor = Object.assign([['a', 1]].values(), { toJSON: () => ({ at: 0 }) });
    encode(cursor);
    expect([...cursor]).toEqual([['a', 1]]);
  });
});

describe('reactive and branded collections', () => {
  const data = (n) => ({
    list: [n],
    set: new Set([n]),
    map: new Map([['k', { n }]]),
    at: new Date(n),
  });
  const byValtio = (n) => proxy({ ...data(n), set: proxySet([n]), map: proxyMap([['k', { n }]]) });

  test.each([
    ['valtio', byValtio],
    ['a snapshot of valtio', (n) => snapshot(byValtio(n))],
    ['MobX', (n) => observable(data(n))],
    ['Vue', (n) => reactive(data(n))],
    ["Vue's readonly", (n) => readonly(data(n))],
    [
      'KeySet and KeyMap',
      (n) => ({ ...data(n), set: new KeySet([n]), map: new KeyMap([['k', { n }]]) }),
    ],
  ])('those of %s have the keys of the plain ones', (_, make) => {
    expectSameKey(make(1), data(1));
    for (const name of Object.keys(data(1))) {
      expectSameKey(make(1)[name], data(1)[name]);
      expect(equals(make(1)[name], data(2)[name])).toBe(false);
      expect(equals(make(1)[name], make(2)[name])).toBe(false);
    }
  });

  test('a draft of Immer has the key of its content', () => {
    enableMapSet();
    expect.assertions(2);
    produce(data(1), (draft) => expectSameKey(draft, data(1)));
  });

  test('a KeyMap is written with its keys by value', () => {
    const map = new KeyMap([[CompositeKey.from({ b: 1, a: 2 }), new KeySet([{ id: 1 }])]]);
    expect(canonicalize(map)).toBe('{"$:map":[[{"a":2,"b":1},{"$:set":[{"id":1}]}]]}');
    map.set('self', map);
    expect(refusal(() => encode(map)).code).toBe('CIRCULAR_REFERENCE');
  });

  test('a subclass of KeySet with a toJSON keeps the key that it has', () => {
    class Tags extends KeySet {
      toJSON() {
        return [...this];
      }
    }
    expectSameKey(new Tags(['a']), ['a']);
  });

  test('a subclass of Date is compared by its real time', () => {
    class Rounded extends Date {
      getTime() {
        return 0;
      }
    }
    expect([equals(new Rounded(1), new Rounded(2)), equals(new Rounded(1), new Date(1))]).toEqual([
      false,
      true,
    ]);
  });
});

describe('a built-in type behind a Proxy', () => {
  test.each([
    ['Date', new Date(0)],
    ['Date of another realm', runInNewContext('new Date(0)')],
    ['Set', new Set([1])],
    ['Map', new Map([[1, 2]])],
    ['Buffer', Buffer.of(1)],
    ['URL', new URL('https://example.com')],
  ])('a %s throws a KeyError, as does an object that only inherits from one', (_, value) => {
    expectRejected(new Proxy(value, {}), /a Proxy or imitation of/);
    expectRejected(Object.create(value), /a Proxy or imitation of/);
  });

  test('a Uint8Array throws a KeyError', () => {
    expectRejected(new Proxy(Uint8Array.of(1), {}), /Uint8Array/);
  });

  test("a TypeError of the user's own toJSON passes through", () => {
    const toJSON = () => null.length;
    expect(() => encode({ toJSON })).toThrow(TypeError);
  });
});
