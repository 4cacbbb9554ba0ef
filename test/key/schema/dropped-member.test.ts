// The rule for members that a schema drops, where transforms rebuild the value.
import { type } from 'arktype';
import { canonicalize, defineKey } from 'canonkey';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { z as z3 } from 'zod/v3';
import { inNode } from '../../support/child.js';
import { refusal } from '../../support/refusal.js';

class Row {
  constructor(fields) {
    Object.assign(this, fields);
  }
}

const zodLike = (lib) => ({
  item: lib.object({ id: lib.number(), note: lib.string().optional() }),
  strict: lib.strictObject({ id: lib.number() }),
  any: lib.any(),
  list: (schema) => lib.array(schema),
  record: (schema) => lib.record(lib.string(), schema),
  after: (schema, change) => schema.transform(change),
  before: (change, schema) => lib.preprocess(change, schema),
  key: (f) => lib.object({ f }),
});

const LIBRARIES = {
  zod: zodLike(z),
  'zod 3': zodLike(z3),
  valibot: {
    item: v.object({ id: v.number(), note: v.optional(v.string()) }),
    strict: v.strictObject({ id: v.number() }),
    any: v.any(),
    list: v.array,
    record: (schema) => v.record(v.string(), schema),
    after: (schema, change) => v.pipe(schema, v.transform(change)),
    before: (change, schema) => v.pipe(v.any(), v.transform(change), schema),
    key: (f) => v.object({ f }),
  },
  arktype: {
    item: type({ '+': 'delete', id: 'number', 'note?': 'string' }),
    strict: type({ '+': 'reject', id: 'number' }),
    any: type('unknown'),
    list: (schema) => schema.array(),
    record: (schema) => type({ '[string]': schema }),
    after: (schema, change) => schema.pipe(change),
    before: (change, schema) => type('object').pipe(change, schema),
    key: (f) => type({ f }),
  },
};

const rename = ({ id, ...rest }) => ({ key: id, ...rest });
const sort = (list) => [...list].sort((a, b) => a.id - b.id);
const withoutTwo = (list) => list.filter(({ id }) => id !== 2);

describe.each(Object.entries(LIBRARIES))('%s', (_, lib) => {
  const { item, list, after, before } = lib;
  const textBy = (schema, f) => defineKey(lib.key(schema)).from({ f }).canonical;
  const holders = [['objects', (fields) => fields]];
  // arktype keeps the class of an instance, which then has no key.
  if (lib !== LIBRARIES.arktype) holders.push(['instances', (fields) => new Row(fields)]);

  describe.each([
    ['wraps', (items) => ({ in: items })],
    ['sorts', sort],
    ['filters', withoutTwo],
    ['renames', (items) => items.map(rename)],
    ['nests', (items) => items.map((one) => [one])],
    ['makes a Set of', (items) => new Set(items)],
    ['indexes', (items) => Object.fromEntries(items.map((one) => [one.id, one]))],
  ])('a transform that %s the items', (_, change) => {
    const schema = after(list(item), change);

    test.each(holders)('keeps the declared members of %s, and no other passes', (_, make) => {
      const items = [{ id: 2, note: 'n' }, { id: 1 }];
      expect(textBy(schema, items.map(make))).toBe(canonicalize({ f: change(items) }));
      const stray = [items[0], { id: 1, tenant: 'a' }].map(make);
      expect(refusal(() => textBy(schema, stray))).toMatchObject({
        code: 'UNEXPECTED_FIELD',
        path: ['f', 1, 'tenant'],
      });
    });
  });

  test('a member is found in the values of a record that becomes a list', () => {
    const schema = after(lib.record(item), (all) => Object.values(all));
    expect(textBy(schema, { k: { id: 1 } })).toBe('{"f":[{"id":1}]}');
    const { path } = refusal(() => textBy(schema, { k: { id: 1, tenant: 'a' } }));
    expect(path).toEqual(['f', 'k', 'tenant']);
  });

  test('a spread before the schema does not count as reading', () => {
    const copied = before((fields) => ({ note: 'n', ...fields }), item);
    const { path } = refusal(() => textBy(list(copied), [{ id: 1, tenant: 'a' }]));
    expect(path).toEqual(['f', 0, 'tenant']);
    const renamed = list(after(copied, rename));
    expect(textBy(renamed, [{ id: 1 }])).toBe('{"f":[{"key":1,"note":"n"}]}');
    expect(refusal(() => textBy(renamed, [{ tenant: 'a', id: 1 }])).path).toEqual(path);
  });

  test('where nothing is rebuilt, a declared member must come out too', () => {
    const pick = after(item, ({ id }) => ({ id }));
    const noted = { id: 1, note: 'n' };
    expect(refusal(() => textBy(pick, noted)).path).toEqual(['f', 'note']);
    expect(refusal(() => textBy(list(pick), [noted])).path).toEqual(['f', 0, 'note']);
    expect(refusal(() => textBy(after(item, rename), noted)).path).toEqual(['f', 'id']);
  });

  test('a transform may choose among values that its schema does not look into', () => {
    const items = [{ id: 1 }, { id: 2, note: 'n' }];
    for (const change of [withoutTwo, ([first]) => first, (all) => ({ count: all.length })]) {
      expect(textBy(after(list(lib.any), change), items)).toBe(canonicalize({ f: change(items) }));
    }
  });

  test('what cannot be seen, a strict object rejects', () => {
    const toId = ({ id }) => id;
    const stray = { id: 1, tenant: 'a' };
    expect(textBy(after(item, toId), stray)).toBe('{"f":1}');
    expect(refusal(() => textBy(after(lib.strict, toId), stray)).code).toBe('INVALID_FIELD');
  });

  test.each(holders)('a schema runs at most three times over 300 renamed %s', (_, make) => {
    let calls = 0;
    const counted = after(item, (fields) => {
      calls++;
      return rename(fields);
    });
    const ids = Array.from({ length: 300 }, (_, id) => id);
    expect(
      textBy(
        list(counted),
        ids.map((id) => make({ id })),
      ),
    ).toBe(canonicalize({ f: ids.map((key) => ({ key })) }));
    expect(calls).toBeLessThanOrEqual(900);
  });
});

