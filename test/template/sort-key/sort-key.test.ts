import { compareSortKeys, field, sortKey } from 'canonkey/template';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { refusal } from '../../support/refusal.js';
import { byBytes, mutated, orderedKinds, sortableText } from '../arbitraries.js';

const of = (x) => sortKey('k#%x%', { fields: { x } });
const sortedBy = (key, values) =>
  values
    .map((x) => key({ x }))
    .sort(byBytes)
    .map((text) => key.parse(text).x);

describe.each(orderedKinds)('$name', (kind) => {
  const cases = fc.constantFrom(...orderedKinds).chain((next) => {
    const rows = fc
      .array(kind.value, { minLength: 2, maxLength: 4 })
      .chain((few) => fc.array(fc.record({ x: fc.constantFrom(...few), y: next.value })));
    const key = sortKey('%x%#%y%', { fields: { x: kind.field, y: next.field } });
    return fc.tuple(fc.constant({ key, next }), rows);
  });

  test('keys sort as their values do, field by field, and parse back', () => {
    fc.assert(
      fc.property(cases, ([{ key, next }, rows]) => {
        const inOrder = rows.toSorted(
          (a, b) =>
            kind.direction * kind.compare(a.x, b.x) || next.direction * next.compare(a.y, b.y),
        );
        expect(rows.map(key).sort(byBytes).map(key.parse)).toEqual(inOrder);
      }),
    );
  });

  test('parse accepts only what building writes', () => {
    const key = sortKey('%x%#%y%', { fields: { x: kind.field, y: kind.field } });
    const texts = fc.record({ x: kind.value, y: kind.value }).map(key).chain(mutated);
    let accepted = 0;
    fc.assert(
      fc.property(texts, (text) => {
        const values = key.parse(text);
        if (values === undefined) return;
        accepted++;
        expect(key(values)).toBe(text);
      }),
      { numRuns: 1000 },
    );
    expect(accepted).toBeGreaterThan(10);
  });
});

test('numbers sort as numbers, and one wider than its padding is rejected', () => {
  expect(sortedBy(of(field.number()), [9, 10, -2, 0.5])).toEqual([-2, 0.5, 9, 10]);
  expect(sortedBy(of(field.int()), [9, 10, -2, -10])).toEqual([-10, -2, 9, 10]);
  expect(refusal(() => of(field.padded(2))({ x: 100 })).code).toBe('INVALID_FIELD');
});

test('both zeros are one key', () => {
  for (const key of [of(field.number()), of(field.int())]) {
    expect(key({ x: -0 })).toBe(key({ x: 0 }));
  }
});

test('the longest bigints keep their order', () => {
  const key = sortKey('%x%', { fields: { x: field.bigint() }, maxBytes: 20_000 });
  const values = [1n - 10n ** 10_000n, -(10n ** 999n), 10n ** 998n, 10n ** 10_000n - 1n];
  expect(sortedBy(key, values.toReversed())).toEqual(values);
});

test('strings sort by code point, which is not the order of <', () => {
  const key = of(field.string());
  const [bmp, emoji] = [key({ x: '\uFFFF' }), key({ x: '😀' })];
  expect(emoji < bmp).toBe(true);
  expect([byBytes(bmp, emoji), compareSortKeys(bmp, emoji)]).toEqual([-1, -1]);
});

test('compareSortKeys is the order of UTF-8 bytes', () => {
  fc.assert(
    fc.property(sortableText, sortableText, (a, b) => compareSortKeys(a, b) === byBytes(a, b)),
    { numRuns: 3000 },
  );
  expect(refusal(() => compareSortKeys('a', 1)).code).toBe('INVALID_ARGUMENT');
});

test('a number with no declared field is rejected, with the field to use', () => {
  const error = refusal(() => sortKey('k#%x%')({ x: 9 }));
  expect(error).toMatchObject({ code: 'INVALID_FIELD', path: ['x'] });
  expect(error.message).toContain('field.int()');
  expect(refusal(() => of(z.number())({ x: 9 })).message).toContain('field.int()');
});

