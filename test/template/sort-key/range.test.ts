import { field, sortKey } from 'canonkey/template';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { refusal } from '../../support/refusal.js';
import {
  boundsFor,
  byBytes,
  isWithin,
  orderedKinds,
  sortableText,
  textFrom,
  unless,
} from '../arbitraries.js';

const inRange = ({ gte, lt }, text) => byBytes(gte, text) <= 0 && byBytes(text, lt) < 0;
const isBetween = ([low, high], text) => byBytes(low, text) <= 0 && byBytes(text, high) <= 0;

function expectExact(key, rows, isWanted, ...query) {
  const stored = rows
    .map((row) => ({ row, text: unless(['KEY_TOO_LONG'], () => key(row)) }))
    .filter(({ text }) => text !== undefined);
  const wanted = stored.filter(({ row }) => isWanted(row)).map(({ text }) => text);
  const texts = stored.map(({ text }) => text);
  const [range, pair] = [key.range(...query), key.between(...query)];
  expect(texts.filter((text) => inRange(range, text))).toEqual(wanted);
  // DynamoDB holds no empty key, and takes no empty bound.
  expect(texts.filter((text) => isBetween(pair, text))).toEqual(wanted.filter(Boolean));
  expect(byBytes(range.gte, range.lt)).toBeLessThan(1);
  expect(byBytes(...pair)).toBeLessThan(1);
  expect(pair.filter((end) => end === '' || Buffer.byteLength(end) > 1024)).toEqual([]);
  // PostgreSQL takes no NUL, and no driver a lone surrogate.
  expect([range.gte, range.lt, ...pair].filter((end) => /[\0\p{Cs}]/u.test(end))).toEqual([]);
}

const SOURCES = ['%x%', '%x%#%z%', '%a%#%x%', 'k#%a%#at%x%#%z%', '%a%:%x%$', '%a%é%x% %z%!'];

function rowsOf(source, leaders, values, followers) {
  const has = (name) => source.includes(`%${name}%`);
  return (has('a') ? leaders.map((a) => ({ a })) : [{}])
    .flatMap((row) => values.map((x) => ({ ...row, x })))
    .flatMap((row) => (has('z') ? followers.map((z) => ({ ...row, z })) : [row]));
}

const few = (value, maxLength) => fc.array(value, { minLength: 1, maxLength });

describe.each(orderedKinds)('$name', (kind) => {
  const bounded = few(kind.value, 8).chain((values) =>
    fc.tuple(fc.constant(values), few(boundsFor(kind, values), 4)),
  );
  const others = fc.tuple(few(sortableText, 2), few(sortableText, 2));

  function check(source, [values, queries], [leaders, followers], maxBytes) {
    const key = sortKey(source, { fields: { x: kind.field }, maxBytes });
    const [a] = leaders;
    const rows = rowsOf(source, [...leaders, `${a}a`], values, [...followers, '', '\u{10FFFF}']);
    const leading = source.includes('%a%') ? { a } : {};
    for (const bounds of queries) {
      const isWanted = (row) => row.a === leading.a && isWithin(kind, row.x, bounds);
      expectExact(key, rows, isWanted, leading, bounds);
    }
    const isFirst = (row) => key(row) === key(rows[0]);
    if (maxBytes === undefined) expectExact(key, rows, isFirst, rows[0]);
  }

  test('range and between select what a filter does', () => {
    fc.assert(
      fc.property(fc.constantFrom(...SOURCES), bounded, others, (...made) => check(...made)),
    );
  });

  test('and do so where keys and bounds reach maxBytes', () => {
    const maxBytes = fc.integer({ min: 1, max: 48 });
    fc.assert(fc.property(fc.constantFrom(...SOURCES), bounded, others, maxBytes, check));
  });
});

test("between stays exact around DynamoDB's 1,024 bytes", () => {
  const [kind] = orderedKinds;
  const long = { ...kind, value: sortableText.map((end) => 'a'.repeat(1017) + end) };
  const key = sortKey`k#${'x'}`;
  const cases = few(long.value, 12).chain((values) =>
    fc.tuple(fc.constant(values), boundsFor(long, values)),
  );
  fc.assert(
    fc.property(cases, ([values, bounds]) => {
      const rows = values.map((x) => ({ x }));
      expectExact(key, rows, ({ x }) => isWithin(kind, x, bounds), {}, bounds);
    }),
  );
});

test('between fits DynamoDB whatever maxBytes is', () => {
  const pair = sortKey('%x%', { maxBytes: 4000 }).between({}, { gte: 'a'.repeat(2000) });
  expect(pair.map((end) => Buffer.byteLength(end))).toEqual([1024, 1024]);
});

const picked = (key, rows, ...query) =>
  rows.filter((row) => inRange(key.range(...query), key(row)));

test("lte 'rome' holds all of Rome's rows and none of Romeo's", () => {
  const key = sortKey`${'city'}#${'shop'}`;
  const rome = ['', 'z', '\u{10FFFF}'].map((shop) => ({ city: 'rome', shop }));
  const rows = [...rome, { city: 'romeo', shop: '' }, { city: 'rome ', shop: '' }];
  expectExact(key, rows, ({ city }) => city === 'rome', {}, { lte: 'rome' });
});

test('bounds speak of values on a descending field too', () => {
  const key = sortKey('%n%', { fields: { n: field.desc(field.int()) } });
  const rows = [4, 5, 6].map((n) => ({ n }));
  expect(picked(key, rows, {}, { gt: 5 })).toEqual([{ n: 6 }]);
});

