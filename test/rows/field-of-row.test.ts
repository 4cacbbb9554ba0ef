import { runInNewContext } from 'node:vm';
import { canonicalize, dedupe, defineKey, groupBy, KeyMap, KeySet } from 'canonkey';
import { field, sortKey, template } from 'canonkey/template';
import * as Immutable from 'immutable';
import { describe, expect, test } from 'vitest';
import { refusal } from '../support/refusal.js';

const IGNORE = { extra: 'ignore' };
const optional = { type: 'string', optional: true };
const Search = defineKey({ q: optional, size: optional }, IGNORE);
const fields = { q: field.optional(field.string()), size: field.optional(field.string()) };

const listOf = (Type) => (query) => {
  const list = new Type();
  for (const [name, value] of new URLSearchParams(query)) list.append(name, value);
  return list;
};

/** As in Next.js, which makes the methods that change a list throw. */
class ReadonlyParams extends URLSearchParams {
  sort() {
    throw new Error('This list cannot be changed.');
  }
}

const WAYS = {
  types: Search.encode,
  columns: defineKey(
    { a: { ...optional, column: 'q' }, b: { ...optional, column: 'size' } },
    IGNORE,
  ).encode,
  names: defineKey(['q', 'size'], IGNORE).encode,
  groupBy: (row) => canonicalize([...groupBy([row], ['q', 'size']).keys()]),
  'KeySet.by': (row) => canonicalize(KeySet.by(Search).add(row)),
  template: template('%q%:%size%', { fields, ...IGNORE }),
  sortKey: sortKey('%q%:%size%', { fields, ...IGNORE }),
};

describe.each([URLSearchParams, ReadonlyParams, FormData, Headers])('%o', (Type) => {
  const list = listOf(Type);

  test.each(Object.entries(WAYS))('%s reads its entries', (_, keyOf) => {
    expect(keyOf(list('other=1&size=50&q=tea&other=2'))).toBe(keyOf({ q: 'tea', size: '50' }));
  });

  test('dedupe tells its entries apart', () => {
    const rows = ['q=tea&size=50', 'q=tea&size=10', 'size=50&q=tea'].map(list);
    for (const by of [Search, ['q', 'size']]) expect(dedupe(rows, by)).toHaveLength(2);
  });

  test('no member of its own is taken for a field', () => {
    const names = [Object.getPrototypeOf(list('')), URLSearchParams.prototype].flatMap(
      Object.getOwnPropertyNames,
    );
    for (const name of names) {
      const { from } = defineKey({ [name]: optional }, IGNORE);
      expect([from(list('a=1')).size, from(list(`${name}=7`)).get(name)], name).toEqual([0, '7']);
    }
  });
});

test.each([URLSearchParams, FormData])('a field that %o has twice throws', (Type) => {
  const twice = listOf(Type)('q=a&size=1&q=b');
  for (const keyOf of [WAYS.types, WAYS.names, WAYS.template, WAYS.sortKey]) {
    expect(refusal(() => keyOf(twice))).toMatchObject({ code: 'DUPLICATE_NAME', path: ['q'] });
  }
  for (const by of [Search, ['q']])
    expect(refusal(() => dedupe([twice], by)).path).toEqual([0, 'q']);
});

test('the name of a header has no letter case, and that of a parameter has', () => {
  const { from } = defineKey({ 'X-Tenant': optional }, IGNORE);
  expect(from(new Headers({ 'x-tenant': 'a' })).size).toBe(1);
  expect(from(new URLSearchParams('x-tenant=a')).size).toBe(0);
});

test('a getter that a subclass adds is read in place of the entry', () => {
  class Query extends URLSearchParams {
    get q() {
      return this.getAll('q').join('+');
    }
  }
  expect(Search.from(new Query('q=a&q=b&size=5')).toObject()).toEqual({ q: 'a+b', size: '5' });
});

describe('a container that hides the fields', () => {
  const OnlyQ = defineKey({ q: optional }, IGNORE);
  const row = { q: 'tea' };

  test.each([
    ['a promise', Promise.resolve(row)],
    ['a Map', new Map(Object.entries(row))],
    ['a Map of another realm', runInNewContext("new Map([['q', 'tea']])")],
    ['a KeyMap', new KeyMap(Object.entries(row))],
    ['a Map of Immutable.js', Immutable.Map(row)],
    ['an array', [row]],
    ['an empty array', []],
    ['a Set', new Set([row])],
    ['an iterator', [row].values()],
  ])('%s throws', (_, given) => {
    for (const run of [OnlyQ.uuid, (one) => dedupe([one], OnlyQ), (one) => groupBy([one], OnlyQ)]) {
      expect(refusal(() => run(given))).toMatchObject({
        code: 'INVALID_ARGUMENT',
        message: expect.stringContaining('Object.fromEntries'),
      });
    }
  });

  test("a Map's size does not stand in for its entries", () => {
    const map = new Map([['q', 'tea']]);
    const Sized = defineKey({ q: optional, size: 'int' }, IGNORE);
    const sized = template('%q%:%size%', { fields: { q: fields.q }, ...IGNORE });
    for (const keyOf of [Sized.uuid, sized])
      expect(refusal(() => keyOf(map)).code).toBe('INVALID_ARGUMENT');
    expect(Search.uuid(Object.fromEntries(map))).toBe(Search.uuid(row));
  });

  test('the properties of an array or a collection are still fields', () => {
    expect(dedupe([[1, 'a'], [1, 'b'], [2]], ['0'])).toHaveLength(2);
    expect([...groupBy([new Set([1]), new Map([['size', 9]])], ['size']).keys()]).toEqual([
      { size: 1 },
    ]);
    expect(defineKey({ 0: optional, 1: optional }, IGNORE).from(['a']).size).toBe(1);
  });

  test('a row that only lacks its optional fields has the empty key', () => {
    class Basket {
      *[Symbol.iterator]() {}
    }
    const rows = [{}, new Basket(), Immutable.Record({ q: undefined })(), OnlyQ.from({})];
    expect(rows.map((one) => OnlyQ.from(one).canonical)).toEqual(rows.map(() => '{}'));
  });
});