test('a lone surrogate is rejected, and does not parse', () => {
  for (const key of [of(field.string()), of(field.desc(field.string()))]) {
    expect(refusal(() => key({ x: 'a\uD83D' })).code).toBe('INVALID_FIELD');
  }
  const ascending = of(field.string());
  expect(ascending.parse('k#\uD83D') ?? ascending.parse('k#%uD83D')).toBeUndefined();
  expect(of(field.desc(field.string())).parse('k#125f42~')).toBeUndefined();
});

test('a key over maxBytes, 1,024 by default, is rejected', () => {
  const key = sortKey`k#${'x'}`;
  expect(Buffer.byteLength(key({ x: 'é'.repeat(511) }))).toBe(1024);
  expect(refusal(() => key({ x: `${'é'.repeat(511)}a` })).code).toBe('KEY_TOO_LONG');
  expect(key.parse(`k#${'a'.repeat(1023)}`)).toBeUndefined();
  expect(refusal(() => sortKey('%x%', { maxBytes: 2 })({ x: '#' })).code).toBe('KEY_TOO_LONG');
});

describe('a template that cannot keep the order of a field', () => {
  const key = sortKey`organisationId${'organisationId'}#investigationId${'investigationId'}#another#${'another'}#yeaBoi${'yeaBoi'}asdasd${'check'}`;
  const three = { organisationId: 'org123', investigationId: 'i', another: 'a' };
  const start = 'organisationIdorg123#investigationIdi#another#a#yeaBoi';

  test('has keys and prefixes', () => {
    const all = { ...three, yeaBoi: 'y', check: 'c' };
    expect(key(all)).toBe(`${start}yasdasdc`);
    expect(key.parse(key(all))).toEqual(all);
    expect(key.prefix({ organisationId: 'org123' })).toBe('organisationIdorg123#investigationId');
    expect(key.prefix({ ...three, yeaBoi: 'y' })).toBe(`${start}yasdasd`);
  });

  test('takes no gap in a prefix, and no partial key', () => {
    const missing = (action) => [refusal(action).code, ...refusal(action).path];
    expect(missing(() => key.prefix({ investigationId: 'i' }))).toEqual([
      'MISSING_FIELD',
      'organisationId',
    ]);
    expect(missing(() => key.prefix({ organisationId: 'o', another: 'a' }))).toEqual([
      'MISSING_FIELD',
      'investigationId',
    ]);
    expect(missing(() => key(three))).toEqual(['MISSING_FIELD', 'yeaBoi']);
  });

  test('rejects bounds on that field alone, with the reason', () => {
    const error = refusal(() => key.range(three, { gte: 'a' }));
    expect(error).toMatchObject({ code: 'INVALID_RANGE', path: ['yeaBoi'] });
    expect(error.message).toContain('"asdasd" follows it');
    expect(key.range(three).gte).toBe(start);
    expect(key.range({ ...three, yeaBoi: 'y' }, { gte: 'c' }).gte).toBe(`${start}yasdasdc`);
  });
});

test.each([
  ['a raw field', () => of(field.raw()), 'INVALID_TEMPLATE'],
  ['a control character', () => sortKey('%a%\0%b%'), 'INVALID_TEMPLATE'],
  ['touching strings', () => sortKey`${'a'}${'b'}`, 'INVALID_TEMPLATE'],
  ['a % in the tagged form', () => sortKey`%a%#${'b'}`, 'INVALID_ARGUMENT'],
  ['a value in place of a name', () => sortKey`k#${7}`, 'INVALID_ARGUMENT'],
  ['a separator', () => sortKey('%a%', { separator: ':' }), 'INVALID_ARGUMENT'],
  ['a maxBytes of 0', () => sortKey('%a%', { maxBytes: 0 }), 'INVALID_ARGUMENT'],
])('defining rejects %s', (_, define, code) => {
  expect(refusal(define).code).toBe(code);
});
