// Times a definition by types beside one by names that gives the same keys. Set TZ for a zone's midnights.
import assert from 'node:assert/strict';
import { dedupe, defineKey, ready, uuid } from 'canonkey';
import { geometricMean, measure, printTable, times } from './measure.js';

const ROWS = 1000;
const FORMS = ['encode', 'digest', 'uuid'];
const OPTIONS = { extra: 'ignore' };

const SALE = {
  shop: 'uuid',
  userId: { type: 'bigint', column: 'user_id' },
  day: 'day',
  price: 'decimal',
  coupon: { type: 'string', optional: true },
};
const VISIT = { tenant: 'string', userId: 'int', active: 'boolean' };

/** Text from a driver or a parser is flat, and text that a program has joined is not. */
const flat = (text) => JSON.parse(JSON.stringify(text));
const rowsOf = (make) => Array.from({ length: ROWS }, (_, i) => make(i));

const sales = rowsOf((i) => ({
  shop: flat(uuid(i % 50)),
  userId: 9007199254740993n + BigInt(i),
  day: flat(new Date(Date.UTC(2026, 0, 1 + (i % 365))).toISOString().slice(0, 10)),
  price: flat(String((1000 + 7 * i) / 100)),
  coupon: flat(`SPRING${i % 30}`),
}));
const pgSales = sales.map(({ shop, userId, day, price, coupon }) => ({
  shop,
  user_id: flat(String(userId)),
  day: new Date(`${day}T00:00`),
  price: flat(Number(price).toFixed(2)),
  coupon,
}));
const visits = rowsOf((i) => ({
  tenant: flat(`org${i % 40}`),
  userId: 100_000 + i,
  active: i % 3 === 0,
}));

// The definition by names always gets the values that already have their types.
const cases = [
  ['a sale, with typed values', SALE, sales, sales],
  ['a visit, with typed values', VISIT, visits, visits],
  ['a sale, as pg returns it', SALE, sales, pgSales],
].map(([name, declaration, typed, given]) => ({
  name,
  names: Object.keys(declaration),
  byNames: defineKey(Object.keys(declaration), OPTIONS),
  byTypes: defineKey(declaration, OPTIONS),
  typed,
  given,
}));

await ready();

// Every contender meets every case before any is timed.
for (const { byNames, byTypes, typed, given } of cases) {
  for (const form of FORMS) assert.deepEqual(given.map(byTypes[form]), typed.map(byNames[form]));
}

const indexes = rowsOf((i) => i);
const cell = ({ names, types }, count = 1) =>
  `${times(names / types)} (${Math.round(types / count)} ns)`;

printTable('The speed of a definition by types, as a share of one by names', [
  ['', ...FORMS, 'mean of those', 'dedupe, beside an array of names'],
  ...cases.map(({ name, names: list, byNames, byTypes, typed, given }) => {
    const results = FORMS.map((form) =>
      measure(
        { names: (i) => byNames[form](typed[i]), types: (i) => byTypes[form](given[i]) },
        indexes,
      ),
    );
    const deduped = measure(
      { names: () => dedupe(typed, list), types: () => dedupe(given, byTypes) },
      [0],
    );
    const mean = geometricMean(results.map(({ names, types }) => names / types));
    return [name, ...results.map((result) => cell(result)), times(mean), cell(deduped, ROWS)];
  }),
]);
