// Each case under "What a type cannot see" in the reference is real, and its advice mends it.
import { defineKey } from 'canonkey';
import { keyExpression } from 'canonkey/sql';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { connectMysql, connectPg } from '../sql/drivers.js';
import { describeServers } from '../start/each-build.js';
import { connectDuckdb } from './drivers.js';

afterEach(() => void vi.unstubAllEnvs());

function opened(db) {
  onTestFinished(db.close);
  return db;
}

/** Whether the program and the database agree on the key of a literal in a column. */
async function agree(db, dialect, type, sqlType, literal, selected = 'v') {
  const Key = defineKey({ v: type }, { extra: 'ignore' });
  await db.query('DROP TABLE IF EXISTS t');
  await db.query(`CREATE TABLE t (v ${sqlType})`);
  await db.query(`INSERT INTO t VALUES ('${literal}')`);
  const [row] = await db.query(
    `SELECT ${selected} AS v, ${keyExpression(dialect, 'sha256', Key)} AS k FROM t`,
  );
  return Key.sha256(row) === row.k;
}

const NOON = '2026-03-20 12:00:00';

describeServers(['postgres'], (server) => {
  test('a time with no zone, and the padding of CHAR', async () => {
    vi.stubEnv('TZ', 'Europe/Berlin');
    const db = opened(connectPg(server.url));
    expect(await agree(db, 'postgres', 'date', 'timestamp', NOON)).toBe(false);
    expect(await agree(db, 'postgres', 'date', 'timestamptz', NOON)).toBe(true);
    expect(await agree(db, 'postgres', 'date', 'date', '2026-03-20')).toBe(false);
    expect(await agree(db, 'postgres', 'day', 'date', '2026-03-20')).toBe(true);
    expect(await agree(db, 'postgres', 'string', 'char(5)', 'a')).toBe(false);
    expect(await agree(db, 'postgres', 'string', 'varchar(5)', 'a')).toBe(true);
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
      ['day', 'date', '0050-03-20', { dateStrings: true }],
    ])('a %s from %s', async (type, sqlType, literal, advised) => {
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

    test('the advice for a rounded BIGINT gives the key', async () => {
      const args = [server.dialect, 'bigint', 'bigint', '9007199254740993'];
      const plain = opened(connectMysql(server.url, 'query'));
      await expect(agree(plain, ...args)).rejects.toThrow('supportBigNumbers: true');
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
