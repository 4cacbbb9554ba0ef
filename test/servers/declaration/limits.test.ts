// A driver or a database can change a value where a type cannot see it. `checkKeys` finds each such
// case, and the advice under "What a type cannot see" in the reference fixes it.
import { defineKey } from 'canonkey';
import { checkKeys, keyExpression, keyFunction } from 'canonkey/sql';
import { Session } from 'chdb';
import { sql } from 'drizzle-orm';
import { drizzle } from 'drizzle-orm/node-postgres';
import { numeric, pgTable } from 'drizzle-orm/pg-core';
import postgres from 'postgres';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { connectMysql, connectPg } from '../sql/drivers.js';
import { describeServers } from '../start/each-build.js';
import { connectDuckdb } from './drivers.js';

afterEach(() => void vi.unstubAllEnvs());

function opened(db) {
  onTestFinished(db.close);
  return db;
}

/** Whether `checkKeys` passes. If it does not, it must name the field. */
function passes(Key, rows) {
  try {
    return checkKeys(Key, rows, 'k') === 1;
  } catch (error) {
    expect(error).toMatchObject({ code: 'KEY_MISMATCH', message: expect.stringContaining('"v"') });
    return false;
  }
}

async function rowsOf(db, dialect, Key, sqlType, literal, selected = 'v') {
  await db.query('DROP TABLE IF EXISTS t');
  await db.query(`CREATE TABLE t (v ${sqlType})`);
  await db.query(`INSERT INTO t VALUES ('${literal}')`);
  return db.query(`SELECT ${selected} AS v, ${keyExpression(dialect, 'json', Key)} AS k FROM t`);
}

/** Whether the program and the database agree on the key of a literal in a column. */
async function agree(db, dialect, type, ...column) {
  const Key = defineKey({ v: type });
  return passes(Key, await rowsOf(db, dialect, Key, ...column));
}

const NOON = '2026-03-20 12:00:00';

describeServers(['postgres'], (server) => {
  test.each([
    ['timestamp', NOON, 'date', ['date', 'timestamptz']],
    [
      'timestamp',
      NOON,
      { type: 'instant', digits: 3 },
      [{ type: 'instant', zone: 'UTC' }, 'timestamp', 'v::text'],
    ],
    ['timestamptz', `${NOON}.000001`, 'instant', [{ type: 'instant', digits: 3 }]],
    ['timestamptz', `${NOON}.000001`, 'instant', ['instant', 'timestamptz', 'v::text']],
    ['date', '2026-03-20', 'date', ['day']],
    ['char(5)', 'a', 'string', [{ type: 'string', trim: true }]],
    ['inet', '192.0.2.7', 'string', [{ type: 'string', sql: 'host(v)' }]],
    ['jsonb', '"abc"', 'string', ['string', 'jsonb', 'v::text']],
    ['real', '123456792', 'int', ['int', 'bigint']],
    ['text', 'Ann', { type: 'string', sql: 'lower(v)' }, [{ type: 'string', ignoreCase: 'ascii' }]],
  ])(
    '%s with %j as %j',
    async (sqlType, literal, type, [advised, advisedSqlType = sqlType, selected]) => {
      vi.stubEnv('TZ', 'Europe/Berlin');
      const db = opened(connectPg(server.url));
      expect(await agree(db, 'postgres', type, sqlType, literal)).toBe(false);
      expect(await agree(db, 'postgres', advised, advisedSqlType, literal, selected)).toBe(true);
    },
  );

  test('the statement of the check fails where the database has no key', async () => {
    const db = opened(connectPg(server.url));
    await db.query(keyFunction('postgres'));
    await expect(agree(db, 'postgres', 'date', 'timestamptz', `${NOON}.000001`)).rejects.toThrow(
      'canonkey: v',
    );
    await expect(
      agree(db, 'postgres', 'object', 'jsonb', '{"id":9007199254740993}'),
    ).rejects.toThrow('would round');
  });

  test("postgres.js's renamed members, and Drizzle's numbers", async () => {
    const client = postgres(server.url, { transform: postgres.camel, onnotice() {} });
    const camel = opened({ query: (text) => client.unsafe(text), close: () => client.end() });
    await camel.query(keyFunction('postgres'));
    expect(await agree(camel, 'postgres', 'object', 'jsonb', '{"user_id":7}')).toBe(false);
    expect(await agree(camel, 'postgres', 'decimal', 'numeric', '1774000000.123456789')).toBe(true);

    const db = drizzle(server.url);
    onTestFinished(() => db.$client.end());
    const Key = defineKey({ v: 'decimal' });
    const table = pgTable('t', { v: numeric({ mode: 'number' }) });
    const k = sql.raw(keyExpression('postgres', 'json', Key));
    expect(passes(Key, await db.select({ v: table.v, k }).from(table))).toBe(false);
  });

  test('a value that changes as it is inserted', async () => {
    vi.stubEnv('TZ', 'America/New_York');
    const db = opened(connectPg(server.url));
    const Key = defineKey({ day: 'day', price: 'decimal' }, { extra: 'ignore' });
    const k = `k uuid GENERATED ALWAYS AS (${keyExpression('postgres', 'uuid', Key)}) STORED`;
    await db.query(`CREATE TABLE sales (day date, price numeric(10, 2), ${k})`);
    for (const [day, price, isSame] of [
      ['2026-03-20', 19.999, false],
      [new Date('2026-03-20'), 19.9, false],
      ['2026-03-20', 19.9, true],
    ]) {
      const [row] = await db.query('INSERT INTO sales VALUES ($1, $2) RETURNING *', [day, price]);
      expect([Key.uuid({ day, price }) === row.k, Key.uuid(row) === row.k]).toEqual([isSame, true]);
    }
  });
});

