import { createHash } from 'node:crypto';
import { CompositeKey, canonicalize, parse, sha256, uuid } from 'canonkey';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { refusal } from '../support/refusal.js';
import { records, values } from '../support/values.js';

test('sha256 hashes the canonical text of any value, and both agree with the methods', () => {
  const check = (value, fields) => {
    expect(sha256(value)).toBe(createHash('sha256').update(canonicalize(value)).digest('hex'));
    const key = CompositeKey.from(fields);
    expect([sha256(fields), uuid(fields), uuid(key)]).toEqual([
      key.sha256(),
      key.uuid(),
      key.uuid(),
    ]);
  };
  fc.assert(fc.property(values, records, check));
});

test('sha256 and uuid hash exactly the text, at every length and while the buffer grows', () => {
  const lengths = Array.from({ length: 1200 }, (_, length) => length);
  for (const length of [...lengths, 200_000, ...lengths.toReversed()]) {
    const value = String(length % 10).repeat(length);
    const bytes = createHash('sha256').update(`"${value}"`).digest();
    expect(sha256(value)).toBe(bytes.toString('hex'));
    bytes[6] = (bytes[6] & 0x0f) | 0x80;
    bytes[8] = (bytes[8] & 0x3f) | 0x80;
    const groups = /(.{8})(.{4})(.{4})(.{4})(.{12})/.exec(bytes.toString('hex'));
    expect(uuid(value)).toBe(groups.slice(1).join('-'));
  }
});

describe('parse', () => {
  test('reads the canonical text of any value', () => {
    const check = (value) =>
      canonicalize(parse(` ${canonicalize(value)}\n`)) === canonicalize(value);
    fc.assert(fc.property(values, check));
  });

  test('without tags, reads every name as data', () => {
    for (const text of ['{"$:foo":1}', '[{"$:bigint":"5"}]', '{"$$:date":{"\\u0024:set":[]}}']) {
      expect(parse(text, { tags: false })).toStrictEqual(JSON.parse(text));
    }
    expect(parse('[{"$:bigint":"5"}]', { tags: undefined })).toEqual([5n]);
    expect(refusal(() => parse('{"$:foo":1}')).code).toBe('INVALID_TAG');
  });

  test.each([
    ['a repeated name', '[{"a":1,"a":1}]', 'DUPLICATE_NAME'],
    ['a rounded integer', '9007199254740993', 'UNSAFE_INTEGER'],
    ['text after the value', '1 2', 'INVALID_JSON'],
    ['129 levels', `${'['.repeat(129)}${']'.repeat(129)}`, 'TOO_DEEP'],
    ['a text whose escapes pass 16 MiB', `"${'\ud800'.repeat(2.8e6)}"`, 'TOO_LARGE'],
  ])('throws on %s, with tags and without', (_, text, code) => {
    for (const tags of [true, false]) expect(refusal(() => parse(text, { tags })).code).toBe(code);
  });

  test('throws on arguments that it does not take', () => {
    for (const args of [[Buffer.from('1')], [], ['1', { tag: false }], ['1', { tags: 0 }]]) {
      expect(refusal(() => parse(...args)).code).toBe('INVALID_ARGUMENT');
    }
  });
});
