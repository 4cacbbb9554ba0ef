// The property tests of keyspaces, sort keys and ranges have optional fields among theirs.
import { CompositeKey } from 'canonkey';
import { field, identify, keyspace, scope, sortKey, template } from 'canonkey/template';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { convertParameters, entryOf, select } from '../../../src/template/internal.js';
import { refusal } from '../../support/refusal.js';
import { byBytes, optionalKinds, unless } from '../arbitraries.js';

const tag = field.optional(field.string());
const withoutAbsent = (row) =>
  Object.fromEntries(Object.entries(row).filter(([, value]) => value !== undefined));

describe.each(optionalKinds)('$name', (kind) => {
  const fields = { x: kind.field, y: kind.field };
  const row = fc.record({ x: kind.value, y: kind.value }, { noNullPrototype: true });

  test('sorts as absent, null and the values do', () => {
    const key = sortKey('%x%#%y%', { fields });
    fc.assert(
      fc.property(row, row, (a, b) => {
        const order = kind.direction * (kind.compare(a.x, b.x) || kind.compare(a.y, b.y));
        return byBytes(key(a), key(b)) === Math.sign(order);
      }),
    );
  });

  test('parses back before any literal, also one that a mark has', () => {
    const definers = kind.direction === 1 ? [template, sortKey] : [sortKey];
    const literal = fc.constantFrom('', ...'#:=01yzabnltu', 'absent', 'null');
    let parsed = 0;
    fc.assert(
      fc.property(fc.constantFrom(...definers), literal, row, (define, text, values) => {
        const key = unless(['INVALID_TEMPLATE'], () => define(`%x%${text}%y%${text}`, { fields }));
        const made = key && unless(['AMBIGUOUS_KEY'], () => key(values));
        if (made === undefined) return;
        parsed++;
        expect(key.parse(made)).toStrictEqual(withoutAbsent(values));
      }),
    );
    expect(parsed).toBeGreaterThan(50);
  });
});

describe.each([
  ['template', template],
  ['sortKey', sortKey],
])('%s', (_, define) => {
  const key = define('k#%shop%#%tag%#%n%', { fields: { tag, n: field.optional(field.int()) } });
  const bare = (extra) => define('k#%tag%', { fields: { tag }, extra });

  test('left out and undefined are one key, and the other parameters are still needed', () => {
    expect(key({ shop: 'a' })).toBe(key({ shop: 'a', tag: undefined, n: undefined }));
    expect(refusal(() => key({ tag: 'a' }))).toMatchObject({
      code: 'MISSING_FIELD',
      message: expect.stringContaining('The key needs: shop.'),
    });
    expect(refusal(() => key({ shop: 'a', n: '1' })).code).toBe('INVALID_FIELD');
    expect(refusal(() => key({ shop: 'a', tags: 'b' })).code).toBe('UNEXPECTED_FIELD');
  });

  test('the value of a getter is not absent', () => {
    class Query {
      shop = 'a';
      get tag() {
        return 'b';
      }
    }
    expect(key(new Query())).toBe(key({ shop: 'a', tag: 'b' }));
  });

  test('what every object inherits is absent', () => {
    const odd = define('%constructor%', { fields: { constructor: tag } });
    expect(odd({})).toBe(odd({ constructor: undefined }));
  });

  test.each([
    ['a promise', Promise.resolve({ tag: 'a' })],
    ['a Map', new Map([['tag', 'a']])],
    ['an array', [{ tag: 'a' }]],
    ['an empty array', []],
    ['a string', 'a'],
    ['a number', 7],
    ['null', null],
  ])('%s is not taken for parameters that are all absent', (_, given) => {
    for (const extra of ['refuse', 'ignore']) {
      expect(refusal(() => bare(extra)(given)).code).toBe('INVALID_ARGUMENT');
    }
  });

  test("a URLSearchParams is read by its entries with extra: 'ignore', and otherwise refused", () => {
    const query = new URLSearchParams('tag=a');
    expect(bare('ignore')(query)).toBe(bare('ignore')({ tag: 'a' }));
    expect(refusal(() => bare('refuse')(query)).code).toBe('INVALID_ARGUMENT');
  });

  test('a row or a CompositeKey may lack it', () => {
    const made = [{ id: 1 }, { id: 1, tag: null }, { id: 1, tag: 'a' }].map((row) => [
      bare('ignore')(row),
      bare('ignore')(CompositeKey.from(row)),
    ]);
    const wanted = [{}, { tag: null }, { tag: 'a' }].map(bare());
    expect(made).toEqual(wanted.map((each) => [each, each]));
  });

  test('in a prefix, left out is any and undefined is absent', () => {
    const keys = [undefined, null, '', 'a'].map((tag) => key({ shop: 's', tag }));
    const startingWith = (leading) => keys.filter((each) => each.startsWith(key.prefix(leading)));
    expect(startingWith({ shop: 's' })).toEqual(keys);
    expect(startingWith({ shop: 's', tag: undefined })).toEqual([keys[0]]);
    expect(startingWith({ shop: 's', tag: null })).toEqual([keys[1]]);
    expect(refusal(() => key.prefix({ shop: undefined })).code).toBe('MISSING_FIELD');
  });

  test('a schema sees only values, so that one that coerces cannot merge keys', () => {
    const coerced = define('%x%', { fields: { x: field.optional(z.coerce.string()) } });
    const values = [{}, { x: null }, { x: 'undefined' }, { x: 'null' }];
    expect(values.map(coerced).map(coerced.parse)).toStrictEqual(values);
  });
});

