// The writer and `equals` test the commonest kinds inline. These tests hold both to `classify`.
import { runInNewContext } from 'node:vm';
import { CompositeKey, canonicalize, equals, KeyMap, KeySet, tagged } from 'canonkey';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { classify } from '../../src/canonical/classify.js';
import { callToJson, fieldsOfKey } from '../../src/canonical/stand-ins.js';
import { childMapperOf } from '../../src/canonical/tags/index.js';
import { obviousText } from '../support/oracle.js';

const key = CompositeKey.from({ a: 1 });
const withToJson = (object, json) => Object.assign(object, { toJSON: () => json });
const withPrototype = (object, prototype) => Object.setPrototypeOf(object, prototype);

const leaves = fc.constantFrom(
  ...[
    0,
    -0,
    1,
    '',
    '1',
    true,
    null,
    1n,
    undefined,
    Number.NaN,
    -Infinity,
    Symbol.for('s'),
    () => 1,
  ],
  ...[new Date(1), new Date(Number.NaN), Uint8Array.of(1), Buffer.of(1), Int8Array.of(1), /a/],
  ...[key, structuredClone(key), { ...key }, { ...structuredClone(key), a: 1 }, new Proxy(key, {})],
  ...runInNewContext('[[1], { a: 1 }, new Date(1), new Set([1]), new (class A {})()]'),
);

/** Ways to hold a value: each kind, and the objects that look like one kind but are another. */
const holders = fc.constantFrom(
  (x) => [x],
  (x) => ({ a: x }),
  (x) => ({ a: x, toJSON: 1 }),
  (x) => ({ __proto__: null, a: x }),
  (x) => ({ 'canonkey.text': x }),
  (x) => new Set([x]),
  (x) => new Map([['a', x]]),
  (x) => new KeyMap([['a', x]]),
  (x) => withToJson(new KeySet([1]), x),
  (x) => tagged('T', x),
  (x) => new Proxy([x], {}),
  (x) => new Proxy({ a: x }, {}),
  (x) => withPrototype([x], Object.prototype),
  (x) => withPrototype([x], null),
  (x) => withPrototype({ a: x }, Array.prototype),
  (x) => withPrototype({ a: x }, { b: 1 }),
  (x) => withPrototype(Object.assign(new Date(1), { a: x }), Object.prototype),
  (x) => withToJson({ a: 1 }, x),
  (x) => withToJson([1], x),
  (x) => withToJson(new Set([1]), x),
  (x) => withToJson(new Date(1), x),
  (x) => withToJson(Object.create({}), x),
  (x) => withToJson(() => 1, x),
);

const oddValues = fc
  .tuple(leaves, fc.array(holders, { maxLength: 3 }))
  .map(([leaf, all]) => ({ value: all.reduce((inner, hold) => hold(inner), leaf) }));

/** The plain value that `value` stands for, found by `classify` alone. It throws if there is none. */
function plain(value) {
  const kind = classify(value);
  if (kind === undefined) throw new Error('no kind');
  if (kind === 'scalar') return value;
  if (kind === 'key') return fieldsOfKey(value);
  if (kind === 'toJSON') return plain(callToJson(value));
  if (kind === 'array') return Array.from(value, plain);
  if (kind !== 'record') return childMapperOf(kind)?.(value, plain) ?? structuredClone(value);
  const members = Reflect.ownKeys(value).filter((name) => value[name] !== undefined);
  return Object.fromEntries(members.map((name) => [plain(name), plain(value[name])]));
}

function orUndefined(action) {
  try {
    return action();
  } catch {
    return undefined;
  }
}

const textByKind = (value) => orUndefined(() => obviousText(plain(value)));

// The values are kept from fast-check's printer, which cannot show all of them.
test('the writer takes each value as the kind that classify gives it', () => {
  const seen = { accepted: 0, rejected: 0 };
  const check = ({ value }) => {
    const expected = textByKind(value);
    seen[expected === undefined ? 'rejected' : 'accepted']++;
    if (expected !== undefined) expect(canonicalize(value)).toBe(expected);
    else expect(() => canonicalize(value)).toThrow(expect.objectContaining({ name: 'KeyError' }));
  };
  fc.assert(fc.property(oddValues, check), { numRuns: 5000 });
  expect(Math.min(seen.accepted, seen.rejected)).toBeGreaterThan(1000);
});

test('equals agrees with those texts, and is never true of a value that has none', () => {
  let same = 0;
  const check = (all) => {
    const texts = all.map(({ value }) => textByKind(value));
    for (const [i, { value: a }] of all.entries()) {
      for (const [j, { value: b }] of all.entries()) {
        const answer = orUndefined(() => equals(a, b));
        if (texts[i] === undefined || texts[j] === undefined) expect(answer).not.toBe(true);
        else expect(answer).toBe(texts[i] === texts[j]);
        if (answer && a !== b) same++;
      }
    }
  };
  fc.assert(fc.property(fc.array(oddValues, { minLength: 20, maxLength: 20 }), check), {
    numRuns: 100,
  });
  expect(same).toBeGreaterThan(100);
});

test('equals follows as many toJSON calls as the writer does', () => {
  const chain = (length) => Array.from({ length }).reduce((inner) => withToJson({}, inner), 1);
  expect([canonicalize(chain(8)), equals(chain(8), 1)]).toEqual(['1', true]);
  for (const run of [canonicalize, (x) => equals(x, 1)]) {
    expect(() => run(chain(9))).toThrow(expect.objectContaining({ code: 'TOO_DEEP' }));
  }
});
