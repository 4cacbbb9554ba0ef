import { canonicalize, decode, encode, normalizer, tagged } from 'canonkey';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { lookalikes, randoms, reordered, values } from '../support/values.js';

const tidy = normalizer();

// A sample is a value with an identity: a text that is built beside the value, with no use of the
// package, and that is equal for two samples exactly when they should be one key.
const sample = (value, ...identity) => ({ value, identity: JSON.stringify(identity) });
const identities = (samples) => samples.map(({ identity }) => identity);
const valuesOf = (samples) => samples.map(({ value }) => value);

const BINARY = [Int8Array, Uint8Array, Uint8ClampedArray, Int16Array, Uint16Array, Int32Array];
const MORE_BINARY = [Uint32Array, Float32Array, Float64Array, BigInt64Array, BigUint64Array];
const buffers = [[], [0, 0], [1, 0], [0, 1], [2 ** 31 - 1, 0]].map(
  (words) => Uint32Array.from(words).buffer,
);

const leaves = [
  ...[null, undefined, 0, 0n, Number.NaN, 1 / 0, -1 / 0, '', 'a', 'NaN', 'Infinity', '/a/'].map(
    (value) => sample(value, typeof value, String(value)),
  ),
  ...['', 'a', 'NaN'].map((key) => sample(Symbol.for(key), 'symbol', key)),
  ...[/a/, /a/g, /ag/, /a\/g/, /(?:)/].map((value) => sample(value, 'RegExp', String(value))),
  ...buffers.flatMap((buffer) => [
    sample(buffer, 'ArrayBuffer', [...new Uint8Array(buffer)]),
    ...[DataView, ...BINARY, ...MORE_BINARY].map((Class) =>
      sample(new Class(buffer), Class.name, [...new Uint8Array(buffer)]),
    ),
  ]),
];

const pairLists = fc
  .tuple(
    fc.constantFrom(URLSearchParams, FormData, Headers),
    fc.array(fc.tuple(fc.constantFrom('a', 'b', '__proto__'), fc.constantFrom('a', 'b')), {
      maxLength: 3,
    }),
  )
  .map(([Class, pairs]) => {
    const list = new Class();
    for (const pair of pairs) list.append(...pair);
    return sample(
      list,
      Class.name,
      pairs.toSorted(([a], [b]) => a.localeCompare(b)),
    );
  });

const names = fc.constantFrom('a', '0', '$:tagged', '__proto__', Symbol.for('a'), Symbol.for('0'));
const types = fc.constantFrom('RegExp', 'Symbol', 'Number', 'undefined', 'Object', '$$:Symbol');
const few = { maxLength: 2 };
const present = (pairs) => pairs.filter(([, { value }]) => value !== undefined);

const { samples } = fc.letrec((tie) => ({
  samples: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(...leaves.slice(0, 20)),
    fc.constantFrom(...leaves),
    pairLists,
    fc.array(tie('samples'), few).map((all) => sample(valuesOf(all), 'array', identities(all))),
    fc
      .array(tie('samples'), few)
      .map((all) => sample(new Set(valuesOf(all)), 'Set', [...new Set(identities(all))].sort())),
    fc
      .tuple(types, tie('samples'))
      .map(([type, inner]) => sample(tagged(type, inner.value), 'tagged', type, inner.identity)),
    fc
      .uniqueArray(fc.tuple(names, tie('samples')), { ...few, selector: ([name]) => name })
      .map((pairs) =>
        sample(
          Object.fromEntries(pairs.map(([name, { value }]) => [name, value])),
          'object',
          present(pairs)
            .map(([name, { identity }]) => String(name) + identity)
            .sort(),
        ),
      ),
    fc
      .uniqueArray(fc.tuple(tie('samples'), tie('samples')), {
        ...few,
        selector: ([key]) => key.identity,
      })
      .map((pairs) =>
        sample(new Map(pairs.map(valuesOf)), 'Map', present(pairs).map(identities).sort()),
      ),
  ),
}));

