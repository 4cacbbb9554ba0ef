import { CompositeKey } from 'canonkey';
import { column } from 'canonkey/sql';
import { describe, expect, test } from 'vitest';
import { refusal } from '../../support/refusal.js';
import {
  analyze,
  asText,
  countRows,
  familyOf,
  firstParam,
  lookalikes,
  newTable,
  noise,
  numbered,
  run,
  usesIndex,
} from './database.js';

const VALUE = {
  token: (key) => key,
  json: (key) => key,
  digest: (key) => key.digestInt64(),
  uuid: (key) => key.uuid(),
};

export function columnSuite(db) {
  describe.each(Object.keys(VALUE))('a %s column', (form) => {
    const col = column(db.dialect, form);
    const selected = form === 'digest' ? asText(db, 'k') : 'k';

    test('keeps lookalike keys apart under a unique index, and finds each', async () => {
      const name = await newTable(db, `k ${col.type} NOT NULL UNIQUE, n integer`);
      const insert = `INSERT INTO ${name} VALUES (?, ?)`;
      for (const [n, key] of lookalikes.entries()) await run(db, insert, col.toDriver(key), n);
      for (const [n, key] of lookalikes.entries()) {
        const sql = `SELECT ${selected} AS v, n FROM ${name} WHERE k = ?`;
        const rows = await run(db, sql, col.toDriver(key));
        const value = VALUE[form](CompositeKey.from(key));
        expect(rows.map((row) => [col.fromDriver(row.v), row.n])).toEqual([[value, n]]);
      }
    });

    test('takes the same fields in another order for a duplicate', async () => {
      const name = await newTable(db, `k ${col.type} NOT NULL UNIQUE`);
      const insert = (key) => run(db, `INSERT INTO ${name} VALUES (?)`, col.toDriver(key));
      await insert({ a: 1, b: 2 });
      await expect(insert({ b: 2, a: 1 })).rejects.toThrow(/unique|duplicate/i);
    });

    test('passes null through', async () => {
      const name = await newTable(db, `k ${col.type}`);
      await run(db, `INSERT INTO ${name} VALUES (?)`, col.toDriver(null));
      const rows = await run(db, `SELECT k FROM ${name} WHERE k IS NULL`);
      expect(rows.map((row) => col.fromDriver(row.k))).toEqual([null]);
    });

    test('is searched through its index', async () => {
      const name = await newTable(db, `k ${col.type} NOT NULL, n integer`);
      const values = numbered(0, 2000).map(col.toDriver);
      await run(db, `INSERT INTO ${name} (k) VALUES ${values.map(() => '(?)')}`, ...values);
      await analyze(db, name);
      const sql = `SELECT n FROM ${name} WHERE k = ${firstParam(db)}`;
      expect(await usesIndex(db, sql, [values[7]])).toBe(false);
      await run(db, `CREATE UNIQUE INDEX ${name}_k ON ${name} (k)`);
      expect(await usesIndex(db, sql, [values[7]])).toBe(true);
    });
  });

  test('the longest key that a column allows fits its index', async () => {
    const maxBytes = { sqlite: 100_000, postgres: 2692, mysql: 3072 }[familyOf(db)];
    const col = column(db.dialect, 'json', { maxBytes });
    const name = await newTable(db, `k ${col.type} PRIMARY KEY`);
    const head = noise(maxBytes - '{"k":"x"}'.length);
    for (const last of 'ab') {
      await run(db, `INSERT INTO ${name} VALUES (?)`, col.toDriver({ k: head + last }));
    }
    expect(await countRows(db, name)).toBe(2);
    expect(refusal(() => col.toDriver({ k: `${head}é` })).code).toBe('KEY_TOO_LONG');
  });

  describe('neighbouring digests', () => {
    const col = column(db.dialect, 'digest');
    const digests = [2n ** 53n, 2n ** 63n - 3n, -(2n ** 63n)].flatMap((n) => [n, n + 1n, n + 2n]);

    async function filled(constraint) {
      const name = await newTable(db, `k ${col.type} ${constraint}`);
      for (const n of digests) await run(db, `INSERT INTO ${name} VALUES (?)`, col.toDriver(n));
      return name;
    }

    test.each(['UNIQUE', ''])('are told apart by = and IN (%s)', async (constraint) => {
      const name = await filled(constraint);
      const find = async (condition, ...wanted) => {
        const sql = `SELECT ${asText(db, 'k')} AS v FROM ${name} WHERE k ${condition} ORDER BY k`;
        return (await run(db, sql, ...wanted.map(col.toDriver))).map((r) => col.fromDriver(r.v));
      };
      for (const n of digests) {
        expect(await find('= ?', n)).toEqual([n]);
        expect(await find('IN (?, ?)', n, 0n)).toEqual([n]);
      }
    });

    test('come back exact, or are rejected where the driver rounds', async () => {
      const rows = await run(db, `SELECT k FROM ${await filled('')}`);
      const read = (row) => col.fromDriver(row.k);
      expect(rows.map(db.roundsBigints ? (row) => refusal(() => read(row)).code : read)).toEqual(
        db.roundsBigints ? digests.map(() => 'UNSAFE_INTEGER') : digests,
      );
    });
  });
}
