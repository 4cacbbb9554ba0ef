import { sortKey } from 'canonkey/template';
import { and, eq, gte, lt } from 'drizzle-orm';
import { customType, mysqlTable } from 'drizzle-orm/mysql-core';
import { drizzle } from 'drizzle-orm/mysql2';
import mysql from 'mysql2/promise';
import { describe, expect, onTestFinished, test } from 'vitest';
import { describeServers } from '../start/each-build.js';

const key = sortKey`k#${'x'}`;
// In the order of their bytes. Cut to one byte, as latin1 does, 字 is W.
const VALUES = ["'", '?', 'W', '\\', 'é', '字', '😀'];
const KEYS = VALUES.map((x) => key({ x }));

describeServers(['mysql', 'mariadb'], (server) => {
  const column = key.column(server.dialect);

  async function connect(charset) {
    const connection = await mysql.createConnection({ uri: server.url, charset });
    onTestFinished(() => connection.end());
    return connection;
  }

  async function connectToEmptyTable(charset) {
    const connection = await connect(charset);
    await connection.query('DROP TABLE IF EXISTS t');
    await connection.query(`CREATE TABLE t (k ${column.type} PRIMARY KEY)`);
    return connection;
  }

  test('bound as a string on a latin1 connection, one key finds the row of another', async () => {
    const connection = await connectToEmptyTable('latin1_swedish_ci');
    await connection.execute('INSERT INTO t VALUES (?)', [key({ x: '字' })]);
    const [rows] = await connection.execute('SELECT k FROM t WHERE k = ?', [key({ x: 'W' })]);
    expect(rows).toHaveLength(1);
  });

  describe.each(['latin1_swedish_ci', 'utf8_general_ci', 'sjis_japanese_ci', 'utf8mb4_general_ci'])(
    'on a %s connection',
    (charset) => {
      test.each(['execute', 'query'])('%s finds each key and range exactly', async (method) => {
        const connection = await connectToEmptyTable(charset);
        const run = async (sql, ...values) => (await connection[method](sql, values))[0];
        const find = async (condition, ...values) => {
          const rows = await run(`SELECT k FROM t WHERE ${condition} ORDER BY k`, ...values);
          return rows.map(({ k }) => column.fromDriver(k));
        };
        for (const text of KEYS) await run('INSERT INTO t VALUES (?)', column.toDriver(text));
        for (const [index, x] of VALUES.entries()) {
          expect(await find('k = ?', column.toDriver(key({ x })))).toEqual([KEYS[index]]);
          const range = column.range({}, { gt: x, lte: '😀' });
          expect(await find('k >= ? AND k < ?', range.gte, range.lt)).toEqual(
            KEYS.slice(index + 1),
          );
        }
      });

      test('Drizzle sends keys and bounds through the column', async () => {
        const db = drizzle(await connectToEmptyTable(charset));
        const t = mysqlTable('t', { k: customType(column)('k').primaryKey() });
        await db.insert(t).values(KEYS.map((k) => ({ k })));
        const find = async (condition) =>
          (await db.select().from(t).where(condition).orderBy(t.k)).map(({ k }) => k);
        expect(await find(eq(t.k, key({ x: 'W' })))).toEqual(['k#W']);
        const range = key.range({}, { gte: '字' });
        expect(await find(and(gte(t.k, range.gte), lt(t.k, range.lt)))).toEqual(['k#字', 'k#😀']);
      });

      test('rows that were bound as strings on a UTF-8 connection are found', async () => {
        const writer = await connectToEmptyTable('utf8mb4_general_ci');
        for (const text of KEYS) await writer.execute('INSERT INTO t VALUES (?)', [text]);
        const reader = await connect(charset);
        const sql = `SELECT k FROM t WHERE k IN (${KEYS.map(() => '?')}) ORDER BY k`;
        const [rows] = await reader.execute(sql, KEYS.map(column.toDriver));
        expect(rows.map(({ k }) => column.fromDriver(k))).toEqual(KEYS);
      });
    },
  );
});
