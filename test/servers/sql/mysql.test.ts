import { CompositeKey, encode } from 'canonkey';
import { column, keyTable } from 'canonkey/sql';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import {
  countRows,
  lookalikes,
  newKeyTable,
  newName,
  newTable,
  noise,
  numbered,
  run,
} from '../../sql/suite/database.js';
import { describeServers } from '../start/each-build.js';
import { connectMysql } from './drivers.js';

const PACKET_BYTES = 32 * 1024;

function connectionTests(server, method) {
  const { dialect } = server;
  function session(options) {
    const db = connectMysql(server.url, method, { connectionLimit: 1, ...options });
    onTestFinished(db.close);
    return db;
  }

  test('tokens that differ only in case collide in a default column, and not in ours', async () => {
    const db = session();
    const tokens = [encode({ k: 'aaa' }), encode({ k: 'aaG' })];
    const fill = async (type) => {
      const name = await newTable(db, `k ${type} UNIQUE`);
      await run(db, `INSERT INTO ${name} VALUES (?), (?)`, ...tokens);
      return countRows(db, name);
    };
    await expect(fill('varchar(255)')).rejects.toMatchObject({ code: 'ER_DUP_ENTRY' });
    expect(await fill(column(dialect, 'token').type)).toBe(2);
  });

  test('a trailing space is ignored by utf8mb4_bin, and not by our column', async () => {
    const db = session();
    const matches = async (type) => {
      const name = await newTable(db, `k ${type}`);
      await run(db, `INSERT INTO ${name} VALUES ('e30')`);
      return countRows(db, `${name} WHERE k = 'e30 '`);
    };
    expect(await matches('varchar(255) COLLATE utf8mb4_bin')).toBe(1);
    expect(await matches(column(dialect, 'token').type)).toBe(0);
  });

  test('outside strict mode the server would cut and merge the keys that we reject', async () => {
    const db = session();
    await db.query("SET sql_mode = ''");
    const col = column(dialect, 'token', { maxBytes: 255 });
    const name = await newTable(db, `k ${col.type} UNIQUE`);
    const keys = [...'ab'].map((last) => ({ k: 'x'.repeat(260) + last }));
    const insert = async (convert) =>
      run(db, `INSERT INTO ${name} VALUES (?), (?)`, ...keys.map(convert));
    await expect(insert(encode)).rejects.toMatchObject({ code: 'ER_DUP_ENTRY' });
    await expect(insert(col.toDriver)).rejects.toMatchObject({ code: 'KEY_TOO_LONG' });
  });

  test.each([
    ['latin1_swedish_ci', ''],
    ['utf8_general_ci', 'ANSI'],
    ['binary', 'TRADITIONAL'],
    ['utf8mb4_general_ci', 'NO_BACKSLASH_ESCAPES'],
  ])("a %s connection in SQL mode '%s' stores the same bytes", async (charset, mode) => {
    const [odd, plain] = [session({ charset }), session()];
    await odd.query(`SET sql_mode = '${mode}'`);
    const keys = lookalikes.map((fields) => CompositeKey.from(fields));

    for (const form of ['token', 'json']) {
      const col = column(dialect, form);
      const name = await newTable(odd, `n integer PRIMARY KEY, k ${col.type} UNIQUE`);
      for (const [n, key] of keys.entries()) {
        await run(odd, `INSERT INTO ${name} VALUES (?, ?)`, n, col.toDriver(key));
      }
      for (const db of [odd, plain]) {
        const rows = await run(db, `SELECT k FROM ${name} ORDER BY n`);
        expect(rows.map((row) => col.fromDriver(row.k))).toEqual(keys);
      }
    }

    const { name, table } = await newKeyTable(odd);
    const ids = await table.ensure(keys);
    const other = keyTable({ dialect, name, query: plain.query });
    expect([await table.keysOf(ids), await other.keysOf(ids)]).toEqual([keys, keys]);
  });

  test('a key table inserts again a row that was dropped because its id was taken', async () => {
    const db = session();
    const { name, table } = await newKeyTable(db);
    const [taken] = await table.ensure([{ first: true }]);
    // This holds for one statement, and five keys take two.
    await db.query(`SET insert_id = ${taken}`);
    const keys = numbered(0, 5);
    const query = vi.fn(db.query);
    const ids = await keyTable({ dialect, name, query }).ensure(keys);
    expect(query.mock.calls.filter(([sql]) => sql.startsWith('INSERT')).length).toBeGreaterThan(2);
    const found = await table.keysOf([taken, ...ids]);
    expect(found.map((key) => key.toObject())).toEqual([{ first: true }, ...keys]);
    expect(await countRows(db, name)).toBe(6);
  });

  test('a key table stays within a small max_allowed_packet', async () => {
    const db = session();
    const { name, table } = await newKeyTable(db);
    const long = numbered(0, 9).map((key) => ({ ...key, k: '日'.repeat(3000) }));
    const keys = [...numbered(0, 2000), ...long, { k: noise(23_700) }];
    const found = await table.keysOf(await table.ensure(keys));
    expect(found.map((key) => key.toObject())).toEqual(keys);

    await expect(table.ensure([{ n: -1 }, { k: noise(23_800) }])).rejects.toMatchObject({
      code: 'KEY_TOO_LONG',
      path: [1],
      message: expect.stringContaining('max_allowed_packet'),
    });
    expect(await countRows(db, name)).toBe(keys.length);
  });
}

function serverTests(server) {
  const { dialect } = server;
  describe.each(['query', 'execute'])('through %s', (method) => connectionTests(server, method));

  test('batches of every size leave few prepared statements on the server', async () => {
    const db = connectMysql(server.url, 'execute', { connectionLimit: 1 });
    onTestFinished(db.close);
    const table = keyTable({ dialect, name: newName(), query: db.query });
    await table.create();
    for (let size = 1; size <= 100; size++) {
      await table.keysOf(await table.ensure(numbered(size * 100, size * 101)));
    }
    const [{ Value }] = await db.query("SHOW GLOBAL STATUS LIKE 'Prepared_stmt_count'");
    expect(Number(Value)).toBeGreaterThan(10);
    expect(Number(Value)).toBeLessThan(50);
  });
}

const settings = { 'max-allowed-packet': PACKET_BYTES };
describeServers(['mysql', 'mariadb'], serverTests, { mysql: settings, mariadb: settings });
