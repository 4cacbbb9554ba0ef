// What every engine must do with the options of a field. `sessions` are as in suite.ts.
import { readFileSync } from 'node:fs';
import { defineKey } from 'canonkey';
import { keyExpression } from 'canonkey/sql';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inSessions } from './harness.js';

export const OPTION_VECTORS = JSON.parse(
  readFileSync(new URL('../../vectors/expression-options.json', import.meta.url), 'utf8'),
).keys;

export const TRIM_AND_CASE = { trim: true, ignoreCase: 'ascii' };

/** What the options make of a value. It does not use the code under test. */
export function withOptions(value, { type, digits = 9, trim, ignoreCase }) {
  if (value === null) return null;
  if (type.startsWith('instant')) {
    const fraction = value.slice(20, -1).slice(0, digits).replace(/0+$/, '');
    return `${value.slice(0, 19)}${fraction && '.'}${fraction}Z`;
  }
  const trimmed = trim ? value.replace(/^ +| +$/g, '') : value;
  return ignoreCase ? trimmed.replace(/[A-Z]/g, (letter) => letter.toLowerCase()) : trimmed;
}

/** The key of a row, for fields that each name their column. */
export const keyWithOptions = (fields, row) =>
  Object.fromEntries(
    Object.entries(fields).map(([name, field]) => [name, withOptions(row[field.column], field)]),
  );

/** White space of every kind, and letters that some locale or collation would change. */
const PIECES = [
  ...'    \t\n\r\0\x85\xa0\u1680\u2003\u2028\u3000\ufeff"\\AIZaiÉİıΣẞ\u212a\u0301😀',
  'U001F',
];

export function testOptions(db, sessions) {
  const { dialect, forms } = db;
  const everySession = [[[], []], ...sessions];

  test('it gives the pinned results for options', async () => {
    const typeOf = ({ type }) => type.replace('-or-null', '');
    const cellsOf = ({ fields, row }) =>
      Object.entries(fields).map(([name, field]) => [typeOf(field), row[name]]);
    const vectors = OPTION_VECTORS.filter((vector) =>
      cellsOf(vector).every((cell) => db.canHold(...cell)),
    );
    expect(vectors.length).toBeGreaterThan(12);
    const cells = vectors.flatMap(cellsOf);
    const table = await db.createTable(
      Object.fromEntries(cells.map(([type], index) => [`c${index}`, db.types[type]])),
      [cells.map((cell) => db.sqlOf(...cell))],
    );
    let index = 0;
    const declarations = vectors.map(({ fields }) =>
      Object.fromEntries(
        Object.entries(fields).map(([name, field]) => [name, { ...field, column: `c${index++}` }]),
      ),
    );
    for (const form of forms) {
      const pinned = { json: 'canonical', digest: 'int64' }[form] ?? form;
      const expressions = declarations.map((fields) => keyExpression(dialect, form, fields));
      expect((await db.select(table, expressions)).flat()).toEqual(
        vectors.map((vector) => vector[pinned]),
      );
    }
  });

  /** Expects the engine, a definition and `withOptions` to agree on rows with one column, `a`. */
  async function expectAgreement(type, rows, optionsByName, ownTable) {
    const fields = Object.fromEntries(
      Object.entries(optionsByName).map(([name, options]) => [
        name,
        { type: `${type}-or-null`, column: 'a', ...options },
      ]),
    );
    const keys = rows.map((row) => keyWithOptions(fields, row));
    const inProgram = (name, row) => defineKey({ a: fields[name] }).from(row).get('a');
    for (const name of Object.keys(fields)) {
      expect(rows.map((row) => inProgram(name, row))).toEqual(keys.map((key) => key[name]));
    }
    const table = ownTable ?? (await db.tableOf({ a: type }, rows));
    await inSessions(db, everySession, () => db.expectKeys(table, fields, keys, ['json']));
  }

  test('digits cut an instant as in a program, in every session', async () => {
    const options = [0, 1, 3, 5, 6, 9].map((digits) => [`cut${digits}`, { digits }]);
    const rows = db.sampleKeys({ a: 'instant' }, 200);
    await expectAgreement('instant', rows, Object.fromEntries(options));
  });

  test.runIf(db.nanoseconds)('an instant keeps its nanoseconds, in every session', async () => {
    const [type, sqlOf] = db.nanoseconds;
    const times = fc.tuple(
      fc.date({ min: new Date('1900-01-01'), max: new Date('2262-01-01'), noInvalidDate: true }),
      fc.stringMatching(/^(0{0,8}|9{0,8})[0-9]{1,9}$/),
    );
    const rows = fc.sample(times, 200).map(([date, digits]) => ({
      a: `${date.toISOString().slice(0, 20)}${digits.slice(0, 9)}Z`,
    }));
    const table = await db.createTable(
      { a: type },
      rows.map(({ a }) => [sqlOf(a)]),
    );
    await expectAgreement(
      'instant',
      rows,
      { all: {}, cut3: { digits: 3 }, cut8: { digits: 8 } },
      table,
    );
  });

  test('trim and ignoreCase change text as in a program, in every session', async () => {
    const texts = fc
      .string({ unit: fc.constantFrom(...PIECES), maxLength: 6 })
      .filter((text) => db.canHold('string', text));
    const ends = PIECES.map((piece) => ` ${piece}A${piece} `).filter((a) =>
      db.canHold('string', a),
    );
    const rows = [null, '', '  ', ...ends, ...fc.sample(texts, 200)].map((a) => ({ a }));
    await expectAgreement('string', rows, {
      trimmed: { trim: true },
      lower: { ignoreCase: 'ascii' },
      both: TRIM_AND_CASE,
    });
  });
}