test('a class that a transform converts hides no member of another class', () => {
  class Money {
    cents = 5;
    cache = 'unused';
  }
  const price = z.instanceof(Money).transform(({ cents }) => ({ amount: cents }));
  const Line = defineKey(z.object({ line: z.object({ price }) }));
  const line = (more) => ({ line: new Row({ price: new Money(), ...more }) });
  expect(Line.from(line()).canonical).toBe('{"line":{"price":{"amount":5}}}');
  expect(refusal(() => Line.from(line({ tenant: 'a' }))).path).toEqual(['line', 'tenant']);
});

test.each([
  ['falls back to its own value', z.number().catch(0), 0],
  ['is coerced', z.coerce.boolean(), 'yes'],
  ['may be anything', z.unknown(), null],
])('a renamed member that %s counts', (_, id, value) => {
  const Kind = defineKey(z.object({ f: z.array(z.object({ id }).transform(rename)) }));
  expect(Kind.from({ f: [{ id: value }] }).get('f')).toEqual([{ key: id.parse(value) }]);
});

test('valibot runs twice over many shortened lists, and a cut tuple among them throws', () => {
  let calls = 0;
  const firstOnly = v.transform((all) => {
    calls++;
    return all.slice(0, 1);
  });
  const lists = Array.from({ length: 300 }, (_, n) => [n, n]);
  const Kind = defineKey(
    v.object({
      lists: v.array(v.pipe(v.array(v.number()), firstOnly)),
      one: v.tuple([v.number()]),
    }),
  );
  expect(Kind.from({ lists, one: [1] }).get('lists')).toEqual(lists.map(([n]) => [n]));
  expect(calls).toBe(600);
  expect(refusal(() => Kind.from({ lists, one: [1, 2] })).path).toEqual(['one', 1]);
});

test('a schema runs a fixed number of times, however many names it changes', () => {
  const upper = z.record(z.string(), z.number()).transform((all) => {
    return Object.fromEntries(Object.entries(all).map(([name, n]) => [name.toUpperCase(), n]));
  });
  const callsFor = (length) => {
    let calls = 0;
    const counted = z.preprocess((all) => {
      calls++;
      return all;
    }, upper);
    const wide = Object.fromEntries(Array.from({ length }, (_, n) => [`a${n}`, n]));
    const key = defineKey(z.object({ f: z.array(counted) })).from({ f: [wide] });
    expect(key.get('f')[0].A7).toBe(7);
    return calls;
  };
  // One run makes the key, one sees what is read, and then there is one for each of 32 names.
  expect([100, 1000].map(callsFor)).toEqual([34, 34]);
});

