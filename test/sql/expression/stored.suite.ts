// What the databases that `column` knows must do besides: store the key, and index it.
import { column, keyExpression } from 'canonkey/sql';
import { expect, test } from 'vitest';
import { HOSTILE_NAMES, optionalCases } from './engines.suite.js';
import { inSessions, LIBRARY } from './harness.js';
import { keyWithOptions, TRIM_AND_CASE } from './options.suite.js';

const WITH_OPTIONS = {
  cut: { type: 'instant', column: 'instant', digits: 3 },
  lower: { type: 'string', column: 'string', ...TRIM_AND_CASE },
};

/** A key of short values, with every type, every option and some hostile names. */
export function storedKeys(db, count) {
  const sources = { ...db.allFields, id: 'int' };
  const named = HOSTILE_NAMES.map((name) => [name, { type: 'boolean', column: 'boolean' }]);
  const rows = db.sampleKeys(sources, count).map((row, id) => ({ ...row, id }));
  return {
    sources,
    rows,
    fields: { ...sources, ...WITH_OPTIONS, ...Object.fromEntries(named) },
    keys: rows.map((row) => ({
      ...row,
      ...keyWithOptions(WITH_OPTIONS, row),
      ...Object.fromEntries(named.map(([name]) => [name, row.boolean])),
    })),
  };
}

/** `placeholder` marks the first parameter of `db.query`. */
export function testStored(db, { sessions, placeholder }) {
  const { dialect, query } = db;
  const forms = db.forms.filter((form) => form !== 'sha256');
  const columnOf = (form) =>
    column(dialect, form, form === 'uuid' ? undefined : { maxBytes: 2692 });

  test.each(forms)(
    'a generated %s column is unique, and is found by what column() binds',
    async (form) => {
      const { sources, rows, fields, keys } = storedKeys(db, 3 * (sessions.length + 1));
      const { type, toDriver } = columnOf(form);
      const cells = db.cellsOf(sources, rows);
      const names = Object.keys(sources);
      const generated = `, k ${type} GENERATED ALWAYS AS (${keyExpression(dialect, form, fields)}) STORED UNIQUE`;
      let table = '';
      // The table is defined in each session, and written in the next.
      await inSessions(db, [...sessions, [[], []]], async () => {
        const defined = table;
        table = await db.tableOf(sources, [], generated);
        if (!defined) return;
        await db.insert(defined, names, cells);
        expect(await db.select(defined, ['k'])).toEqual([keys.map((key) => LIBRARY[form](key))]);
      });
      await db.insert(table, names, cells);
      const found = await query(`SELECT n FROM ${table} WHERE k = ${placeholder}`, [
        toDriver(keys[2]),
      ]);
      expect(found).toEqual([{ n: 2 }]);
      await expect(db.insert(table, names, [cells[0]])).rejects.toThrow(/unique|duplicate/i);
      await expect(query(`UPDATE ${table} SET id = ${2 ** 53} WHERE n = 0`)).rejects.toThrow(
        'canonkey: id must',
      );
    },
  );

  test('a generated column can use columns of any name', async () => {
    const names = HOSTILE_NAMES.filter((name) => !db.refusedNames?.test(name));
    const fields = Object.fromEntries(names.map((name) => [name, 'boolean']));
    const keys = db.sampleKeys(fields, 5);
    const sql = keyExpression(dialect, 'json', fields);
    const table = await db.tableOf(
      fields,
      keys,
      `, k ${columnOf('json').type} GENERATED ALWAYS AS (${sql}) STORED`,
    );
    expect(await db.select(table, ['k'])).toEqual([keys.map((key) => LIBRARY.json(key))]);
  });

  test('a generated column leaves out the optional fields that are NULL', async () => {
    const { sources, rows, declarations } = optionalCases();
    for (const { fields, keys } of declarations) {
      const k = `, k ${columnOf('json').type} GENERATED ALWAYS AS (${keyExpression(dialect, 'json', fields)}) STORED`;
      const table = await db.tableOf(sources, rows, k);
      expect(await db.select(table, ['k'])).toEqual([keys.map((key) => LIBRARY.json(key))]);
    }
  });

  test('a driver finds its own placeholder after the expression', async () => {
    const { sources, rows, fields, keys } = storedKeys(db, 3);
    const table = await db.tableOf(sources, rows);
    const sql = `SELECT n FROM ${table} WHERE ${keyExpression(dialect, 'json', fields)} = ${placeholder}`;
    expect(await query(sql, [columnOf('json').toDriver(keys[1])])).toEqual([{ n: 1 }]);
  });

  test.each(forms)(
    'UPDATE fills a %s column, and the expression compares exactly',
    async (form) => {
      const keys = ['a', 'A', 'a ', 'á', 'aaa', 'aaG'].map((text) => ({ text }));
      const table = await db.tableOf({ text: 'string' }, keys, `, k ${columnOf(form).type}`);
      const sql = keyExpression(dialect, form, { text: 'string' });
      await query(`UPDATE ${table} SET k = ${sql}`);
      expect(await db.select(table, ['k'], `k = ${sql}`)).toEqual([
        keys.map((key) => LIBRARY[form](key)),
      ]);
      const [{ count }] = await query(`SELECT count(DISTINCT ${sql}) AS count FROM ${table}`);
      expect(Number(count)).toBe(keys.length);
    },
  );
}
