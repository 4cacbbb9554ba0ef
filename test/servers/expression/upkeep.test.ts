// The guides' recipes that keep a key column right while its table is written, published or large.
import { defineKey, uuid } from 'canonkey';
import { keyExpression, keyFunction } from 'canonkey/sql';
import postgres from 'postgres';
import { expect, onTestFinished, test } from 'vitest';
import { blocksOf } from '../../support/examples.js';
import { newDatabase, session } from '../sql/servers.js';
import { describeServers } from '../start/each-build.js';
import { blockWith, runBlocks } from './guide-blocks.js';

const GUIDE = 'docs/guides/sql.md';
const PAIRS = 'docs/guides/sql-pairs.md';

const Sale = defineKey(
  { userId: { type: 'int', column: 'user_id' }, coupon: { type: 'string', optional: 'if-null' } },
  { extra: 'ignore' },
);

/** A table of 250 sales, and a second session with it. */
async function openSales(server) {
  const url = await newDatabase(server);
  const [db, other] = [1, 2].map(() => session({ dialect: server.dialect, url }));
  await db.query('CREATE TABLE sales (id int PRIMARY KEY, user_id bigint, coupon text, note text)');
  const rows = Array.from({ length: 250 }, (_, n) => `(${n + 1}, ${n + 1})`);
  await db.query(`INSERT INTO sales (id, user_id) VALUES ${rows}`);
  return { db, other };
}

async function expectRightKeys(db, column) {
  const rows = await db.query('SELECT * FROM sales');
  expect(rows.length).toBeGreaterThanOrEqual(250);
  expect(rows.map((row) => row[column])).toEqual(rows.map((row) => Sale.uuid(row)));
}

/** Writes as a program that knows nothing of the key. */
async function expectWritesKeyed(db, column) {
  await db.query("UPDATE sales SET coupon = 'é\"$$' WHERE id = 1");
  await db.query('INSERT INTO sales (id, user_id) VALUES (251, 1)');
  await expectRightKeys(db, column);
  for (const sql of [
    'INSERT INTO sales (id, user_id) VALUES (252, 2)',
    'UPDATE sales SET coupon = NULL WHERE id = 1',
  ]) {
    await expect(db.query(sql)).rejects.toThrow(/duplicate/i);
  }
}

/** What the guides call `pool`, on a function that resolves to rows. */
const poolOf = (query) => ({ query: async (...args) => ({ rows: await query(...args) }) });

describeServers(['postgres'], (server) => {
  test('the trigger keeps the keys of a large table right, during the backfill and after', async () => {
    const { db, other } = await openSales(server);
    const pool = poolOf(async (sql, params) => {
      const rows = await db.query(sql, params);
      if (params?.[0] === 100) await other.query('UPDATE sales SET user_id = -id WHERE id > 50');
      return rows;
    });
    const k = keyExpression('postgres', 'uuid', Sale);
    await runBlocks([blockWith(GUIDE, 'CREATE TRIGGER')], {
      pool,
      k,
      wanted: Sale.uuid({ userId: 7, coupon: null }),
    });
    await expectRightKeys(db, 'key');
    await other.query('UPDATE sales SET key = gen_random_uuid()');
    await db.query('ALTER TABLE sales DROP note, ADD remark integer');
    await expectWritesKeyed(other, 'key');
  });

  /** Runs the pairs guide as far as its search by some of the pairs, which asserts its results. */
  async function runPairsGuide(query, edit = (block) => block) {
    const blocks = blocksOf(PAIRS, 'ts').slice(0, 3);
    expect(blocks.at(-1)).toContain('@>');
    const source = blocks.map((block) => edit(block.replace(/^const pool = .*/m, '')));
    await runBlocks(source, { pool: poolOf(query), uuid, keyExpression, keyFunction });
  }

  test('the pairs guide works under postgres.js, and needs its cast there', async () => {
    async function open() {
      const sql = postgres(await newDatabase(server));
      onTestFinished(() => sql.end());
      return async (text, params) => [...(await sql.unsafe(text, params))];
    }
    await runPairsGuide(await open());
    const withoutCast = (block) => block.replaceAll('::text::jsonb', '');
    await expect(runPairsGuide(await open(), withoutCast)).rejects.toThrow('must be a JSON object');
  });

  test("the pairs guide's table can be updated while it is published", async () => {
    const db = session({ dialect: 'postgres', url: await newDatabase(server) });
    await db.query('CREATE PUBLICATION changes FOR ALL TABLES');
    await runPairsGuide(db.query);
    const update = () => db.query('UPDATE series SET hits = 0 RETURNING hits');
    expect(await update()).toHaveLength(2);

    const [{ server_version_num: version }] = await db.query('SHOW server_version_num');
    await db.query('ALTER TABLE series REPLICA IDENTITY FULL');
    if (version >= 180_000) {
      await expect(update()).rejects.toMatchObject({
        detail: 'Replica identity must not contain unpublished generated columns.',
      });
      await db.query('ALTER PUBLICATION changes SET (publish_generated_columns = stored)');
    }
    expect(await update()).toHaveLength(2);
  });
});