const IN_UTC = { 'default-time-zone': '+00:00' };

describeServers(
  ['mysql', 'mariadb'],
  (server) => {
    test.each([
      ['date', 'datetime', NOON, { timezone: 'Z' }],
      ['date', 'timestamp NULL', NOON, { timezone: 'Z' }],
      [{ type: 'date', zone: 'UTC' }, 'timestamp NULL', NOON, { dateStrings: true }],
      ['day', 'date', '0050-03-20', { dateStrings: true }],
      [{ type: 'date', zone: 'UTC' }, 'datetime', '0001-01-01', { dateStrings: true }],
      [{ type: 'instant', zone: 'UTC', digits: 3 }, 'datetime(6)', NOON, { dateStrings: true }],
    ])('a %j from %s', async (type, sqlType, literal, advised) => {
      vi.stubEnv('TZ', 'Europe/Berlin');
      const agreeWith = (options) =>
        agree(
          opened(connectMysql(server.url, 'query', options)),
          server.dialect,
          type,
          sqlType,
          literal,
        );
      expect([await agreeWith({}), await agreeWith(advised)]).toEqual([false, true]);
    });

    test.each([
      ['day', 'date', '2026-03-00'],
      ['decimal', 'float', '12.3'],
    ])('the statement of the check fails for a %s from the %s %s', async (...args) => {
      const db = opened(connectMysql(server.url, 'query', { connectionLimit: 1 }));
      await db.query("SET sql_mode = ''");
      await expect(agree(db, server.dialect, ...args)).rejects.toThrow('canonkey: v');
    });

    test('the advice for a rounded BIGINT gives the key', async () => {
      const args = [server.dialect, 'bigint', 'bigint', '9007199254740993'];
      const plain = opened(connectMysql(server.url, 'query'));
      const Key = defineKey({ v: 'bigint' });
      const rows = await rowsOf(plain, server.dialect, Key, ...args.slice(2));
      expect(() => checkKeys(Key, rows, 'k')).toThrow('supportBigNumbers: true');
      const advised = opened(connectMysql(server.url, 'query', { supportBigNumbers: true }));
      expect(await agree(advised, ...args)).toBe(true);
    });
  },
  { mysql: IN_UTC, mariadb: IN_UTC },
);

test('a long decimal that DuckDB returns as a number', async () => {
  const args = ['duckdb', 'decimal', 'decimal(30, 9)', '1774000000.123456789'];
  const rounding = opened(await connectDuckdb('getRowObjectsJS'));
  expect(await agree(rounding, ...args)).toBe(false);
  expect(await agree(rounding, ...args, 'CAST(v AS text)')).toBe(true);
  expect(await agree(opened(await connectDuckdb('getRowObjects')), ...args)).toBe(true);
});

test("a blob in DuckDB's JSON", async () => {
  const args = ['duckdb', 'bytes', 'blob', 'ab'];
  const db = opened(await connectDuckdb('getRowObjectsJson'));
  expect([await agree(db, ...args), await agree(db, ...args, 'hex(v)')]).toEqual([false, true]);
});

test.each([
  ['bytes', "'ab'", 'hex(v)'],
  ['decimal', "toDecimal128('1774000000.123456789', 9)", 'toString(v)'],
  ['decimal', '18446744073709551615', 'toString(v)'],
])("the %s %s in ClickHouse's JSON", (type, value, advised) => {
  const house = new Session();
  onTestFinished(() => house.close());
  const Key = defineKey({ v: type });
  const keyed = `SELECT v, ${keyExpression('clickhouse', 'json', Key)} AS k FROM (SELECT ${value} AS v)`;
  const rowWith = (selected) =>
    JSON.parse(house.query(`SELECT ${selected} AS v, k FROM (${keyed})`, 'JSONEachRow'));
  expect(['v', advised].map((selected) => passes(Key, [rowWith(selected)]))).toEqual([false, true]);
});