test('a schema inside keeps the rule of its kind of key', () => {
  const fields = { x: field.optional(z.number()) };
  expect(template('%x%', { fields })({ x: 10 })).toBe('10');
  expect(refusal(() => sortKey('%x%', { fields })({ x: 10 })).code).toBe('INVALID_FIELD');
});

test('making a field optional changes no key of a template', () => {
  const [before, after] = [field.string(), tag].map((x) => template('k:%x%.', { fields: { x } }));
  fc.assert(fc.property(fc.string({ unit: 'binary' }), (x) => before({ x }) === after({ x })));
});

test('bounds follow the order, so that gt: null leaves only the values', () => {
  for (const direct of [(x) => x, field.desc]) {
    const key = sortKey('%n%', { fields: { n: direct(field.optional(field.int())) } });
    const within = (bounds) => {
      const { gte, lt } = key.range({}, bounds);
      return [undefined, null, 1, 9].filter((n) => gte <= key({ n }) && key({ n }) < lt);
    };
    expect(within({ lt: 5 })).toEqual([undefined, null, 1]);
    expect(within({ gt: null, lt: 5 })).toEqual([1]);
    expect(within({ lte: null })).toEqual([undefined, null]);
    expect(within({ lte: undefined })).toEqual([undefined, null, 1, 9]);
  }
});

test('a shortened key that is cut at any place in a mark is still found', () => {
  for (const inner of [field.string(), field.padded(1), field.padded(3)]) {
    for (let maxBytes = 40; maxBytes < 52; maxBytes++) {
      const fields = { x: field.optional(inner) };
      const key = template('k%x%s%y%', { fields, maxBytes, overflow: 'digest' });
      for (const x of [undefined, null]) {
        const text = key({ x, y: 'y'.repeat(60) });
        expect(select(key).test(text)).toBe('inside');
        expect(select(key, { x }).test(text)).not.toBe('outside');
      }
    }
  }
});

test('a scope hands its optional parameter to its entries', () => {
  const keys = keyspace({ list: scope('list:%tag%', { page: '%n%' }, { fields: { tag } }) });
  expect(keys.list.page({ n: 1 })).toBe('list:%absent:1');
  expect(keys.list.page.pattern({ tag: undefined })).toBe('list:%absent:*');
  expect(keys.list.page.pattern({ n: 1 })).toBe('list:*:1');
  expect(identify(keys, 'list:%absent:1').parameters).toStrictEqual({ n: '1' });
});

test('absent and null are carried only to an entry that can hold them', () => {
  const entry = (x) => entryOf(template('%x%', { fields: { x } }));
  const [from, to] = [entry(tag), entry(field.optional(field.int()))];
  for (const some of [{}, { x: undefined }, { x: null }]) {
    expect(convertParameters(from, to, some)).toStrictEqual(some);
  }
  expect(convertParameters(from, to, { x: '7' })).toEqual({ x: 7 });
  for (const x of [undefined, null]) {
    expect(convertParameters(from, entry(field.token()), { x })).toBeUndefined();
  }
});

test('field.optional throws at once for what is no field', () => {
  for (const inner of [undefined, field.int, 'string']) {
    expect(refusal(() => field.optional(inner)).code).toBe('INVALID_ARGUMENT');
  }
});
