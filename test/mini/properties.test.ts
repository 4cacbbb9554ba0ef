import { runInNewContext } from 'node:vm';
import * as main from 'canonkey';
import * as mini from 'canonkey/mini';
import dayjs from 'dayjs';
import durations from 'dayjs/plugin/duration.js';
import fc from 'fast-check';
import * as Immutable from 'immutable';
import { DateTime, Duration } from 'luxon';
import moment from 'moment';
import { expect, test } from 'vitest';
import { reactive } from 'vue';
import { lookalikes, numbers, strings, values } from '../support/values.js';
import { judgeBy } from './rule.js';

dayjs.extend(durations);

const judge = judgeBy(main);
const WRITERS = ['canonicalize', 'encode', 'digest', 'queryKeyHash'];

test('every value of the format has the same forms, unless it holds a tagged value', () => {
  const check = (value) => {
    const isTagged = main.canonicalize(value).includes('{"$:tagged":[');
    const verdicts = WRITERS.map((name) => judge(name, value));
    verdicts.push(judge('decode', main.encode(value)));
    expect(verdicts).toEqual(Array(5).fill(isTagged ? 'only mini refuses' : 'same'));
  };
  fc.assert(fc.property(fc.oneof(values, lookalikes), check), { numRuns: 3000 });
});

test('a Map sorts by its keys, also where the text of one is the start of another', () => {
  const keys = fc.oneof(numbers, strings, fc.constantFrom(1, 10, 1.5, 1e21, 1e210, 1e-7, 1e-70));
  const check = (all) => judge('canonicalize', new Map(all)) === 'same';
  fc.assert(fc.property(fc.array(fc.tuple(keys, numbers)), check));
});

test('every code unit, alone and beside a surrogate, has the same forms', () => {
  const units = Array.from({ length: 0x10000 }, (_, code) => String.fromCharCode(code));
  const texts = units.flatMap((unit) => [unit, `\udbff${unit}`, `${unit}\udc00`]);
  expect(judge('encode', texts)).toBe('same');
  expect(mini.decode(main.encode(texts)).join() === texts.join()).toBe(true);
});

test('a digest is the same at every length, after a longer text has been in its memory', () => {
  for (let length = 1100; length >= 0; length--) {
    expect(judge('digest', 'é'.padEnd(length, 'xyz'))).toBe('same');
  }
});

const key = main.CompositeKey.from({ a: 1 });
const hidden = (object, name, value) => Object.defineProperty(object, name, { value });

/** Each makes a new value, so that a disguise can change it. */
const MAKERS = [
  ...[0, -0, '', '\ud83d', true, null, 1n, undefined, Number.NaN, -Infinity].map((x) => () => x),
  () => Symbol.for('s'),
  () => () => 1,
  () => ({ a: 1 }),
  () => [1],
  () => Array(2),
  () => new Date(1),
  () => new Date(Number.NaN),
  () => Uint8Array.of(1),
  () => Buffer.of(1, 2).subarray(1),
  () => new DataView(new ArrayBuffer(1)),
  () => new Set([[1, 2]]),
  () => new Map([[1, 2]]),
  () => new URL('https://example.com'),
  () => new URLSearchParams('a=1'),
  () => /a/,
  () => Object(1),
  () => Object('a'),
  () => Object(1n),
  () => new (class extends Array {})(),
  () => new (class extends Date {})(1),
  () => new (class extends Set {})([1]),
  () => new (class extends Map {})([[1, 2]]),
  () => new (class extends Uint8Array {})(1),
  () => main.CompositeKey.from({ a: 1 }),
  () => structuredClone(key),
  () => ({ ...key }),
  () => ({ ...structuredClone(key), a: 1 }),
  () => main.tagged('T', 1),
  () => new main.KeySet([[1, 2]]),
  () => new main.KeyMap([[1, 2]]),
  () => Immutable.Map([[1, 2]]),
  () => dayjs(1),
  () => dayjs(''),
  () => dayjs.duration(Number.NaN),
  () => moment(1),
  () => moment.invalid(),
  () => moment.duration(Number.NaN),
  () => DateTime.fromMillis(1),
  () => DateTime.fromISO(''),
  () => Duration.invalid('test'),
  ...runInNewContext(`[
    () => [1], () => ({ a: 1 }), () => new Date(1), () => new Date(NaN), () => new Set([1]),
    () => new Map([[1, 2]]), () => new Uint8Array(1), () => new (class A {})(),
  ]`),
];

