import base64url from 'base64url';
import { CompositeKey, canonicalize, decode, digest, encode, equals, KeyError } from 'canonkey';
import fc from 'fast-check';
import stringify from 'fast-json-stable-stringify';
import { expect, test } from 'vitest';
import xxhash from 'xxhash-wasm';
import { obviousText } from '../support/oracle.js';
import {
  jsonValues,
  lookalikes,
  numbers,
  randoms,
  records,
  reordered,
  sameValue,
  strings,
  values,
} from '../support/values.js';

const holds = (arbitraries, check, numRuns) =>
  fc.assert(fc.property(...arbitraries, check), numRuns && { numRuns });

test('for JSON values, the bytes are those of the reference pipeline', async () => {
  const { h64ToString } = await xxhash();
  holds([jsonValues], (value) => {
    expect(canonicalize(value)).toBe(stringify(value));
    expect(encode(value)).toBe(base64url(stringify(value)));
    expect(digest(value)).toBe(h64ToString(stringify(value)));
  });
});

test('the fast path agrees with the obvious one, as a shape goes from new to known', () => {
  holds([values], (value) => {
    for (let i = 0; i < 20; i++) expect(canonicalize(value)).toBe(obviousText(value));
  });
});

test('strings and numbers are written as JSON.stringify writes them', () => {
  holds([fc.oneof(strings, numbers)], (x) => canonicalize(x) === JSON.stringify(x), 20_000);
  for (let code = 0; code <= 0xffff; code++) {
    const short = String.fromCharCode(code);
    for (const text of [short, short.padStart(65 + (code & 3), 'x')]) {
      if (canonicalize(text) !== JSON.stringify(text)) expect.fail(`code unit ${code}`);
    }
  }
});

test('a token decodes to the value that made it', () => {
  holds([values], (value) => sameValue(decode(encode(value), { strict: true }), value));
});

test('a key comes back from its token, its text and its fields', () => {
  holds([records], (fields) => {
    const key = CompositeKey.from(fields);
    expect(CompositeKey.decode(key.encode()).canonical).toBe(key.canonical);
    expect(CompositeKey.parse(key.canonical).canonical).toBe(key.canonical);
    expect(CompositeKey.fromEntries(key).canonical).toBe(key.canonical);
    expect([key.encode(), key.digest()]).toEqual([encode(fields), digest(fields)]);
    expect([encode(key), encode([key])]).toEqual([encode(fields), encode([fields])]);
    expect(equals(key, fields)).toBe(true);
  });
});

test('the order of members changes nothing', () => {
  holds([values, randoms], (value, random) => {
    const other = reordered(value, random);
    return encode(other) === encode(value) && equals(value, other);
  });
});

test('two values share a text exactly when they are the same key, and equals agrees', () => {
  let same = 0;
  const agree = (a, b) => {
    const wanted = sameValue(a, b);
    if (wanted) same++;
    return (canonicalize(a) === canonicalize(b)) === wanted && equals(a, b) === wanted;
  };
  holds([fc.array(lookalikes, { minLength: 20, maxLength: 20 })], (all) =>
    all.every((a, i) => all.slice(i + 1).every((b) => agree(a, b) && agree(b, a))),
  );
  expect(same).toBeGreaterThan(100);
  holds([values, values], agree);
});

test('a mutated token is rejected, or is the token of what it decodes to', () => {
  const insert = fc.string({ unit: fc.constantFrom(...'AQgwe9-_+/= .é\u0141'), maxLength: 2 });
  const check = (value, place, cut, inserted) => {
    const token = encode(value);
    const at = place % (token.length + 1);
    const mutated = token.slice(0, at) + inserted + token.slice(at + cut);
    try {
      return encode(decode(mutated, { strict: true })) === mutated;
    } catch (error) {
      return error instanceof KeyError;
    }
  };
  holds([values, fc.nat(), fc.nat(2), insert], check, 3000);
});
