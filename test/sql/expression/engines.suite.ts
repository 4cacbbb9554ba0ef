// What every engine must do. `cases` has what is its own:
// - `sessions`: pairs of the statements that change the session's settings, and those that undo it
// - `columns`: [our type, SQL type, SQL of a value, its value in a key], for other SQL types. A
//   fifth item lists the options to try, in place of the usual ones.
// - `refused`: [our type, SQL type, SQL of a value], for values that must have no key
// - `repeat(text, count)`: SQL that repeats a text, if the engine can make a key of 16 MiB
import { readFileSync } from 'node:fs';
import { canonicalize, parse } from 'canonkey';
import { keyExpression } from 'canonkey/sql';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fieldsOf, inSessions, LIBRARY, texts } from './harness.js';
import { keyWithOptions, TRIM_AND_CASE, testOptions, withOptions } from './options.suite.js';

const vectors = (name) =>
  JSON.parse(readFileSync(new URL(`../../vectors/${name}.json`, import.meta.url), 'utf8')).keys;

export const UUID = '0f8fad5b-d9cb-469f-a165-70867728950e';

/** The `columns` and `refused` cases of a UUID in a text column. */
export function uuidsAsText(sqlType) {
  const row = (text) => ['uuid', sqlType, `'${text}'`];
  const digits = UUID.replaceAll('-', '');
  const malformed = [`${UUID}0`, `${UUID}\n`, UUID.slice(1), UUID.replace('f', 'g'), `-${digits}`];
  return {
    columns: [UUID.toUpperCase(), digits].map((text) => [...row(text), UUID]),
    refused: ['', ...malformed].map(row),
  };
}

/** The `refused` cases of a column and a value that are neither a `date` nor an `instant`. */
export const noTime = (sqlType, sql) => ['date', 'instant'].map((type) => [type, sqlType, sql]);

const MAX_BYTES = 16 * 1024 * 1024;

export const HOSTILE_NAMES = [
  ...["it's", 'a"b', 'a`b', 'a\\', "\\'; DROP TABLE t; --", '/* a', 'a.b', 'select', 'é\n\u2028'],
  ...['?', '$1', ':name', '@name', '%s', '{a:String}', '{{ a }}', `$\{env:HOME}`, '$:bigint'],
  ...['__proto__', 'toJSON', '10', '2', '\uffee'],
];

function typeOf(value) {
  if (value === null) return 'string';
  if (typeof value === 'number') return Number.isSafeInteger(value) ? 'int' : 'number';
  if (value instanceof Date) return /^(?!0000)\d/.test(value.toISOString()) ? 'date' : undefined;
  if (value instanceof Uint8Array) return 'bytes';
  if (typeof value === 'string') return value.isWellFormed() ? 'string' : undefined;
  return typeof value === 'bigint' && String(value).length > 38 ? undefined : typeof value;
}

const withoutNulls = (row) =>
  Object.fromEntries(Object.entries(row).filter(([, value]) => value !== null));

/** Rows with each choice of NULLs in three columns, and declarations with their keys. */
export function optionalCases() {
  const sources = { a: 'int', b: 'string', c: 'int' };
  const rows = Array.from({ length: 8 }, (_, bits) => ({
    a: bits & 1 ? 1 : null,
    b: bits & 2 ? ',"é' : null,
    c: bits & 4 ? 3 : null,
  }));
  // The names of the columns' fields. Those that end in `!` are not optional.
  const lists = [['a'], ['$:a'], ['', 'é', '😀'], ['a', 'b!', 'c'], ['!', '$:b'], ['$:a!', '$:b']];
  const declarations = [...lists, ['$$:a', '$:b', '$c']].map((names) => {
    const columns = names.map((name, index) => [name, 'abc'[index], !name.endsWith('!')]);
    const fields = columns.map(([name, column, optional]) => [
      name,
      { type: `${sources[column]}-or-null`, column, optional },
    ]);
    const keys = rows.map((row) =>
      columns
        .filter(([, column, optional]) => !optional || row[column] !== null)
        .map(([name, column]) => [name, row[column]]),
    );
    return { fields: Object.fromEntries(fields), keys: keys.map(Object.fromEntries) };
  });
  return { sources, rows, declarations };
}

