// What every engine with the type `object` must do. `cases` has what is its own:
// - `type`: the SQL type of a column of pairs
// - `holds(value)`: whether such a column can hold the value
// - `sqlOf(value, json)`: the SQL of a value, which may also be given as JSON text
// - `values`: an arbitrary of what a pair's value can be
// - `sessions`: as in ../suite.ts
// - `columns`: [SQL type, SQL of a value, its pairs], for other SQL types
// - `refused`: [SQL type, SQL of a value, the error], for values that must have no key
import { readFileSync } from 'node:fs';
import { canonicalize, defineKey, uuid } from 'canonkey';
import { keyExpression } from 'canonkey/sql';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { texts } from '../harness.js';
import { HOSTILE_NAMES, inSessions } from '../suite.js';

export const VECTORS = JSON.parse(
  readFileSync(new URL('../../../vectors/object.json', import.meta.url), 'utf8'),
);

/** The characters at which the orders of UTF-8 and UTF-16 part, and some that JSON's text has. */
const PIECES = [...'\x01\x02 !",:\\$aAé\ud7ff\ue000\uefff\uffff\u{10000}😀\u{10ffff}', ': ', ', '];

const plainTexts = fc.string({ unit: fc.constantFrom(...' !$,:{}aAé\uffff', ': ', ', ', '$:') });

const names = fc.oneof(
  fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 3 }),
  fc.constantFrom(...HOSTILE_NAMES, '$:', '$$:a', '$:set'),
  texts,
);

const recordOf = (name, value, maxLength) =>
  fc.array(fc.tuple(name, value), { maxLength }).map(Object.fromEntries);

/** Objects with hostile names. An engine may take another way for those that have no escapes. */
export const objectsOf = (values) =>
  fc.oneof(
    recordOf(names, values, 1),
    recordOf(names, values, 9),
    recordOf(plainTexts, plainTexts, 5),
  );

const MAX_BYTES = 16 * 1024 * 1024;

export function testObjects(db, cases) {
  const { type, holds, sqlOf, values, sessions, columns, refused } = cases;
  const { dialect, forms } = db;
  const keyOf = (fields, form = 'json') => keyExpression(dialect, form, fields);
  const tableOf = (cells) =>
    db.createTable(
      { metric: db.types.string, labels: type },
      cells.map((cell) => ["'up'", cell]),
    );

  test('it gives the pinned results for objects', async () => {
    const vectors = VECTORS.keys.filter(({ labels }) => holds(JSON.parse(labels)));
    expect(vectors.length).toBeGreaterThan(15);
    const table = await tableOf(
      vectors.map(({ labels }) => (labels === null ? 'NULL' : sqlOf(JSON.parse(labels), labels))),
    );
    for (const fields of new Set(vectors.map((vector) => vector.fields))) {
      const rows = vectors.flatMap((vector, n) => (vector.fields === fields ? [n] : []));
      const chosen = fields ? ['uuid'] : forms;
      const expressions = chosen.map((form) => keyOf(fields ?? 'labels', form));
      const pinned = (form) => ({ json: 'canonical', digest: 'int64' })[form] ?? form;
      expect(await db.select(table, expressions, `n IN (${rows})`)).toEqual(
        chosen.map((form) => rows.map((n) => vectors[n][pinned(form)])),
      );
    }
  });

  test('it agrees with the library on generated objects, in every session', async () => {
    const objects = fc.sample(objectsOf(values).filter(holds), 400);
    const table = await tableOf(objects.map((object) => sqlOf(object)));
    const Series = defineKey({ metric: 'string', labels: 'object' });
    const keys = objects.map((labels) => Series.from({ metric: 'up', labels }).canonical);
    await inSessions(db, [[[], []], ...sessions], async () => {
      expect(await db.select(table, [keyOf('labels'), keyOf(Series)])).toEqual([
        objects.map((object) => canonicalize(object)),
        keys,
      ]);
    });
  });

  test('it puts thousands of names from all of Unicode in order', async () => {
    const points = Array.from({ length: 0x110000 / 512 }, (_, at) => 0x10ffff - at * 512);
    const all = points.map((point) => String.fromCodePoint(point));
    const object = Object.fromEntries(
      all.filter((name) => name.isWellFormed()).map((name) => [name, '']),
    );
    await db.expectKeys(await tableOf([sqlOf(object)]), 'labels', [object], ['uuid']);
  });

  test('a column of pairs can have a name that the expression uses itself', async () => {
    const own = ['key', 'value', 'member', 'place', 'a "b"'];
    const object = { b: '1', a: '2' };
    const table = await db.createTable(Object.fromEntries(own.map((name) => [name, type])), [
      own.map((name) => sqlOf({ ...object, name })),
    ]);
    const keys = await db.select(
      table,
      own.map((name) => keyOf(name)),
    );
    expect(keys.flat()).toEqual(own.map((name) => canonicalize({ ...object, name })));
  });

  test.each(columns)('it keys the pairs of the type %s', async (sqlType, sql, object) => {
    const table = await db.createTable({ labels: sqlType }, [[sql]]);
    await db.expectKeys(table, 'labels', [object], ['json']);
  });

  test.each(refused)('the type %s with %s has no pairs to key', async (sqlType, sql, error) => {
    const table = await db.createTable({ labels: sqlType }, [[sql]]);
    await expect(db.select(table, [keyOf('labels')])).rejects.toThrow(error);
    await expect(db.select(table, [keyOf({ labels: 'object' })])).rejects.toThrow(error);
  });
}

/** `ofLength(count)` is the SQL of the pair `a` with that many letters x. */
export function testObjectSize(db, ofLength) {
  test('pairs have a key up to the limit of its size', async () => {
    const most = MAX_BYTES - '{"a":""}'.length;
    const rowOf = (count) => `(SELECT 0 AS n, ${ofLength(count)} AS labels) AS large`;
    const [whole, field] = ['labels', { labels: 'object' }].map((fields) =>
      keyExpression(db.dialect, 'uuid', fields),
    );
    expect(await db.select(rowOf(most), [whole])).toEqual([[uuid({ a: 'x'.repeat(most) })]]);
    await expect(db.select(rowOf(most + 1), [whole])).rejects.toThrow('at most 16 MiB');
    await expect(db.select(rowOf(most), [field])).rejects.toThrow('at most 16 MiB');
  });
}
