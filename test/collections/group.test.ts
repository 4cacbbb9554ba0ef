import { CompositeKey, canonicalize, dedupe, groupBy } from 'canonkey';
import fc from 'fast-check';
import _ from 'lodash';
import { describe, expect, test } from 'vitest';
import { obviousText } from '../support/oracle.js';
import { refusal } from '../support/refusal.js';
import { lookalikes, values } from '../support/values.js';

test('dedupe and groupBy keep the items themselves, in order', () => {
  const check = (all) => {
    const items = all.map((key) => ({ key }));
    const texts = all.map(obviousText);
    const firsts = items.filter((_, i) => texts.indexOf(texts[i]) === i);
    for (const got of [dedupe(items), dedupe(items.values(), (_, i) => all[i])]) {
      expect(got.map((item) => items.indexOf(item))).toEqual(
        firsts.map((item) => items.indexOf(item)),
      );
    }
    const groups = [...groupBy(items, (item) => item.key)];
    expect(groups.map(([key]) => canonicalize(key))).toEqual([...new Set(texts)]);
    for (const [key, group] of groups) {
      const wanted = [...texts.keys()].filter((i) => texts[i] === obviousText(key));
      expect(group.map((item) => items.indexOf(item))).toEqual(wanted);
    }
  };
  fc.assert(fc.property(fc.array(lookalikes, { maxLength: 30, size: 'max' }), check), {
    numRuns: 100,
  });
});

test('by names, rows are one exactly when the objects of those fields have one text', () => {
  const cell = fc.oneof(lookalikes, values, fc.constantFrom('a', 'a,', ',a', '","', 1, 11, '1'));
  const picks = fc.array(fc.tuple(fc.nat(), fc.nat()), { maxLength: 40, size: 'max' });
  const check = (cells, chosen) => {
    const pick = (n) => structuredClone(cells[n % cells.length]);
    const rows = chosen.map(([a, b], id) => ({ id, b: pick(b), a: pick(a), other: Number.NaN }));
    const wanted = new Map();
    for (const { id, a, b } of rows) {
      const text = obviousText({ a, b });
      wanted.set(text, [...(wanted.get(text) ?? []), id]);
    }
    const idsOf = (some) => some.map(({ id }) => id);
    for (const source of [rows, new Set(rows)]) {
      expect(idsOf(dedupe(source, ['b', 'a']))).toEqual([...wanted.values()].map(([id]) => id));
      const groups = [...groupBy(source, ['b', 'a'])];
      expect(groups.map(([key, group]) => [obviousText(key), idsOf(group)])).toEqual([...wanted]);
    }
  };
  fc.assert(fc.property(fc.array(cell, { minLength: 1, maxLength: 4 }), picks, check));
});

describe('among enough rows for hashes to collide, none is lost', () => {
  const COUNT = 300_000;
  const shared = [0];
  class Flyweight {
    constructor(n) {
      this.n = n;
    }
    get id() {
      shared[0] = this.n;
      return { shared };
    }
  }
  test.each([
    ['numbers', (n) => ({ id: n })],
    ['arrays', (n) => ({ id: [n] })],
    ['a getter that reuses one array', (n) => new Flyweight(n)],
  ])('%s', (_, rowOf) => {
    const rows = Array.from({ length: COUNT + 1000 }, (_, i) => rowOf(i % COUNT));
    rows.unshift({ id: 'first' });
    const firsts = dedupe(rows, ['id']);
    expect(firsts.length).toBe(COUNT + 1);
    expect(firsts.every((row, i) => row === rows[i])).toBe(true);
  });
});

test('an array gives the same rows whatever its length and its share of repeats', () => {
  const check = (pool, seeds) => {
    const rows = seeds.map((seed, index) => ({ index, id: seed % pool }));
    const seen = new Set();
    const wanted = rows.filter(({ id }) => seen.size < seen.add(id).size);
    expect(dedupe(rows, ['id']).map(({ index }) => index)).toEqual(
      wanted.map(({ index }) => index),
    );
    expect(refusal(() => dedupe([...rows, {}], ['id'])).path).toEqual([rows.length, 'id']);
  };
  const seeds = fc.array(fc.nat(), { maxLength: 700, size: 'max' });
  fc.assert(fc.property(fc.integer({ min: 1, max: 400 }), seeds, check), { numRuns: 100 });
});

