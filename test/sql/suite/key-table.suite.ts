import { CompositeKey } from 'canonkey';
import { keyTable } from 'canonkey/sql';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import vectors from '../../vectors/sql.json' with { type: 'json' };
import {
  analyze,
  countRows,
  familyOf,
  lookalikes,
  newKeyTable,
  newName,
  newTable,
  noise,
  numbered,
  run,
  usesIndex,
} from './database.js';

const texts = (keys) => keys.map((key) => key && CompositeKey.from(key).canonical);

export function keyTableSuite(db) {
  const open = (name, query = db.query) => keyTable({ dialect: db.dialect, name, query });

  function watched(name) {
    const sent = [];
    const table = open(name, (sql, params) => {
      sent.push({ sql, params });
      return db.query(sql, params);
    });
    return { table, sent };
  }

  describe('a key table', () => {
    test('gives lookalike keys an id each, and gives them back', async () => {
      const { table } = await newKeyTable(db);
      const ids = await table.ensure(lookalikes);
      expect(new Set(ids).size).toBe(lookalikes.length);
      expect(await table.idsOf(lookalikes)).toEqual(ids);
      expect(await table.keysOf(ids)).toEqual(lookalikes.map((key) => CompositeKey.from(key)));
    });

    test('answers in the order of the input, with repeats and absences', async () => {
      const { table } = await newKeyTable(db);
      const ab = CompositeKey.from({ a: 1, b: 2 });
      const [x, y, again] = await table.ensure(new Set([ab, { c: 3 }, { b: 2, a: 1 }]));
      expect([again, [x, y].sort()]).toEqual([x, [1n, 2n]]);
      expect(await table.idsOf([{ c: 3 }, { d: 4 }, ab, ab])).toEqual([y, undefined, x, x]);
      expect(await table.keysOf([9n, x, Number(x), String(x)])).toEqual([undefined, ab, ab, ab]);
      expect([await table.ensure([]), await table.idsOf([]), await table.keysOf([])]).toEqual([
        [],
        [],
        [],
      ]);
    });

    test('reads each key as it comes, from a cursor that reuses one object', async () => {
      const { table } = await newKeyTable(db);
      function* cursor() {
        for (const row = { n: 0 }; row.n < 3; row.n++) yield row;
      }
      expect(texts(await table.keysOf(await table.ensure(cursor())))).toEqual(
        texts(numbered(0, 3)),
      );
    });

    test('agrees with a Map over any series of calls', async () => {
      const { table } = await newKeyTable(db);
      const model = new Map();
      const value = fc.oneof(fc.nat(3), fc.string({ unit: 'binary' }), fc.jsonValue());
      const keys = fc.array(fc.dictionary(fc.constantFrom('a', 'A', 'é'), value));
      const property = fc.asyncProperty(keys, async (batch) => {
        const known = () => texts(batch).map((text) => model.get(text));
        expect(await table.idsOf(batch)).toEqual(known());
        const ids = await table.ensure(batch);
        for (const [i, text] of texts(batch).entries()) model.set(text, model.get(text) ?? ids[i]);
        expect(ids).toEqual(known());
        expect(texts(await table.keysOf(ids))).toEqual(texts(batch));
      });
      await fc.assert(property, { numRuns: 40 });
      expect(new Set(model.values()).size).toBe(model.size);
    });

    test('takes many batches, and a second call adds no rows and uses up no ids', async () => {
      const { name, table } = await newKeyTable(db);
      const keys = [...numbered(0, 9001), ...numbered(4000, 5000)];
      const ids = await table.ensure(keys);
      expect(await open(name).ensure(keys)).toEqual(ids);
      expect(await countRows(db, name)).toBe(9001);
      expect(await table.ensure([keys[0], { n: 'next' }])).toEqual([ids[0], 9002n]);
      expect(texts(await table.keysOf(ids))).toEqual(texts(keys));
    });

    test('takes long keys that differ only at the end, more than fit one statement', async () => {
      const { table } = await newKeyTable(db);
      const head = `${noise(1_000_000)}é`;
      const keys = [...'abcdefg'].map((last) => CompositeKey.from({ k: head + last }));
      const found = await table.keysOf(await table.ensure(keys));
      expect(found.map((key, index) => key.equals(keys[index]))).toEqual(keys.map(() => true));
    });

    test('keeps ids above 2^53 exact', async () => {
      const { name, table } = await newKeyTable(db);
      const first = 2n ** 62n + 1n;
      const restart = {
        sqlite: `INSERT INTO sqlite_sequence VALUES ('${name}', ${first - 1n})`,
        postgres: `ALTER TABLE ${name} ALTER id RESTART WITH ${first}`,
        mysql: `ALTER TABLE ${name} AUTO_INCREMENT = ${first}`,
      };
      await run(db, restart[familyOf(db)]);
      const keys = numbered(0, 3);
      const ids = await table.ensure(keys);
      expect(ids.toSorted()).toEqual([first, first + 1n, first + 2n]);
      expect(texts(await table.keysOf([...ids, first + 3n]))).toEqual([...texts(keys), undefined]);
      await expect(table.keysOf([Number(first)])).rejects.toMatchObject({ code: 'UNSAFE_INTEGER' });
    });

    test('never gives the id of a deleted row to another key', async () => {
      const { name, table } = await newKeyTable(db);
      await table.ensure([{ n: 1 }]);
      await run(db, `DELETE FROM ${name}`);
      expect(await table.ensure([{ n: 2 }])).toEqual([2n]);
    });

    test('gives overlapping callers the same ids', async () => {
      const { name, table } = await newKeyTable(db);
      const keys = numbered(0, 600);
      const [up, down, part] = await Promise.all(
        [keys, keys.toReversed(), keys.slice(300)].map((batch) => open(name).ensure(batch)),
      );
      expect([down.toReversed(), part]).toEqual([up, up.slice(300)]);
      expect(await table.idsOf(keys)).toEqual(up);
    });

    test('is finished by a retry, whichever reply was lost', async () => {
      const keys = numbered(0, 7);
      let cut = 0;
      for (let failed = true; failed; cut++) {
        const { name, table } = await newKeyTable(db);
        const cause = new Error('Connection lost');
        let replies = 0;
        const flaky = open(name, async (sql, params) => {
          const rows = await db.query(sql, params);
          if (replies++ === cut) throw cause;
          return rows;
        });
        const error = await flaky.ensure(keys).then(
          () => undefined,
          (error) => error,
        );
        failed = error !== undefined;
        if (failed) expect(error).toMatchObject({ code: 'STORE_FAILED', cause });
        const ids = await flaky.ensure(failed ? keys : []);
        expect(texts(await table.keysOf(ids))).toEqual(failed ? texts(keys) : []);
        expect(await countRows(db, name)).toBe(keys.length);
      }
      expect(cut).toBeGreaterThan(3);
    });

    test('writes nothing if one key is rejected, and says which', async () => {
      const { name, table } = await newKeyTable(db);
      await expect(table.ensure([{ n: 1 }, { n: [Number.NaN] }])).rejects.toMatchObject({
        code: 'UNSUPPORTED_VALUE',
        path: [1, 'n', 0],
        message: expect.stringMatching(/^At \[1\]\.n\[0\]: (?!At )/),
      });
      expect(await countRows(db, name)).toBe(0);
    });

    test('binds every value, and looks up through its indexes', async () => {
      const { name, table: filler } = await newKeyTable(db);
      await filler.ensure(numbered(0, 5000));
      await analyze(db, name);
      const { table, sent } = watched(name);
      const key = CompositeKey.from({ secret: 'hunter2' });
      await table.keysOf(await table.ensure([key, ...numbered(4990, 5010)]));
      const allSql = sent.map(({ sql }) => sql).join();
      for (const value of ['hunter2', key.sha256(), '5001']) expect(allSql).not.toContain(value);
      const lookUps = sent.filter(({ sql }) => /^SELECT .* AS hash/s.test(sql));
      expect(lookUps.length).toBeGreaterThanOrEqual(2);
      for (const { sql, params } of lookUps) expect(await usesIndex(db, sql, params)).toBe(true);
    });

    test.each(['select', 'a.b', 'Mixed Case', 'é:x', 'q"`\'; DROP TABLE t1; --'])(
      'may be named %s',
      async (prefix) => {
        const table = open(prefix === 'select' ? prefix : prefix + newName());
        await table.create();
        expect(texts(await table.keysOf(await table.ensure([{ a: 1 }])))).toEqual(['{"a":1}']);
      },
    );

    test('may be in another schema', async () => {
      const { name } = await newKeyTable(db);
      const schema = `s${name}`;
      await run(
        db,
        db.dialect === 'sqlite' ? `ATTACH ':memory:' AS ${schema}` : `CREATE SCHEMA ${schema}`,
      );
      const table = keyTable({ dialect: db.dialect, schema, name, query: db.query });
      await expect(table.idsOf([{}])).rejects.toThrow(/call create\(\)/);
      await table.create();
      await table.ensure([{}]);
      expect([await countRows(db, `${schema}.${name}`), await countRows(db, name)]).toEqual([1, 0]);
    });

    test('stores the pinned rows in the pinned schema, which may have more columns', async () => {
      const name = newName();
      await run(db, vectors.keyTable.ddl[familyOf(db)].replace('keys', name));
      await run(db, `ALTER TABLE ${name} ADD note text`);
      const table = open(name);
      await table.create();
      const { rows } = vectors.keyTable;
      for (const row of rows) await table.ensure([CompositeKey.parse(row.canonical)]);
      const stored = await run(db, `SELECT * FROM ${name} ORDER BY id`);
      expect(
        stored.map((row) => ({
          sha256: Buffer.from(row.sha256).toString('hex'),
          canonical: Buffer.from(row.canonical).toString(),
        })),
      ).toEqual(rows);
    });

    test.each([
      ['other columns', () => 'id bigint PRIMARY KEY, title text'],
      ['no unique hash', (columns) => columns.replace(/(sha256 \S+ NOT NULL) [A-Z ]+/, '$1')],
      [
        'a hash unique only with the id',
        (columns) =>
          `${columns.replace(/(sha256 \S+ NOT NULL) [A-Z ]+/, '$1')}, UNIQUE (sha256, id)`,
      ],
      ['a short text', (columns) => columns.replace(/canonical \w+/, 'canonical varchar(255)')],
    ])('rejects a table of its name with %s', async (_, change) => {
      const columns = /\((.*)\)/s.exec(vectors.keyTable.ddl[familyOf(db)])[1];
      const name = await newTable(db, change(columns));
      const rejected = {
        code: 'STORE_FAILED',
        message: expect.stringContaining('not a key table'),
      };
      await expect(open(name).create()).rejects.toMatchObject(rejected);
      await expect(open(name).ensure([{}])).rejects.toMatchObject(rejected);
      expect(await countRows(db, name)).toBe(0);
    });

    test.each(['{"n":2}', '{"n":'])('rejects a row whose text became %s', async (text) => {
      const { name, table } = await newKeyTable(db);
      const ids = await table.ensure([{ n: 1 }]);
      await run(db, `UPDATE ${name} SET canonical = '${text}'`);
      await expect(table.keysOf(ids)).rejects.toMatchObject({ code: 'INVALID_STORED_VALUE' });
    });

    test('fails, and invents no id, if its writes do not show', async () => {
      const { name } = await newKeyTable(db);
      const table = open(name, (sql, params) => (/^INSERT/.test(sql) ? [] : db.query(sql, params)));
      await expect(table.ensure([{}])).rejects.toThrow(/inserted into .* and then not found/);
    });
  });
}