test('two values get one key exactly when they are the same', () => {
  // Every sample is compared with all earlier ones, which makes millions of pairs.
  const textByIdentity = new Map();
  const identityByText = new Map();
  const check = ({ value, identity }) => {
    const text = canonicalize(tidy(value));
    expect(textByIdentity.get(identity) ?? text).toBe(text);
    expect(identityByText.get(text) ?? identity).toBe(identity);
    textByIdentity.set(identity, text);
    identityByText.set(text, identity);
  };
  leaves.forEach(check);
  fc.assert(
    fc.property(fc.array(samples, { minLength: 10, maxLength: 10 }), (all) => all.forEach(check)),
  );
  expect(identityByText.size).toBeGreaterThan(leaves.length);
});

test('no plain data and no tagged value of a user imitates what a normalizer adds', () => {
  const imitations = [
    (text) => JSON.parse(text),
    (text) => text,
    (text) => JSON.parse(text, (_, json) => json?.['$:tagged'] ?? json),
    (text) =>
      JSON.parse(text, (_, json) => {
        const { 0: type, 1: value } = json?.['$:tagged'] ?? [];
        return typeof type === 'string' ? tagged(type.replace(/^\$:/, ''), value) : json;
      }),
  ];
  fc.assert(
    fc.property(samples, ({ value }) => {
      const text = canonicalize(tidy(value));
      fc.pre(text.includes('{"$:tagged":["$:'));
      for (const imitate of imitations) expect(canonicalize(tidy(imitate(text)))).not.toBe(text);
    }),
  );
});

test('with no options, every accepted value keeps its key', () => {
  fc.assert(
    fc.property(fc.oneof(values, lookalikes), types, (value, type) => {
      const both = [value, tagged(type, value)];
      expect(canonicalize(tidy(both))).toBe(canonicalize(both));
    }),
  );
});

test('decoding and normalizing again change nothing', () => {
  const withOptions = normalizer({ omit: ['*.a', '0.0'], unordered: ['b'], ordered: ['0', 'b.*'] });
  fc.assert(
    fc.property(samples, fc.constantFrom(tidy, withOptions), ({ value }, normalize) => {
      const result = normalize({ 0: value, b: value });
      const token = encode(result);
      expect(encode(decode(token))).toBe(token);
      expect(encode(normalize(result))).toBe(token);
      expect(encode(normalize(decode(token)))).toBe(token);
    }),
  );
});

test('an unordered array is its elements with their repeats', () => {
  const sort = normalizer({ unordered: [[]] });
  fc.assert(
    fc.property(fc.array(lookalikes, { maxLength: 6 }), randoms, (items, random) => {
      const shuffled = reordered(items, random).sort(() => (random() % 3) - 1);
      expect(canonicalize(sort(shuffled))).toBe(`[${items.map(canonicalize).sort()}]`);
    }),
  );
});

test('a float array is its numbers, whatever the bits of a NaN or the sign of a zero', () => {
  const bits = fc.oneof(
    fc.bigInt(0n, 2n ** 64n - 1n),
    fc.bigInt(0n, 2n ** 52n).map((low) => ~low),
    fc.constant(2n ** 63n),
  );
  fc.assert(
    fc.property(fc.array(bits), fc.constantFrom(Float32Array, Float64Array), (words, Class) => {
      const floats = new Class(BigUint64Array.from(words).buffer);
      const numbers = Array.from(floats, (number) => Number(String(number)));
      expect(encode(tidy(floats))).toBe(encode(tidy(Class.from(numbers))));
      const bytes = Buffer.from(tidy(floats).value);
      const read = (i) =>
        Class === Float32Array ? bytes.readFloatLE(4 * i) : bytes.readDoubleLE(8 * i);
      expect(numbers.map((_, i) => read(i))).toEqual(numbers);
    }),
  );
});
