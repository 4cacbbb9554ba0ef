import { type } from 'arktype';
import { CompositeKey, canonicalize, defineKey, KeyMap, KeySet, tagged } from 'canonkey';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import * as mini from 'zod/mini';
import { z as z3 } from 'zod/v3';
import { refusal } from '../../support/refusal.js';

class Member {
  constructor(fields) {
    Object.assign(this, fields);
  }
}

/** The canonical text that `schema` gives the one field `f`. */
const textBy = (lib, schema, f) => defineKey(lib.object({ f: schema })).from({ f }).canonical;

describe.each([
  ['zod', z],
  ['zod 3', z3],
  ['zod mini', mini],
  ['valibot', v],
])('%s', (_, lib) => {
  const item = lib.object({ id: lib.number() });

  describe.each([
    ['a Set', lib.set(item), (x) => new Set([{ id: 0 }, x]), [1]],
    ["a Map's value", lib.map(lib.string(), item), (x) => new Map([['k', x]]), ['k']],
    ["a Map's key", lib.map(item, lib.number()), (x) => new Map([[x, 1]]), [0]],
    [
      'a Set in a Map',
      lib.map(lib.number(), lib.set(item)),
      (x) => new Map([[7, new Set([x])]]),
      [0, 0],
    ],
    ['an instance', item, (x) => new Member(x), []],
    ['an instance in a Set', lib.set(item), (x) => new Set([new Member(x)]), [0]],
    ['an object in an instance', lib.object({ item }), (x) => new Member({ item: x }), ['item']],
    ['an object with a toJSON', item, (x) => ({ ...x, toJSON: () => x }), []],
  ])('inside %s', (_, schema, wrap, steps) => {
    test('a member that would be dropped throws', () => {
      expect(refusal(() => textBy(lib, schema, wrap({ id: 1, tenant: 'a' })))).toMatchObject({
        code: 'UNEXPECTED_FIELD',
        path: ['f', ...steps, 'tenant'],
      });
    });

    test('declared members keep their key, and its token is read', () => {
      const Kind = defineKey(lib.object({ f: schema }));
      const key = Kind.from({ f: wrap({ id: 1, tenant: undefined }) });
      expect(key.canonical).toContain('{"id":1}');
      expect(Kind.decode(key.encode())).toStrictEqual(key);
    });

    test('a wrong value is INVALID_FIELD', () => {
      expect(refusal(() => textBy(lib, schema, wrap({ id: 'one' }))).code).toBe('INVALID_FIELD');
    });
  });

  test('a wrong scalar in a Map is INVALID_FIELD, and a missing member is still missing', () => {
    const codeOf = (schema, f) => refusal(() => textBy(lib, schema, f)).code;
    expect(codeOf(lib.map(lib.string(), lib.number()), new Map([['k', 'x']]))).toBe(
      'INVALID_FIELD',
    );
    expect(codeOf(lib.map(lib.string(), lib.number()), new Map([[1, 1]]))).toBe('INVALID_FIELD');
    const byIndex = new Map([[0, { id: 'one' }]]);
    expect(codeOf(lib.map(lib.number(), item), byIndex)).toBe('INVALID_FIELD');
    expect(codeOf(item, new Member({}))).toBe('MISSING_FIELD');
  });
});

test.each([
  ['a CompositeKey', CompositeKey.from({ tenant: 'a' }), 'tenant'],
  ['a KeyMap', new KeyMap([['tenant', 'a']]), 'tenant'],
  ['a KeySet', new KeySet(['a']), 0],
  ['a tagged value', tagged('T', 1), 'type'],
])('a schema of optional members does not turn %s into {}', (_, value, step) => {
  const schema = v.object({ id: v.optional(v.number()) });
  expect(refusal(() => textBy(v, schema, value))).toMatchObject({
    code: 'UNEXPECTED_FIELD',
    path: ['f', step],
  });
});

test('a default does not hide a dropped member', () => {
  const schema = z.object({ id: z.number(), page: z.number().default(1) });
  for (const [outer, f] of [
    [schema, new Member({ id: 7, tenant: 'a' })],
    [z.set(schema), new Set([{ id: 7, tenant: 'a' }])],
    [z.set(schema), new Set([{ id: 7, tenant: 1 }])],
    [schema.partial({ id: true }), new Member({ tenant: 'a' })],
    [z.set(schema.transform(({ id }) => ({ key: id }))), new Set([{ id: 7, tenant: 'a' }])],
  ]) {
    expect(refusal(() => textBy(z, outer, f)).code).toBe('UNEXPECTED_FIELD');
  }
});

test('a member is found where a transform changes the container', () => {
  const item = z.object({ id: z.number() });
  const extra = { id: 1, tenant: 'a' };
  for (const [schema, f] of [
    [z.set(item).transform((set) => [...set]), new Set([extra])],
    [z.array(item).transform((items) => new Set(items)), [extra]],
    [z.map(z.string(), item).transform((map) => Object.fromEntries(map)), new Map([['k', extra]])],
    [z.record(z.string(), item).transform((all) => new Map(Object.entries(all))), { k: extra }],
    [z.set(z.union([z.string().toLowerCase(), item])), new Set(['a', 'A', extra])],
  ]) {
    expect(refusal(() => textBy(z, schema, f)).path.at(-1)).toBe('tenant');
  }
});