/** An error of ours, or the engine's own for a column of the wrong type. Never one of syntax. */
const NO_KEY =
  /canonkey: |does not exist|cannot cast type|must be type boolean|invalid input syntax for type|out of range|infinite dates|No function matches|Cannot compare|Conversion Error|Illegal (type|column)|no supertype|Cannot (parse|convert)|DECIMAL_OVERFLOW|TYPE_MISMATCH|FUNCTION_NOT_FOUND/;

export function testEngine(db, { sessions, columns, refused, repeat }) {
  const { dialect, allFields, forms } = db;
  const [shortest] = forms.includes('uuid') ? ['uuid'] : forms;

  /** Computes keys that each have fields of their own, all from one row. */
  async function expectEach(entries, chosen) {
    const cells = entries.flatMap(({ types, key }) =>
      Object.keys(types).map((name) => [types[name], key[name] ?? null]),
    );
    const table = await db.createTable(
      Object.fromEntries(cells.map(([type], index) => [`c${index}`, db.types[type]])),
      [cells.map(([type, value]) => db.sqlOf(type, value))],
    );
    let index = 0;
    const declared = entries.map(({ types, optional = [] }) =>
      Object.fromEntries(
        Object.entries(types).map(([name, type]) => [
          name,
          { type, column: `c${index++}`, optional: optional.includes(name) },
        ]),
      ),
    );
    for (const form of chosen) {
      const results = await db.select(
        table,
        declared.map((fields) => keyExpression(dialect, form, fields)),
      );
      expect(results.flat()).toEqual(
        entries.map(({ key, pinned }) => pinned?.[form] ?? LIBRARY[form](key)),
      );
    }
  }

  const isHeld = ({ types, key }) =>
    Object.keys(types).every((name) => db.canHold(types[name], key[name] ?? null));
  const pinnedBy = ({ canonical, int64, ...others }) => ({
    ...others,
    json: canonical,
    digest: int64,
  });

  test.each(forms)('it gives the pinned results as %s', async (form) => {
    const entries = vectors('expression')
      .map((vector) => ({
        types: vector.types,
        optional: vector.optional,
        key: parse(vector.canonical),
        pinned: pinnedBy(vector),
      }))
      .filter(isHeld);
    expect(entries.length).toBeGreaterThan(8);
    await expectEach(entries, [form]);
  });

  test('it gives the vectors of format 1 that its types can hold', async () => {
    const isRecord = (value) => value !== null && Object.getPrototypeOf(value) === Object.prototype;
    // A vector that is no object is put in a field.
    const entries = vectors('core')
      .filter(({ canonical }) => !canonical.startsWith('['))
      .map((vector) => {
        const value = parse(vector.canonical);
        const key = isRecord(value) ? value : { value };
        const types = Object.entries(key).map(([name, member]) => [name, typeOf(member)]);
        return { types: Object.fromEntries(types), key, pinned: key === value && pinnedBy(vector) };
      })
      .filter(isHeld);
    expect(entries.length).toBeGreaterThan(20);
    await expectEach(entries, [shortest]);
  });

  test('it writes every Unicode code point as the library does', async () => {
    const all = Array.from({ length: 0x110000 }, (_, point) => String.fromCodePoint(point)).filter(
      (text) => text.isWellFormed() && db.canHold('string', text),
    );
    // An engine may take another way for text that has no escapes, so the first are also alone.
    const strings = all.slice(0, 256);
    for (let at = 0; at < all.length; at += 4096) strings.push(all.slice(at, at + 4096).join(''));
    const keys = strings.map((string) => ({ string }));
    const fields = fieldsOf(['string']);
    const table = await db.tableOf(fields, keys);
    await db.expectKeys(table, fields, keys, ['json']);
    const changed = { a: { type: 'string', column: 'string', ...TRIM_AND_CASE } };
    const changedKeys = keys.map((row) => keyWithOptions(changed, row));
    await db.expectKeys(table, changed, changedKeys, [shortest]);
  });

  testOptions(db, sessions);

  test('it agrees with the library on generated rows, in every session', async () => {
    const keys = db.sampleKeys(allFields, 300);
    const table = await db.tableOf(allFields, keys);
    await db.expectKeys(table, allFields, keys);
    await inSessions(db, sessions, () => db.expectKeys(table, allFields, keys));
  });

  test('an optional field that is NULL is left out, whatever its type', async () => {
    const rows = db.sampleKeys(allFields, 60);
    const fields = Object.fromEntries(
      Object.keys(allFields).map((type) => [type, { type, optional: type !== 'day' }]),
    );
    const keys = rows.map((row) => ({ ...withoutNulls(row), day: row.day }));
    const table = await db.tableOf(allFields, rows);
    await inSessions(db, [[[], []], sessions[0]], () =>
      db.expectKeys(table, fields, keys, [shortest]),
    );
  });

  test('optional fields can leave any members, or one, or none, in every session', async () => {
    const { sources, rows, declarations } = optionalCases();
    const table = await db.tableOf(sources, rows);
    const expressions = declarations.map(({ fields }) => keyExpression(dialect, 'json', fields));
    await inSessions(db, [[[], []], ...sessions], async () => {
      expect(await db.select(table, expressions)).toEqual(
        declarations.map(({ keys }) => keys.map((key) => canonicalize(key))),
      );
    });
  });

  test('a field can have any name, alone or among others, in every session', async () => {
    const names = [...HOSTILE_NAMES, '', '\0', '\ud83d', '😀', '$$:a', ...fc.sample(texts, 10)];
    const table = await db.tableOf({ a: 'int' }, [{ a: 7 }]);
    const lists = [names, ...names.map((name) => [name])];
    const each = (list, value) => Object.fromEntries(list.map((name) => [name, value]));
    const expressions = lists.map((list) =>
      keyExpression(dialect, 'json', each(list, { type: 'int', column: 'a' })),
    );
    await inSessions(db, [[[], []], ...sessions], async () => {
      const results = await db.select(table, expressions);
      expect(results.flat()).toEqual(lists.map((list) => canonicalize(each(list, 7))));
    });
  });

  test('a column or table can have any name that a driver leaves alone', async () => {
    const names = HOSTILE_NAMES.filter((name) => !db.refusedNames?.test(name));
    const fields = Object.fromEntries(names.map((name) => [name, 'int']));
    const keys = db.sampleKeys(fields, 5);
    const table = await db.tableOf(fields, keys);
    await db.expectKeys(table, fields, keys, ['json']);

    const alias = 'a "`.\\b';
    const qualified = Object.fromEntries(
      names.map((name) => [name, { type: 'int', table: alias }]),
    );
    const joined = `${table} AS ${db.quote(alias)} JOIN ${table} AS other USING (n)`;
    await db.expectKeys(joined, qualified, keys, ['json']);
  });

  test('a column that does not exist is an error', async () => {
    const table = await db.tableOf({ a: 'string' }, [{ a: 'x' }]);
    await expect(
      db.select(table, [keyExpression(dialect, 'json', { typo: 'string' })]),
    ).rejects.toThrow(/typo/);
  });

  test('a column can have the name of a function, and is then not confused with it', async () => {
    const names = { user: 'string', Session_User: 'string', current_date: 'day' };
    const keys = db.sampleKeys(names, 5);
    await db.expectKeys(await db.tableOf(names, keys), names, keys, ['json']);

    const table = await db.tableOf({ a: 'string' }, [{ a: 'x' }]);
    for (const [column, type] of Object.entries(names)) {
      const fields = { b: { type, column, ...(db.callsNames && { table }) } };
      await expect(db.select(table, [keyExpression(dialect, 'json', fields)])).rejects.toThrow(
        new RegExp(`(column|identifier).*${column}`, 'i'),
      );
    }
  });

  // PostgreSQL refuses the statement with an error of its own.
  test.skipIf(dialect === 'postgres')('the error for a wrong type names the column', async () => {
    const table = await db.tableOf({ user_id: 'int' }, [{ user_id: 7 }]);
    const sql = keyExpression(dialect, 'json', { userId: { type: 'string', column: 'user_id' } });
    await expect(db.select(table, [sql])).rejects.toThrow(
      'canonkey: userId must be Unicode text. Column user_id may have the wrong type',
    );
  });

  /**
   * One table, with a column for each case. A case has a check for its plain type, and one for each
   * set of `options` of that type.
   */
  async function tableOfCases(cases, options) {
    const types = Object.fromEntries(cases.map(([, sqlType], index) => [`c${index}`, sqlType]));
    const table = await db.createTable(types, [cases.map(([, , sql]) => sql)]);
    const checks = cases.flatMap(([type, sqlType, sql, value, own = options[type] ?? []], index) =>
      [undefined, ...own].map((given) => ({
        title: [type, JSON.stringify(given), sqlType, sql].join(' | '),
        sql: keyExpression(dialect, 'json', { a: { type, column: `c${index}`, ...given } }),
        key: () => canonicalize({ a: given ? withOptions(value, { type, ...given }) : value }),
      })),
    );
    return { table, checks };
  }

  test('a value can come from a column of another SQL type, in every session', async () => {
    // What holds a `date` holds an `instant`.
    const instants = columns
      .filter(([type]) => type === 'date')
      .map(([, sqlType, sql, date]) => [
        'instant',
        sqlType,
        sql,
        withOptions(date.toISOString(), { type: 'instant' }),
      ]);
    const { table, checks } = await tableOfCases([...columns, ...instants], {
      string: [TRIM_AND_CASE],
      instant: [{ digits: 0 }, { digits: 7 }],
    });
    await inSessions(db, [[[], []], ...sessions], async () => {
      const results = await db.select(
        table,
        checks.map(({ sql }) => sql),
      );
      expect(checks.map(({ title }, index) => [title, ...results[index]])).toEqual(
        checks.map(({ title, key }) => [title, key()]),
      );
    });
  });

  test('a value that its type cannot hold has no key, in strict and lax sessions', async () => {
    const { table, checks } = await tableOfCases(refused, { string: [TRIM_AND_CASE] });
    await inSessions(db, [[[], []], sessions[0]], async () => {
      const keyed = [];
      for (const { title, sql } of checks) {
        const outcome = await db.select(table, [sql]).then(String, (error) => error.message);
        if (!NO_KEY.test(outcome)) keyed.push(`${title}: ${outcome.slice(0, 200)}`);
      }
      expect(keyed, keyed.join('\n')).toEqual([]);
    });
  });

  test('a row that is left out of a query does not make it fail', async () => {
    const table = await db.createTable({ a: db.types.int }, [['7'], [String(2 ** 53)]]);
    const sql = keyExpression(dialect, 'json', { a: 'int' });
    expect(await db.select(table, [sql], 'n = 0')).toEqual([['{"a":7}']]);
    await expect(db.select(table, [sql])).rejects.toThrow('canonkey: a must be a whole number');
  });

  test.runIf(repeat)('a key can have 16 MiB, and no more', async () => {
    // Each control takes six bytes.
    const controls = Math.floor((MAX_BYTES - '{"a":"","b":100}'.length) / 6);
    const key = { a: '\x02'.repeat(controls), b: 100 };
    expect(canonicalize(key)).toHaveLength(MAX_BYTES);
    const a = repeat(db.sqlOf('string', '\x02'), controls);
    const table = await db.createTable({ a: db.types.string, b: db.types.int }, [
      [a, '100'],
      [a, '1000'],
    ]);
    const sql = keyExpression(dialect, shortest, { a: 'string', b: 'int' });
    const [[result]] = await db.select(table, [sql], 'n = 0');
    expect(result === LIBRARY[shortest](key)).toBe(true);
    await expect(db.select(table, [sql], 'n = 1')).rejects.toThrow('16 MiB');
  });
}