test('a generator may reuse one row, and the objects in it', () => {
  function* reused() {
    const row = { id: 0, at: new Date(0) };
    for (const [id, time] of [
      [1, 1],
      [2, 1],
      [1, 1],
      [1, 2],
    ]) {
      row.id = id;
      row.at.setTime(time);
      yield row;
    }
  }
  expect(dedupe(reused(), ['id', 'at'])).toHaveLength(3);
  const groups = [...groupBy(reused(), ['id', 'at'])];
  expect(groups.map(([{ id, at }, rows]) => `${id} ${+at} ${rows.length}`)).toEqual([
    '1 1 2',
    '2 1 1',
    '1 2 1',
  ]);
});

test('a row may be a key, and a field may hold anything that stands for a value', () => {
  const rows = [CompositeKey.from({ size: 'a:b', n: 1 }), { size: new URL('a:b') }, { size: 2 }];
  expect(dedupe(rows, ['size'])).toEqual([rows[0], rows[2]]);
});

describe.each([
  ['dedupe of an array', dedupe],
  ['dedupe of an iterator', (rows, names) => dedupe(rows.values(), names)],
  ['groupBy', groupBy],
])('%s', (_, run) => {
  const good = { email: 'a', day: 1 };
  test.each([
    [{ Email: 'a', day: 1 }, 'MISSING_FIELD', [2, 'email']],
    [{ ...good, day: undefined }, 'MISSING_FIELD', [2, 'day']],
    [{ ...good, day: [Number.NaN] }, 'UNSUPPORTED_VALUE', [2, 'day', 0]],
    [null, 'INVALID_ARGUMENT', [2]],
    ['text', 'INVALID_ARGUMENT', [2]],
  ])('throws with the index of the row %j', (row, code, path) => {
    const error = refusal(() => run([good, good, row], ['email', 'day']));
    expect(error).toMatchObject({ code, path, message: expect.stringMatching(/^At \[2\]/) });
  });

  test.each([
    [[], 'INVALID_ARGUMENT'],
    [[1], 'INVALID_ARGUMENT'],
    [['day', 'day'], 'DUPLICATE_NAME'],
  ])('does not allow the names %j', (names, code) => {
    expect(refusal(() => run([], names)).code).toBe(code);
  });
});

describe.each([dedupe, groupBy])('%o with a function', (run) => {
  const rows = [{ a: 1 }, { a: Number.NaN }];

  test('puts the index of the row first in the path', () => {
    expect(refusal(() => run(rows, ({ a }) => [0, a])).path).toEqual([1, 1]);
    expect(refusal(() => run(rows, ({ b }) => b)).path).toEqual([0]);
    const { path, message } = refusal(() => run(rows.values(), CompositeKey.from));
    expect([path, message]).toEqual([[1, 'a'], expect.stringMatching(/^At \[1\]\.a: NaN/)]);
  });

  test("leaves the function's other errors as they are", () => {
    expect(() => run(rows, ({ b }) => b.c)).toThrow(TypeError);
  });
});

test('dedupe of whole items puts the index first in the path', () => {
  expect(refusal(() => dedupe([{ a: 1 }, { a: Number.NaN }])).path).toEqual([1, 'a']);
});

test('dedupe reads each field once', () => {
  let reads = 0;
  const rows = Array.from({ length: 300 }, (_, n) => ({
    get id() {
      reads++;
      return n % 200;
    },
  }));
  expect([dedupe(rows, ['id']).length, reads]).toEqual([200, 300]);
});

test("dedupe keeps the rows that lodash's uniqBy and uniqWith keep", () => {
  const check = (rows) => {
    expect(dedupe(rows, ['a'])).toEqual(_.uniqBy(rows, 'a'));
    expect(dedupe(rows)).toEqual(_.uniqWith(rows, _.isEqual));
    const same = (x, y) => x.a === y.a && x.b === y.b;
    expect(dedupe(rows, ['a', 'b'])).toEqual(_.uniqWith(rows, same));
  };
  const cell = fc.constantFrom(1, '1', null, true, 1n, '');
  const row = fc.record({ a: cell, b: cell, c: fc.array(cell, { maxLength: 1 }) });
  fc.assert(fc.property(fc.array(row, { size: 'medium' }), check), { numRuns: 50 });
});
