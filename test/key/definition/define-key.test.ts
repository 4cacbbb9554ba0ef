import { type } from 'arktype';
import { CompositeKey, defineKey, digest, digestInt64, encode, sha256, uuid } from 'canonkey';
import fc from 'fast-check';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { refusal } from '../../support/refusal.js';
import { randoms, records, reordered } from '../../support/values.js';

const forms = { encode, digest, digestInt64, sha256, uuid };
const fields = { seasonId: '45045054', matchId: '66724565' };

describe.each([
  ['names', ['seasonId', 'matchId']],
  ['zod', z.object({ seasonId: z.string(), matchId: z.string() })],
  ['valibot', v.object({ seasonId: v.string(), matchId: v.string() })],
  ['arktype', type({ '+': 'delete', seasonId: 'string', matchId: 'string' })],
])('a key defined by %s', (_, definition) => {
  const Match = defineKey(definition);

  test('has the forms of the plain key', () => {
    for (const given of [fields, CompositeKey.from(fields), { x: undefined, ...fields }]) {
      expect(Match.from(given)).toStrictEqual(CompositeKey.from(fields));
      for (const [name, form] of Object.entries(forms))
        expect(Match[name](given)).toBe(form(fields));
    }
    expect(Match.decode(`${encode(fields)}=`).toObject()).toEqual(fields);
    expect(refusal(() => Match.decode(`${encode(fields)}=`, { strict: true })).code).toBe(
      'INVALID_TOKEN',
    );
  });

  test.each([
    [{ seasonId: '1' }, 'MISSING_FIELD', 'matchId'],
    [{ ...fields, matchId: undefined }, 'MISSING_FIELD', 'matchId'],
    [{ ...fields, extra: 1 }, 'UNEXPECTED_FIELD', 'extra'],
  ])('throws for %j, also in a token', (wrong, code, name) => {
    const methods = Object.keys(forms).map((form) => Match[form]);
    for (const run of [Match.from, ...methods, (x) => Match.decode(encode(x))]) {
      expect(refusal(() => run(wrong))).toMatchObject({ code, path: [name] });
    }
  });

  test('rejects what is not an object of fields', () => {
    expect(refusal(() => Match.encode({ ...fields, [Symbol('s')]: 1 })).code).toBe(
      'UNSUPPORTED_VALUE',
    );
    expect(refusal(() => Match.encode(['a', 'b'])).code).toBe('INVALID_ARGUMENT');
    expect(refusal(() => Match.decode(encode([1]))).code).toBe('INVALID_TOKEN');
  });
});

test('any names, in any order, give the plain token', () => {
  fc.assert(
    fc.property(records, randoms, (record, random) => {
      const Kind = defineKey(Object.keys(record).filter((name) => record[name] !== undefined));
      return [0, 1, 2].every(() => Kind.encode(reordered(record, random)) === encode(record));
    }),
  );
});

test('a name that every object inherits is still missing', () => {
  for (const name of ['__proto__', 'constructor']) {
    expect(refusal(() => defineKey([name]).encode({})).code).toBe('MISSING_FIELD');
  }
});

test('a wrong value throws with its path', () => {
  expect(refusal(() => defineKey(['a']).digest({ a: [Number.NaN] })).path).toEqual(['a', 0]);
  const Typed = defineKey(v.object({ a: v.array(v.string()) }));
  expect(refusal(() => Typed.from({ a: [1] }))).toMatchObject({
    code: 'INVALID_FIELD',
    path: ['a', 0],
  });
});

test('a member that a schema would drop throws at any depth', () => {
  const Search = defineKey(z.object({ filters: z.array(z.object({ by: z.string() })) }));
  const error = refusal(() => Search.encode({ filters: [{ by: 'a', tenant: 2 }] }));
  expect(error).toMatchObject({ code: 'UNEXPECTED_FIELD', path: ['filters', 0, 'tenant'] });
});

test("a key holds the schema's output, and a token must hold one too", () => {
  const User = defineKey(z.object({ mail: z.string().toLowerCase(), page: z.number().default(1) }));
  expect(User.decode(User.encode({ mail: 'A@B' })).toObject()).toEqual({ mail: 'a@b', page: 1 });
  expect(refusal(() => User.decode(encode({ mail: 'a@b' }))).code).toBe('MISSING_FIELD');
  const changed = refusal(() => User.decode(encode({ mail: 'A@B', page: 1 })));
  expect(changed).toMatchObject({ code: 'INVALID_FIELD', path: ['mail'] });
});

test('a definition that cannot work throws', () => {
  expect(refusal(() => defineKey(['a', 'a'])).code).toBe('DUPLICATE_NAME');
  for (const wrong of ['a', { a: 1 }, [1], null]) {
    expect(refusal(() => defineKey(wrong)).code).toBe('INVALID_ARGUMENT');
  }
  const Slow = defineKey(z.object({ a: z.string().refine(async () => true) }));
  expect(refusal(() => Slow.encode({ a: 'x' })).message).toMatch(/asynchronous/);
});