describe('behind a step that renames the members of items', () => {
  const toUpper = (item) =>
    Object.fromEntries(Object.entries(item).map(([name, value]) => [name.toUpperCase(), value]));
  const namesUpTo = (length) => Array.from({ length }, (_, n) => `m${n}`);
  const itemOf = (names) => Object.fromEntries(names.map((name) => [name, 1]));
  const kindOf = (names) => {
    const item = z.object(toUpper(Object.fromEntries(names.map((name) => [name, z.number()]))));
    return defineKey(z.object({ f: z.array(z.preprocess(toUpper, item)) }));
  };

  test.each([1, 4, 5, 31])('an undeclared member throws in any place among %i names', (count) => {
    const names = namesUpTo(count);
    const Kind = kindOf(names);
    expect(Kind.from({ f: [itemOf(names)] }).get('f')).toEqual([toUpper(itemOf(names))]);
    for (const stray of ['account', 'tenant']) {
      for (let at = 0; at <= count; at++) {
        const item = itemOf([...names.slice(0, at), stray, ...names.slice(at)]);
        expect(refusal(() => Kind.from({ f: [item] })).path).toEqual(['f', 0, stray]);
      }
    }
  });

  test('past the names that are tried, the answer still does not depend on their order', () => {
    const names = namesUpTo(40);
    const Kind = kindOf(names);
    for (const order of [(list) => list, (list) => list.reverse()]) {
      const keyWith = (stray) => Kind.from({ f: [itemOf(order([...names, stray]))] });
      expect(refusal(() => keyWith('account')).path).toEqual(['f', 0, 'account']);
      expect(keyWith('tenant').get('f')).toEqual([toUpper(itemOf(names))]);
    }
  });

  test.each([0, 11_999])('an undeclared member throws in item %i of 12,000', (index) => {
    const f = Array.from({ length: 12_000 }, () => ({ m0: 1 }));
    f[index].tenant = 'a';
    expect(refusal(() => kindOf(['m0']).encode({ f })).path).toEqual(['f', index, 'tenant']);
  });

  test('a name counts if it counts in any item, however far apart the items are', () => {
    const clamped = z.preprocess(toUpper, z.object({ N: z.number().max(1).catch(1) }));
    const Kind = defineKey(z.object({ f: z.array(clamped) }));
    const above = Array.from({ length: 6000 }, () => ({ n: 5 }));
    expect(Kind.from({ f: [...above, { n: 0 }] }).get('f')[6000]).toEqual({ N: 0 });
    expect(Kind.from({ f: [{ n: 0 }, ...above] }).get('f')[0]).toEqual({ N: 0 });
  });
});

test('300,000 items that each lose a member are refused in a heap of 256 MB', () => {
  const source = `
    import { defineKey } from 'canonkey';
    import { z } from 'zod';
    const item = z.object({ id: z.number(), qty: z.number().default(1) });
    const f = Array.from({ length: 300_000 }, (_, id) => ({ id, x: 1 }));
    try {
      defineKey(z.object({ f: z.array(item) })).encode({ f });
    } catch ({ code, path }) {
      print({ code, path });
    }`;
  expect(inNode(source, { flags: ['--max-old-space-size=256'] })).toEqual([
    { code: 'UNEXPECTED_FIELD', path: ['f', 0, 'x'] },
  ]);
});

test('a dropped member is not taken for the one that every object inherits', () => {
  const Kind = defineKey(z.object({ id: z.number() }));
  expect(refusal(() => Kind.from({ id: 1, valueOf: 2 })).path).toEqual(['valueOf']);
});

test('a cycle in what a transform leaves behind is walked once', () => {
  const node = { id: 1 };
  Object.assign(node, { left: node, right: node });
  const ids = z.array(z.any()).transform((all) => ({ ids: all.map(({ id }) => id) }));
  expect(defineKey(z.object({ f: ids })).from({ f: [node] }).canonical).toBe('{"f":{"ids":[1]}}');
});