const PROTOTYPES = [
  ...[
    null,
    Object.create(null),
    { __proto__: null, b: 1 },
    { b: 1 },
    class extends null {}.prototype,
  ],
  ...[Object, Array, Date, Set, Map, Uint8Array, main.CompositeKey].map((type) => type.prototype),
];

/** Ways to make an object look like another kind. */
const DISGUISES = [
  ...['text', null, undefined, { a: 1 }, '00:00:00.0001'].map(
    (json) => (x) => hidden(x, 'toJSON', () => json),
  ),
  ...['Object', 'Date', 'Set', 'Map', 'Other'].map(
    (name) => (x) => hidden(x, Symbol.toStringTag, name),
  ),
  ...PROTOTYPES.map((prototype) => (x) => Object.setPrototypeOf(x, prototype)),
  (x) => hidden(x, 'toJSON', 1),
  (x) => hidden(x, 'valueOf', () => Number.NaN),
  (x) => hidden(x, 'getTime', () => 5),
  (x) => hidden(x, 'toISOString', () => 'text'),
  (x) => hidden(x, Symbol.iterator, () => [[3, 4]].values()),
  (x) => Object.assign(x, { [Symbol.for('s')]: 1 }),
  (x) => Object.assign(x, { extra: 1 }),
  (x) => Object.create(x),
  (x) => new Proxy(x, {}),
  (x) => (typeof x === 'object' ? reactive(x) : x),
];

const HOLDERS = [
  (x) => [x],
  (x) => ({ a: x }),
  (x) => ({ '$:set': x }),
  (x) => ({ '$$:set': 1, b: x }),
  (x) => ({ ['__proto__']: x }),
  (x) => ({ 'canonkey.text': '{}', 'canonkey.mark': x }),
  (x) => ({ toJSON: () => x }),
  (x) => new Set([x, 1]),
  (x) => new Map([[x, 1]]),
  (x) => new Map([[1, x]]),
];

function disguised(value, disguise) {
  try {
    return Object(value) === value ? disguise(value) : value;
  } catch {
    // An earlier disguise has fixed the same property.
    return value;
  }
}

/** Judges a value with `canonicalize` and `queryKeyHash`, and counts the verdicts. */
function tally() {
  const counts = { same: 0, 'both refuse': 0, 'only mini refuses': 0 };
  const add = (value) => {
    for (const name of ['canonicalize', 'queryKeyHash']) counts[judge(name, value)]++;
  };
  return { add, fewest: () => Math.min(...Object.values(counts)) };
}

test('no odd value breaks the rule under one or two disguises', () => {
  const { add, fewest } = tally();
  const all = [(x) => x, ...DISGUISES];
  for (const make of MAKERS) {
    for (const first of all) {
      for (const second of all) add([first, second].reduce(disguised, make()));
    }
  }
  expect(fewest()).toBeGreaterThan(1000);
});

// The values are made inside the check, because fast-check's printer cannot show all of them.
test('nor does one inside other values', () => {
  const { add, fewest } = tally();
  const check = (make, disguises, holders) =>
    add(holders.reduce((inner, hold) => hold(inner), disguises.reduce(disguised, make())));
  const some = (all) => fc.array(fc.constantFrom(...all), { maxLength: 3 });
  fc.assert(fc.property(fc.constantFrom(...MAKERS), some(DISGUISES), some(HOLDERS), check), {
    numRuns: 5000,
  });
  expect(fewest()).toBeGreaterThan(500);
});