test('a string before a self-delimiting field needs its "#", but that field needs none', () => {
  const key = sortKey('%n%x%s%', { fields: { n: field.int() } });
  const rows = [1, 10, 11].map((n) => ({ n, s: 'x' }));
  expect(picked(key, rows, {}, { gt: 1, lte: 10 })).toEqual([rows[1]]);
  expect(refusal(() => sortKey('%s%:%t%').range({}, { lt: 'a' })).code).toBe('INVALID_RANGE');
});

test("the last field's range leaves out a child's key after its end", () => {
  const [low, high] = sortKey`org#${'org'}`.between({ org: 'a' });
  expect(isBetween([low, high], 'org#a')).toBe(true);
  expect(isBetween([low, high], 'org#a#case#1')).toBe(false);
});

test("between leaves out another template's key just past its end", () => {
  expect(isBetween(sortKey`v1${'x'}`.between(), 'v2')).toBe(false);
});

test.each([
  ['ascending', (x) => x],
  ['descending', field.desc],
])('beginsWith folds case as values do, %s', (_, direct) => {
  const key = sortKey('%x%', { fields: { x: direct(field.string({ case: 'lower' })) } });
  const rows = ['ΟΔΥΣ', 'ΟΔΥΣΣΕΑΣ', 'ΟΔΥΤ', 'ΟΔΥΡ', 'Ann'].map((x) => ({ x }));
  expect(picked(key, rows, {}, { beginsWith: 'ΟΔΥΣ' })).toEqual(rows.slice(0, 2));
  expect(picked(key, rows, {}, { beginsWith: 'aN' })).toEqual(rows.slice(4));
});

describe.each([
  ['ascending', (x) => x],
  ['descending', field.desc],
])('beginsWith where the case of a letter depends on what follows, %s', (_, direct) => {
  const keyIn = (chosen) =>
    sortKey('%x%#', { fields: { x: direct(field.string({ case: chosen })) } });

  test.each(['ΑΣ.', "ΑΣ'", 'ΑΣ\u0301', 'ΑΣ.:\u00AD', 'Α.Σ.'])('%j', (start) => {
    const rows = [start, `${start}Β`, `${start} Β`, 'ΑΤ.', 'ΑΡ.', 'Α'].map((x) => ({ x }));
    expect(picked(keyIn('lower'), rows, {}, { beginsWith: start })).toEqual(rows.slice(0, 3));
  });

  test.each(['lower', 'upper'])('no value is missed in %s case', (chosen) => {
    const key = keyIn(chosen);
    const text = textFrom([..."ΣΣΣΑσςaİßŉᾳ.' 1#\u0301\u0345ʰ\u{10400}\u{E0001}"]);
    fc.assert(
      fc.property(text, text, (start, rest) =>
        inRange(key.range({}, { beginsWith: start }), key({ x: start + rest })),
      ),
      { numRuns: 5000 },
    );
  });

  test('the range is exact once the word has ended or gone on', () => {
    const rows = ['ΑΣ.Β', 'ΑΣ. Β', 'ΑΣ1', 'ΑΣ.'].map((x) => ({ x }));
    expect(picked(keyIn('lower'), rows, {}, { beginsWith: 'ΑΣ.Β' })).toEqual([rows[0]]);
    expect(picked(keyIn('lower'), rows, {}, { beginsWith: 'ΑΣ. ' })).toEqual([rows[1]]);
  });
});

test('beginsWith on a day does not reach into the next literal', () => {
  const key = sortKey('%on%-a%id%', { fields: { on: field.day() } });
  const rows = [{ on: '2026-03-20', id: 'b' }];
  expect(picked(key, rows, {}, { beginsWith: '2026-03' })).toEqual(rows);
  expect(picked(key, rows, {}, { beginsWith: '2026-03-20-a' })).toEqual([]);
});

test('a bound that is undefined is open', () => {
  const key = sortKey`k#${'x'}`;
  expect(key.range({}, { gte: undefined })).toEqual(key.range());
});

const typed = sortKey('%h%#%n%#%s%', { fields: { h: field.digest(), n: field.int() } });

test.each([
  ['on a hash', {}, { gt: {} }, 'INVALID_RANGE'],
  ['with no field left', { h: {}, n: 1, s: 'a' }, { gt: 'a' }, 'INVALID_RANGE'],
  ['beginsWith on a number', { h: {} }, { beginsWith: '1' }, 'INVALID_RANGE'],
  ['of the wrong type', { h: {} }, { gt: '1' }, 'INVALID_FIELD'],
  ['beginsWith half a character', { h: {}, n: 1 }, { beginsWith: '\uD83D' }, 'INVALID_FIELD'],
  ['that are null', { h: {} }, { gt: null }, 'MISSING_FIELD'],
  ['that are misspelt', { h: {} }, { ge: 1 }, 'INVALID_ARGUMENT'],
  ['that are a Date', { h: {} }, new Date(0), 'INVALID_ARGUMENT'],
  ['after a gap', { n: 1 }, { gt: 'a' }, 'MISSING_FIELD'],
  ['after an undefined value', { h: undefined }, {}, 'MISSING_FIELD'],
])('bounds %s are rejected', (_, leading, bounds, code) => {
  expect(refusal(() => typed.range(leading, bounds)).code).toBe(code);
  expect(refusal(() => typed.between(leading, bounds)).code).toBe(code);
});