function mysqlTests(server) {
  const [add, index] = blocksOf(GUIDE, 'sql')
    .find((block) => block.includes('INSTANT'))
    .split(';')
    .map((sql) => sql.replace('…', () => keyExpression(server.dialect, 'uuid', Sale)));

  test('a virtual column keys a large table with no lock, and stays right', async () => {
    const { db, other } = await openSales(server);
    await db.query(add);
    await other.query('UPDATE sales SET user_id = -id WHERE id > 50');
    await db.query(index);
    await expectWritesKeyed(other, 'k');
    const find = `SELECT id FROM sales WHERE k = '${Sale.uuid({ userId: -70, coupon: null })}'`;
    expect(await db.query(find)).toEqual([{ id: 70 }]);
    expect(await db.query(`EXPLAIN ${find}`)).toMatchObject([{ key: 'k' }]);
  });

  test('a row that has no key fails the check, and then the index', async () => {
    const { db } = await openSales(server);
    const spoil = () => db.query(`UPDATE sales SET user_id = ${2 ** 53} WHERE id = 9`);
    await spoil();
    const check = `SELECT ${keyExpression(server.dialect, 'uuid', Sale)} FROM sales`;
    await expect(db.query(check)).rejects.toThrow('canonkey: userId must');
    await db.query(add);
    const [read, mend] = ['SELECT k FROM sales', 'UPDATE sales SET user_id = 9'].map(
      (sql) => () => db.query(`${sql} WHERE id = 9`),
    );
    if (server.dialect === 'mysql') {
      await expect(read()).rejects.toThrow('canonkey: userId must');
      await expect(mend()).rejects.toThrow('canonkey: userId must');
    } else {
      expect(await read()).toEqual([{ k: expect.stringMatching(/^[\da-f-]{36}$/) }]);
    }
    await expect(db.query(index)).rejects.toThrow('canonkey: userId must');
    await db.query('ALTER TABLE sales DROP k');
    await mend();
    for (const sql of [add, index]) await db.query(sql);
    await expect(spoil()).rejects.toThrow('canonkey: userId must');
  });

  test.runIf(server.dialect === 'mysql')(
    'a TIMESTAMP in a generated key fails every writer outside UTC, and a DATETIME fails none',
    async () => {
      const db = session({ dialect: 'mysql', url: await newDatabase(server) });
      const k = keyExpression('mysql', 'uuid', { at: 'date' });
      const inZone = (zone, sql) => db.query(`SET time_zone = '${zone}'`).then(() => db.query(sql));
      for (const type of ['timestamp', 'datetime']) {
        await db.query(`CREATE TABLE ${type}s (id int PRIMARY KEY, hits int, at ${type},
          k char(36) AS (${k}) STORED UNIQUE)`);
      }
      for (const write of [
        (table) => `INSERT INTO ${table} (id, at) VALUES (1, '2026-03-20 10:30')`,
        (table) => `UPDATE ${table} SET hits = 1`,
      ]) {
        await expect(inZone('-03:00', write('timestamps'))).rejects.toThrow('a session in UTC');
        await inZone('+00:00', write('timestamps'));
        await inZone('-03:00', write('datetimes'));
      }
      const row = { hits: 1, k: uuid({ at: new Date('2026-03-20T10:30Z') }) };
      const both = 'SELECT hits, k FROM timestamps UNION ALL SELECT hits, k FROM datetimes';
      expect(await db.query(both)).toEqual([row, row]);
    },
  );
}

// The binary log is on by default. With it, MySQL computes a row's key again in every UPDATE.
describeServers(['mysql', 'mariadb'], mysqlTests, { mysql: { 'log-bin': 'binlog' } });
