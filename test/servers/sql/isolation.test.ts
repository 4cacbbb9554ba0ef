// Servers whose transactions fail rather than see a row that is newer than their snapshot.
import { keyTable } from 'canonkey/sql';
import { describe, expect, test } from 'vitest';
import { countRows, newKeyTable, newName, newTable, numbered } from '../../sql/suite/database.js';
import { describeServers } from '../start/each-build.js';
import { session as plainSession } from './servers.js';

const CONFLICT = { postgres: /^could not serialize access/, mariadb: /^Record has changed/ };

function isolationTests(server, level) {
  const { dialect } = server;
  const conflict = CONFLICT[dialect];

  async function session() {
    const db = plainSession(server);
    const scope = dialect === 'postgres' ? 'SESSION CHARACTERISTICS AS' : 'SESSION';
    await db.query(`SET ${scope} TRANSACTION ISOLATION LEVEL ${level}`);
    return db;
  }

  test('may race to create a table and to fill it', async () => {
    const sessions = await Promise.all(Array.from({ length: 20 }, session));
    for (const size of [1, 10, 50, 700]) {
      const name = newName();
      const tables = sessions.map(({ query }) => keyTable({ dialect, name, query }));
      await Promise.all(tables.map((table) => table.create()));
      const inputs = tables.map((_, i) => numbered(i % 7, (i % 7) + size));
      const results = await Promise.all(tables.map((table, i) => table.ensure(inputs[i])));
      expect(results.flat()).toEqual(await tables[0].idsOf(inputs.flat()));
      expect(await countRows(sessions[0], name)).toBe(size + 6);
    }
  });

  test('all succeed outside a transaction, while others race inside one', async () => {
    const sessions = await Promise.all(Array.from({ length: 12 }, session));
    const { name } = await newKeyTable(sessions[0]);
    const write = async ({ query }, index) => {
      const table = keyTable({ dialect, name, query });
      for (let round = 0; round < 25; round++) {
        const keys = numbered(round * 20 + index, round * 20 + index + 8);
        if (index % 2 === 0) await table.ensure(keys);
        else
          await query('BEGIN')
            .then(() => table.ensure(keys))
            .then(() => query('COMMIT'))
            .catch(() => query('ROLLBACK'));
      }
    };
    await Promise.all(sessions.map(write));
    expect(await countRows(sessions[0], name)).toBeGreaterThanOrEqual(25 * 18);
  });

  test('give up on a conflict that never ends', async () => {
    const db = await session();
    const { name } = await newKeyTable(db);
    const raise = {
      postgres: "DO 'BEGIN RAISE serialization_failure; END'",
      mariadb: "SIGNAL SQLSTATE 'HY000' SET MYSQL_ERRNO = 1020",
    }[dialect];
    let inserts = 0;
    const query = (sql, params) => {
      if (!sql.startsWith('INSERT')) return db.query(sql, params);
      inserts++;
      return db.query(raise);
    };
    const result = keyTable({ dialect, name, query }).ensure([{}]);
    await expect(result).rejects.toMatchObject({ code: 'STORE_FAILED' });
    expect(inserts).toBe(101);
  });

  test('report a conflict in a transaction, and write nothing after it', async () => {
    const [early, late] = [await session(), await session()];
    const { name, table } = await newKeyTable(late);
    const [seen, work] = [await newTable(late, 'n integer'), await newTable(late, 'n integer')];
    // In MariaDB's SERIALIZABLE, a read inside a transaction takes locks and makes no snapshot.
    if (dialect === 'mariadb') await early.query('SET TRANSACTION ISOLATION LEVEL REPEATABLE READ');
    await early.query('BEGIN');
    await countRows(early, seen);
    await early.query(`INSERT INTO ${work} VALUES (1)`);
    await table.ensure([{ n: 0 }]);

    const inTransaction = keyTable({ dialect, name, query: early.query });
    const error = await inTransaction.ensure(numbered(0, 2)).catch((thrown) => thrown);
    expect(error).toMatchObject({ code: 'STORE_FAILED', message: expect.stringMatching(conflict) });
    expect(error.message).toContain('whole transaction');
    await early.query('ROLLBACK');
    expect([await countRows(late, name), await countRows(late, work)]).toEqual([1, 0]);
  });
}

describeServers(
  ['postgres', 'mariadb'],
  (server) => {
    describe.each(['SERIALIZABLE', 'REPEATABLE READ'])('sessions that default to %s', (level) =>
      isolationTests(server, level),
    );
  },
  { mariadb: { 'innodb-snapshot-isolation': 'ON' } },
);
