import { CompositeKey } from 'canonkey';
import { column } from 'canonkey/sql';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  analyze,
  countRows,
  familyOf,
  lookalikes,
  newName,
  newTable,
  numbered,
  run,
  usesIndex,
} from './database.js';
import { recipeSql } from './recipe-sql.js';

/** SQLite has no base64, so the application registers this. */
export const sqliteFunctions = {
  key_text: (token) => CompositeKey.decode(token).canonical,
};

export function recipeSuite(db) {
  const sql = recipeSql[familyOf(db)];
  const [token, json, digest, uuid] = ['token', 'json', 'digest', 'uuid'].map((form) =>
    column(db.dialect, form),
  );
  const insertAll = (table, rows) =>
    run(
      db,
      `INSERT INTO ${table} VALUES ${rows.map((row) => `(${row.map(() => '?')})`)}`,
      ...rows.flat(),
    );

  describe('recipes', () => {
    test('a digest index, checked against the token, survives a collision', async () => {
      const name = await newTable(db, `digest ${digest.type}, token ${token.type}, n integer`);
      await run(db, `CREATE INDEX ${name}_digest ON ${name} (digest)`);
      const pair = (key) => [digest.toDriver(key), token.toDriver(key)];
      const collision = [digest.toDriver({ n: 7 }), token.toDriver({ other: 1 }), -1];
      await insertAll(name, [collision, ...numbered(0, 2000).map((key) => [...pair(key), key.n])]);
      await analyze(db, name);
      const [a, b] = db.dialect === 'postgres' ? ['$1', '$2'] : '??';
      const find = `SELECT n FROM ${name} WHERE digest = ${a} AND token = ${b}`;
      expect(await db.query(find, pair({ n: 7 }))).toEqual([{ n: 7 }]);
      expect(await usesIndex(db, find, pair({ n: 7 }))).toBe(true);
    });

    test('an upsert counts the same fields in any order as one row', async () => {
      await run(db, `CREATE TABLE views (k ${uuid.type} PRIMARY KEY, n integer NOT NULL)`);
      for (const key of [{ a: 1, b: 2 }, { b: 2, a: 1 }, { a: 2 }]) {
        await run(db, sql.upsert, uuid.toDriver(key));
      }
      expect(await run(db, 'SELECT n FROM views ORDER BY n')).toEqual([{ n: 1 }, { n: 2 }]);
    });

    test('rows are found by one field, exactly and through an index', async () => {
      await run(db, `CREATE TABLE matches (k ${json.type} PRIMARY KEY)`);
      await run(db, sql.indexFields);
      const texts = ['s', 'S', 's ', '7', 'é', '😀', '😁', 'a"\\', '\x1f', '\u2028/'];
      // MySQL writes these in its own way, and reads some of them as a neighbouring double.
      const numbers = [
        7,
        24.127893952712366,
        24.127893952712363,
        24.12789395271237,
        1e-7,
        1e21,
        5e-324,
        Number.MAX_VALUE,
      ];
      const doubles = fc.sample(fc.double({ min: 0.5, max: 1000, noNaN: true }), 100);
      const seasons = [...new Set([...texts, ...numbers, ...doubles, true, null, 7n, new Date(7)])];
      const wanted = (seasonId) => [1, 2].map((matchId) => ({ seasonId, matchId }));
      const others = numbered(0, 5000).map(({ n }) => ({ seasonId: `x${n}` }));
      const keys = [...seasons.flatMap(wanted), ...others];
      await insertAll(
        'matches (k)',
        keys.map((key) => [json.toDriver(key)]),
      );
      if (db.dialect === 'postgres') await run(db, 'VACUUM matches');
      await analyze(db, 'matches');
      for (const seasonId of seasons) {
        const params = [json.toDriver({ seasonId })];
        const found = (await db.query(sql.byFields, params)).map((row) => json.fromDriver(row.k));
        const mayBeRounded = familyOf(db) === 'mysql' && typeof seasonId === 'number';
        const exact = mayBeRounded ? found.filter((key) => key.contains({ seasonId })) : found;
        expect(exact.sort(CompositeKey.compare).map((k) => k.toObject())).toEqual(wanted(seasonId));
        expect(await usesIndex(db, sql.byFields, params)).toBe(true);
      }
    });

    test('SQL reads a token', async () => {
      await run(db, `CREATE TABLE events (token ${token.type})`);
      const keys = [...lookalikes, ...numbered(0, 100), { k: 'long'.repeat(99) }].map((fields) =>
        CompositeKey.from(fields),
      );
      await insertAll(
        'events',
        keys.map((key) => [token.toDriver(key)]),
      );
      const read = (await run(db, sql.readToken)).map((row) => String(row.canonical));
      expect(read).toEqual(keys.map((key) => key.canonical));
    });

    test('a key column is added to a table that has rows', async () => {
      const name = await newTable(db, 'id integer PRIMARY KEY, season text, round integer');
      await insertAll(
        name,
        numbered(0, 25).map(({ n }) => [n, `s${n % 5}`, Math.floor(n / 5)]),
      );
      await run(db, `ALTER TABLE ${name} ADD k ${token.type}`);
      const next = `SELECT id, season, round FROM ${name} WHERE id > ? ORDER BY id LIMIT 10`;
      for (
        let rows = await run(db, next, -1);
        rows.length;
        rows = await run(db, next, rows.at(-1).id)
      ) {
        for (const { id, season, round } of rows) {
          await run(
            db,
            `UPDATE ${name} SET k = ? WHERE id = ?`,
            token.toDriver({ season, round }),
            id,
          );
        }
      }
      await run(db, `CREATE UNIQUE INDEX ${name}_k ON ${name} (k)`);
      const key = token.toDriver({ round: 4, season: 's3' });
      expect(await run(db, `SELECT id FROM ${name} WHERE k = ?`, key)).toEqual([{ id: 23 }]);
      expect(await countRows(db, `${name} WHERE k IS NULL`)).toBe(0);
    });

    test('shard spreads keys, and one more shard takes keys only from the others', async () => {
      const shards = [];
      for (let i = 0; i < 4; i++) shards.push(await newTable(db, `k ${token.type} PRIMARY KEY`));
      const keys = numbered(0, 600).map((fields) => CompositeKey.from(fields));
      for (const [index, shard] of shards.slice(0, 3).entries()) {
        const own = keys.filter((key) => key.shard(3) === index);
        await insertAll(
          shard,
          own.map((key) => [token.toDriver(key)]),
        );
      }
      for (const key of keys.filter((key) => key.shard(4) === 3)) {
        await insertAll(shards[3], [[token.toDriver(key)]]);
        await run(db, `DELETE FROM ${shards[key.shard(3)]} WHERE k = ?`, token.toDriver(key));
      }
      for (const [index, shard] of shards.entries()) {
        const rows = await run(db, `SELECT k FROM ${shard}`);
        expect(rows.length).toBeGreaterThan(110);
        expect(rows.filter((row) => token.fromDriver(row.k).shard(4) !== index)).toEqual([]);
      }
    });

    if (db.dialect !== 'postgres') return;
    test('hash partitions fill evenly, and a look-up reads one', async () => {
      const name = newName();
      await run(db, `CREATE TABLE ${name} (k ${uuid.type} PRIMARY KEY) PARTITION BY HASH (k)`);
      const parts = [0, 1, 2, 3];
      for (const i of parts) {
        const bounds = `FOR VALUES WITH (MODULUS 4, REMAINDER ${i})`;
        await run(db, `CREATE TABLE ${name}_${i} PARTITION OF ${name} ${bounds}`);
      }
      await insertAll(
        name,
        numbered(0, 1000).map((key) => [uuid.toDriver(key)]),
      );
      for (const i of parts) expect(await countRows(db, `${name}_${i}`)).toBeGreaterThan(200);
      const plan = await run(db, `EXPLAIN SELECT k FROM ${name} WHERE k = ?`, uuid.toDriver({}));
      expect(parts.filter((i) => JSON.stringify(plan).includes(`${name}_${i}`))).toHaveLength(1);
    });
  });
}
