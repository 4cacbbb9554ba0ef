// `dedupe` by names compares plain values itself. `groupBy` always writes their bytes, so it is the
// twin that these tests hold `dedupe` to.
import { dedupe, groupBy } from 'canonkey';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { refusal } from '../support/refusal.js';
import { numbers, strings, values } from '../support/values.js';

const NAMES = ['b', 'a'];
const byValues = (rows) => dedupe(rows, NAMES);
const byBytes = (rows) => [...groupBy(rows, NAMES).values()].map(([first]) => first);

const plain = fc.oneof(
  fc.constantFrom(0, -0, 1, '0', '', '\0', 'a', 'a\0', 'ab', null, 'null', true, false, '\ud83d'),
  strings,
  numbers,
);
const rare = fc.oneof(
  values,
  fc.constantFrom(undefined, Number.NaN, Number.POSITIVE_INFINITY, Symbol('s'), 0n),
  fc.constant('x'.repeat(9000)),
);

/** The places of the rows that are kept and the count of reads, or else the error. */
function outcomeOf(run, cells) {
  let reads = 0;
  const rows = cells.map(([a, b], place) => ({
    place,
    a,
    get b() {
      reads++;
      return b;
    },
  }));
  try {
    return [run(rows).map(({ place }) => place), reads];
  } catch ({ code, path, message }) {
    return { code, path, message };
  }
}

test('both tables give the same rows and errors, wherever the first other value stands', () => {
  const picks = fc.array(fc.tuple(fc.nat(), fc.nat()), {
    minLength: 1,
    maxLength: 200,
    size: 'max',
  });
  const change = fc.tuple(
    fc.nat(),
    fc.nat(1),
    fc.option(
      rare.map((value) => [value]),
      { freq: 2 },
    ),
  );
  const check = (pool, chosen, changes) => {
    const cells = chosen.map((pair) => pair.map((n) => pool[n % pool.length]));
    for (const [n, field, other] of changes) {
      const row = cells[n % cells.length];
      const before = row[field];
      row[field] = other ? other[0] : { toJSON: () => before };
    }
    expect(outcomeOf(byValues, cells)).toEqual(outcomeOf(byBytes, cells));
  };
  const pool = fc.array(plain, { minLength: 1, maxLength: 12 });
  fc.assert(fc.property(pool, picks, fc.array(change, { maxLength: 2 }), check), { numRuns: 300 });
});

test('thousands of keys are still known after a late row with a date', () => {
  const some = () => Array.from({ length: 3000 }, (_, n) => ({ a: n % 2500, b: `${n % 100}` }));
  const rows = [...some(), { a: new Date(0), b: '' }, ...some()];
  expect(byValues(rows).map((row) => rows.indexOf(row))).toEqual([...Array(2500).keys(), 3000]);
});

test('a generator may reuse one row of plain values', () => {
  function* reused() {
    const row = {};
    for (let n = 0; n < 500; n++) yield Object.assign(row, { a: n % 7, b: `${n % 10}` });
  }
  expect(byValues(reused())).toHaveLength(70);
});

test('a getter may call dedupe', () => {
  const inner = Array.from({ length: 100 }, (_, n) => ({ a: n, b: n }));
  const rows = inner.map(({ a }) => ({
    a: a % 30,
    get b() {
      return byValues(inner).length;
    },
  }));
  expect(byValues(rows)).toHaveLength(30);
});

test.each([
  ['contains itself', (row) => row, 'CIRCULAR_REFERENCE'],
  ['is too large', () => 'x'.repeat(2 ** 24), 'TOO_LARGE'],
])('a row that %s gets the error of the table of bytes', (_, fieldOf, code) => {
  const row = { b: 1 };
  row.a = fieldOf(row);
  const [ours, twin] = [byValues, byBytes].map((run) => refusal(() => run([{ a: 1, b: 1 }, row])));
  expect([ours.code, ours.path, ours.message]).toEqual([code, twin.path, twin.message]);
});
