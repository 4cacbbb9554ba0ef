import { keyExpression } from 'canonkey/sql';
import { beforeAll, describe, expect, test } from 'vitest';
import { noTime, testEngine, UUID, uuidsAsText } from './engines.suite.js';
import { testPostgresObjects } from './objects/postgres.suite.js';
import { testStored } from './stored.suite.js';

const session = (...settings) => [settings.map((setting) => `SET ${setting}`), ['RESET ALL']];

// PostgreSQL 19 has dropped this mode.
const OLD_STRINGS = `SELECT set_config('standard_conforming_strings', 'off', false)
  WHERE current_setting('server_version_num')::integer < 190000`;

const sessions = [
  session(
    "TimeZone = 'Asia/Kathmandu'",
    "DateStyle = 'SQL, DMY'",
    "IntervalStyle = 'sql_standard'",
  ),
  session("TimeZone = 'America/New_York'", "DateStyle = 'German'", 'extra_float_digits = -5'),
  [[OLD_STRINGS, "SET bytea_output = 'escape'"], ['RESET ALL']],
];

export function testPostgres(db) {
  beforeAll(async () => {
    await db.query("CREATE TYPE mood AS ENUM ('sad', 'so \"so\"', ' Éa B ')");
  });

  testEngine(db, {
    sessions,
    repeat: (text, count) => `repeat(${text}, ${count})`,
    columns: [
      ...uuidsAsText('text').columns,
      ['decimal', 'numeric', '100.00', '100'],
      ['decimal', 'numeric', '-1e-30', `-0.${'0'.repeat(29)}1`],
      ['decimal', 'numeric(3, 3)', "'-0'", '0'],
      ['decimal', 'bigint', '-700', '-700'],
      ['string', 'varchar(9) COLLATE "POSIX"', "'a '", 'a '],
      ['string', 'char(9)', "'a'", 'a'],
      ['string', 'uuid', `'${UUID.toUpperCase()}'`, UUID],
      ['string', 'mood', `'so "so"'`, 'so "so"'],
      ['string', 'mood', "' Éa B '", ' Éa B '],
      ['string', 'bigint', '9007199254740993', '9007199254740993'],
      ['int', 'smallint', '-7', -7],
      ['int', 'numeric(20, 2)', '700', 700],
      ['int', 'double precision', '9007199254740991', 2 ** 53 - 1],
      ['int', 'real', "'-0'", 0],
      ['bigint', 'integer', '7', 7n],
      ['bigint', 'bigint', "'-9223372036854775808'", -(2n ** 63n)],
      ['bigint', 'numeric(99, 2)', '1e70', 10n ** 70n],
      ['date', 'timestamp', "'2026-03-08 02:30:00.12'", new Date('2026-03-08T02:30:00.120Z')],
      ['string', 'char(9) COLLATE "POSIX"', "' ÉA'", ' ÉA'],
      ['instant', 'timestamp', "'1926-03-08 02:30:00.000109'", '1926-03-08T02:30:00.000109Z'],
      [
        'instant',
        'timestamptz',
        "'1883-03-08 02:30:00.999999-04:56:02'",
        '1883-03-08T07:26:02.999999Z',
      ],
      ['date', 'date', "'2026-03-20'", new Date('2026-03-20')],
    ],
    refused: [
      ...uuidsAsText('text').refused,
      ['uuid', 'numeric', '1'.repeat(32)],
      ['decimal', 'double precision', '0.5'],
      ['decimal', 'real', '0.5'],
      ['decimal', 'money', '0.5'],
      ['decimal', 'numeric', "'NaN'"],
      ['decimal', 'numeric', "'-infinity'"],
      ['decimal', 'text', "'0.5'"],
      ['int', 'bigint', '9007199254740992'],
      ['int', 'bigint', '-9007199254740992'],
      ['int', 'numeric', '1.5'],
      ['int', 'numeric', "'NaN'"],
      ['int', 'double precision', '1.0000000000000002'],
      ['int', 'double precision', "'infinity'"],
      ['int', 'text', "'7'"],
      ['bigint', 'numeric', '0.5'],
      ['bigint', 'numeric', "'infinity'"],
      ['bigint', 'double precision', '1152921504606846976'],
      ['boolean', 'integer', '2'],
      ['date', 'timestamptz', "'2026-03-20 10:30:00.000001Z'"],
      ['date', 'timestamp', "'1926-03-20 10:30:00.9999'"],
      ...noTime('timestamptz', "'infinity'"),
      ...noTime('timestamp', "'-infinity'"),
      ...noTime('timestamptz', "'10000-01-01Z'"),
      ...noTime('timestamptz', "'0001-12-31 23:59:59Z BC'"),
      ...noTime('text', "'2026-03-20'"),
      ...noTime('bigint', '1774002600000'),
      ['day', 'date', "'infinity'"],
      ['day', 'date', "'10000-01-01'"],
      ['day', 'date', "'0001-12-31 BC'"],
      ['day', 'timestamptz', "'2026-03-20Z'"],
      ['day', 'timestamp', "'2026-03-20 10:30'"],
      ['bytes', 'text', "'a'"],
    ],
  });

  testStored(db, { sessions, placeholder: '$1' });
  describe('objects', () => testPostgresObjects(db, sessions));

  test('a generated column takes a uuid, and an enum through an immutable function', async () => {
    const table = await db.createTable({ id: 'uuid', mood: 'mood' }, [[`'${UUID}'`, "'sad'"]]);
    const add = (fields) =>
      db.query(
        `ALTER TABLE ${table} ADD k text GENERATED ALWAYS AS (${keyExpression('postgres', 'json', fields)}) STORED`,
      );
    await expect(add({ id: 'string', mood: 'string' })).rejects.toThrow('not immutable');
    await db.query(
      "CREATE FUNCTION label(anyenum) RETURNS text IMMUTABLE LANGUAGE sql AS 'SELECT $1::text'",
    );
    await add({ id: 'string', mood: { type: 'string', sql: 'label(mood)' } });
    expect(await db.select(table, ['k'])).toEqual([[`{"id":"${UUID}","mood":"sad"}`]]);
  });

  test("an UPDATE mends the stored keys after an enum's label is renamed", async () => {
    await db.query("CREATE TYPE size AS ENUM ('s')");
    await db.query(
      "CREATE FUNCTION size_label(size) RETURNS text IMMUTABLE LANGUAGE sql AS 'SELECT $1::text'",
    );
    const sql = keyExpression('postgres', 'json', { a: { type: 'string', sql: 'size_label(a)' } });
    const k = `, k text GENERATED ALWAYS AS (${sql}) STORED`;
    const table = await db.createTable({ a: 'size' }, [["'s'"]], k);
    await db.query("ALTER TYPE size RENAME VALUE 's' TO 'small'");
    expect(await db.select(table, ['k'])).toEqual([['{"a":"s"}']]);
    await db.query(`UPDATE ${table} SET a = a`);
    expect(await db.select(table, ['k'])).toEqual([['{"a":"small"}']]);
  });

  test('with its table given, a missing column is not taken for the whole row', async () => {
    const table = await db.createTable({}, [[]]);
    const sql = keyExpression('postgres', 'json', { [table]: { type: 'string', table } });
    await expect(db.select(table, [sql])).rejects.toThrow('does not exist');
  });

  test('a materialized join keeps the guards from the rows that it leaves out', async () => {
    const values = await db.createTable({ a: 'numeric' }, [['1'], ['1.5']]);
    const chosen = await db.createTable({}, [[]]);
    const joined = `WITH joined AS MATERIALIZED (SELECT * FROM ${values} JOIN ${chosen} USING (n))`;
    const sql = keyExpression('postgres', 'json', { a: 'int' });
    const rows = await db.query(`${joined} SELECT n FROM joined WHERE ${sql} = '{"a":1}'`);
    expect(rows).toEqual([{ n: 0 }]);
  });

  test('constants in place of columns do not set off the guards', async () => {
    const rows = "(VALUES (0, 'a', 7)) AS constants (n, a, b)";
    await db.expectKeys(rows, { a: 'string', b: 'int' }, [{ a: 'a', b: 7 }]);
    await db.expectKeys(rows, {}, [{}]);
  });
}
