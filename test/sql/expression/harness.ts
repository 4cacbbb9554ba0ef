import { canonicalize, digestInt64, encode, sha256, uuid } from 'canonkey';
import { keyExpression } from 'canonkey/sql';
import fc from 'fast-check';
import { expect } from 'vitest';
import { DIALECTS } from './dialects.js';

export const LIBRARY = {
  json: canonicalize,
  token: encode,
  sha256,
  uuid,
  digest: (key) => String(digestInt64(key)),
};

export const textOf = (cell) => (ArrayBuffer.isView(cell) ? Buffer.from(cell).toString() : cell);

/** A field of each type, named for it. */
export const fieldsOf = (types) => Object.fromEntries(types.map((type) => [type, type]));

const instants = (first, last) =>
  fc.date({
    min: new Date(`${first}-01-01`),
    max: new Date(`${last}-12-31T23:59:59.999Z`),
    noInvalidDate: true,
  });
const dates = fc.oneof(instants('0001', '9999'), instants('1900', '2100'));

/** Instants as a key spells them, in whole microseconds. */
const fineTimes = fc
  .tuple(dates, fc.stringMatching(/^(|\.[0-9]{0,5}[1-9]|\.0{1,5}1|\.9{1,6})$/))
  .map(([date, fraction]) => `${date.toISOString().slice(0, 19)}${fraction}Z`);

const PIECES = [
  ...'"\\/\'\0\x01\b\t\n\v\f\r\x1a\x1f\x7f ?%$[]{}é\u2028\uffff😀',
  'u001F',
  'u2028',
  'null',
];
export const texts = fc.oneof(
  fc.string({ unit: fc.constantFrom(...PIECES) }),
  fc.string({ unit: 'binary' }),
  fc.string({ maxLength: 200, size: 'max' }),
);

/** Decimals as a key spells them, with up to 20 digits before the point and 18 after it. */
const decimals = fc
  .tuple(
    fc.constantFrom('', '-'),
    fc.stringMatching(/^(0|[1-9][0-9]{0,16}0{0,3})$/),
    fc.stringMatching(/^(|\.0{0,9}[0-9]{0,8}[1-9])$/),
  )
  .map((parts) => parts.join('').replace(/^-0$/, '0'));

const VALUES = {
  string: texts,
  uuid: fc.uuid(),
  decimal: decimals,
  int: fc.oneof(fc.maxSafeInteger(), fc.integer()),
  bigint: fc.oneof(
    fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
    fc.bigInt(1n - 10n ** 38n, 10n ** 38n - 1n),
  ),
  boolean: fc.boolean(),
  date: dates,
  instant: fineTimes,
  day: dates.map((date) => date.toISOString().slice(0, 10)),
  bytes: fc.uint8Array({ maxLength: 130, size: 'max' }),
  number: fc.double({ noNaN: true, noDefaultInfinity: true }),
};

/** Runs `action` in each of the sessions. */
export async function inSessions({ query }, sessions, action) {
  for (const [change, undo] of sessions) {
    try {
      for (const sql of change) await query(sql);
      await action().catch((cause) => {
        throw new Error(`After ${change.join('; ')}: ${cause.message.slice(0, 2000)}`, { cause });
      });
    } finally {
      for (const sql of undo) await query(sql);
    }
  }
}

let tables = 0;

/** The helpers of the tests of one engine. `query(sql)` resolves to the rows, as objects. */
export function harness(dialect, query) {
  const { forms, quote, types, values, holds = {}, tableOptions = '' } = DIALECTS[dialect];
  const canHold = (type, value) =>
    value === null || (type in types && (holds[type]?.(value) ?? true));
  const sqlOf = (type, value) => (value === null ? 'NULL' : values[type](value));

  /** Inserts rows, each a list of SQL, and numbers them from `first`. */
  async function insert(table, names, rows, first = 0) {
    const lists = rows.map((cells, index) => `(${[first + index, ...cells].join(', ')})`);
    await query(`INSERT INTO ${table} (${['n', ...names.map(quote)]}) VALUES ${lists}`);
  }

  /** Makes a table of `columns`, which are SQL types by name, and of a column `n`. */
  async function createTable(columns, rows = [], more = '') {
    const table = `table${++tables}`;
    const list = Object.entries(columns).map(([name, type]) => `, ${quote(name)} ${type}`);
    await query(`CREATE TABLE ${table} (n integer${list.join('')}${more}) ${tableOptions}`);
    if (rows.length > 0) await insert(table, Object.keys(columns), rows);
    return table;
  }

  const cellsOf = (fields, keys) =>
    keys.map((key) => Object.entries(fields).map(([name, type]) => sqlOf(type, key[name])));

  /** Makes a table whose rows are these keys. `fields` are our types by name. */
  function tableOf(fields, keys, more) {
    const columns = Object.entries(fields).map(([name, type]) => [name, types[type]]);
    return createTable(Object.fromEntries(columns), cellsOf(fields, keys), more);
  }

  /** The values of each of `expressions`, in the order of the rows. */
  async function select(table, expressions, where = 'true') {
    const list = expressions.map((sql, index) => `${sql} AS result${index}`);
    const rows = await query(`SELECT ${list} FROM ${table} WHERE ${where} ORDER BY n ASC`);
    return expressions.map((_, index) => rows.map((row) => textOf(row[`result${index}`])));
  }

  /** Expects the engine to give what the library gives for `keys`, one for each row. */
  async function expectKeys(table, fields, keys, chosen = forms) {
    const expressions = chosen.map((form) => keyExpression(dialect, form, fields));
    const results = await select(table, expressions);
    for (const [index, form] of chosen.entries()) {
      const wanted = keys.map((key) => LIBRARY[form](key));
      const wrong = Math.max(
        0,
        wanted.findIndex((text, n) => results[index][n] !== text),
      );
      expect(results[index][wrong], `${form} of row ${wrong}`).toBe(wanted[wrong]);
      expect(results[index]).toHaveLength(keys.length);
    }
  }

  /** Seeded keys of `fields`, with some nulls. */
  function sampleKeys(fields, count) {
    const members = Object.entries(fields).map(([name, type]) => [
      name,
      fc.option(VALUES[type].filter((value) => canHold(type, value))),
    ]);
    const key = fc.tuple(...members.map(([name, value]) => fc.tuple(fc.constant(name), value)));
    return fc.sample(key.map(Object.fromEntries), count);
  }

  return {
    ...DIALECTS[dialect],
    dialect,
    query,
    canHold,
    sqlOf,
    cellsOf,
    insert,
    createTable,
    tableOf,
    select,
    expectKeys,
    sampleKeys,
    /** A field of each type that the engine has. */
    allFields: fieldsOf(Object.keys(types)),
  };
}