test("valibot's tuple drops an item, which throws", () => {
  expect(refusal(() => textBy(v, v.tuple([v.number()]), [1, 'a']))).toMatchObject({
    code: 'UNEXPECTED_FIELD',
    path: ['f', 1],
  });
  const tidy = v.pipe(
    v.array(v.string()),
    v.transform((all) => [...new Set(all)].filter(Boolean)),
  );
  expect(textBy(v, tidy, ['a', 'a', ''])).toBe('{"f":["a"]}');
});

test.each([
  ['a repeat', ['a', 'a']],
  ['null', ['a', null]],
  ['an item after one that it changes', [' a', 'b']],
])("valibot's tuple throws where it would drop %s", (_, items) => {
  const schema = v.tuple([v.pipe(v.string(), v.trim())]);
  expect(refusal(() => textBy(v, schema, items)).path).toEqual(['f', 1]);
});

test('a member of a Set may count under another name, and a dropped one beside it throws', () => {
  const joined = z
    .object({ a: z.number(), b: z.number() })
    .transform(({ a, b }) => ({ a: [a, b] }));
  const renamed = z.object({ on: z.boolean().default(false) }).transform(({ on }) => ({ is: on }));
  for (const [schema, member, expected] of [
    [joined, { a: 1, b: 2 }, { a: [1, 2] }],
    [renamed, { on: false }, { is: false }],
  ]) {
    const textFor = (item) => textBy(z, z.set(schema), new Set([item]));
    expect(textFor(member)).toBe(canonicalize({ f: new Set([expected]) }));
    expect(refusal(() => textFor({ ...member, tenant: 'a' })).path).toEqual(['f', 0, 'tenant']);
  }
});

test('a transform that loses nothing keeps its key', () => {
  class Account {
    _id = 7;
    greet = () => 'hello';
    get id() {
      return this._id;
    }
  }
  const money = new Member({ cents: 5, currency: 'EUR' });
  const from = (change) => z.instanceof(Member).transform(change);
  const reversed = z.set(z.looseObject({})).transform((set) => new Set([...set].reverse()));
  for (const [schema, f, expected] of [
    [
      from((m) => ({ amount: m.cents, currency: m.currency })),
      money,
      { amount: 5, currency: 'EUR' },
    ],
    [from((m) => ({ text: `${m.cents} ${m.currency}` })), money, { text: '5 EUR' }],
    [from((m) => [m.cents, m.currency]), money, [5, 'EUR']],
    [
      from((m) => ({ euros: m.cents / 100, currency: m.currency })),
      money,
      { euros: 0.05, currency: 'EUR' },
    ],
    [
      z.set(z.object({ a: z.number() }).transform(({ a }) => ({ b: a + 1 }))),
      new Set([{ a: 1 }]),
      new Set([{ b: 2 }]),
    ],
    [z.object({ id: z.number() }), new Account(), { id: 7 }],
    [reversed, new Set([{ a: 1, b: 2 }, { a: 3 }]), new Set([{ a: 1, b: 2 }, { a: 3 }])],
    [
      z.map(z.number(), z.string()).transform((map) => Object.fromEntries(map)),
      new Map([
        [1, 'a'],
        [2, 'b'],
      ]),
      { 1: 'a', 2: 'b' },
    ],
    [z.set(z.string().toLowerCase()), new Set(['a', 'A']), new Set(['a'])],
  ]) {
    expect(textBy(z, schema, f)).toBe(canonicalize({ f: expected }));
  }
});

describe('a transform that throws', () => {
  const cause = new RangeError('no such currency');
  const fail = () => {
    throw cause;
  };

  test.each([
    ['zod', z.object({ a: z.string().transform(fail) })],
    ['a zod refinement', z.object({ a: z.string().refine(fail) })],
    ['zod 3', z3.object({ a: z3.string().transform(fail) })],
    ['zod mini', mini.object({ a: mini.transform(fail) })],
    ['valibot', v.object({ a: v.pipe(v.string(), v.transform(fail)) })],
    ['arktype', type({ a: type('string').pipe(fail) })],
  ])('in %s is INVALID_FIELD, with its message and cause', (_, schema) => {
    const error = refusal(() => defineKey(schema).encode({ a: 'x' }));
    expect(error.code).toBe('INVALID_FIELD');
    expect(error.message).toBe('The schema threw an error: no such currency');
    expect(error.cause).toBe(cause);
  });

  test.each([
    ['zod', z.object({ a: z.string().transform(async (a) => a) })],
    ['zod 3', z3.object({ a: z3.string().transform(async (a) => a) })],
    ['a zod 3 refinement', z3.object({ a: z3.string().refine(async () => true) })],
    ['valibot', v.objectAsync({ a: v.string() })],
  ])('is told from an asynchronous schema of %s', (_, schema) => {
    const error = refusal(() => defineKey(schema).encode({ a: 'x' }));
    expect([error.code, error.message]).toEqual([
      'INVALID_ARGUMENT',
      expect.stringMatching(/asynchronous/),
    ]);
  });
});
