import { sortKey } from 'canonkey/template';
import mysql from 'mysql2/promise';
import { expect, onTestFinished, test } from 'vitest';
import { describeServers } from '../start/each-build.js';

const ENDS = [...'abcdefgh'];

describeServers(['mysql', 'mariadb'], (server) => {
  /** Stores keys of this size that differ in their last byte, and sorts them with no index. */
  async function sortedEnds(maxBytes, setting) {
    const key = sortKey('%x%', { maxBytes });
    const column = key.column(server.dialect);
    const db = await mysql.createConnection(server.url);
    onTestFinished(() => db.end());
    await db.query(`CREATE TEMPORARY TABLE t (k ${column.type})`);
    for (const end of 'dgbhaecf') {
      const text = key({ x: end.padStart(maxBytes, 'x') });
      await db.execute('INSERT INTO t VALUES (?)', [column.toDriver(text)]);
    }
    if (setting) await db.query(`SET ${setting}`);
    const [rows] = await db.query('SELECT k FROM t ORDER BY k');
    return rows.map(({ k }) => column.fromDriver(k).at(-1));
  }

  test('keys of 1,022 bytes sort rightly with no index', async () => {
    expect(await sortedEnds(1022)).toEqual(ENDS);
  });

  // MariaDB's max_sort_length of 1,024 counts two bytes for the length.
  test.each([1023, 2000])('on MariaDB, keys of %i bytes need a greater limit', async (size) => {
    const isSorted = `${await sortedEnds(size)}` === `${ENDS}`;
    expect(isSorted).toBe(server.dialect === 'mysql');
    expect(await sortedEnds(size, 'max_sort_length = 4096')).toEqual(ENDS);
  });
});
