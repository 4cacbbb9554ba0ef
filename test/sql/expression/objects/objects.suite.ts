// What every engine with the type `object` must do. `cases` has what is its own:
// - `type`: the SQL type of a column of pairs
// - `holds(value)`: whether such a column can hold the value
// - `sqlOf(value, json)`: the SQL of a value, which may also be given as JSON text
// - `values`: an arbitrary of what a pair's value can be
// - `sessions`: as in ../suite.ts
// - `columns`: [SQL type, SQL of a value, its pairs], for other SQL types
// - `refused`: [SQL type, SQL of a value, the error], for values that must have no key
import { readFileSync } from 'node:fs';
import { canonicalize, defineKey, sha256 } from 'canonkey';
import { keyExpression } from 'canonkey/sql';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { HOSTILE_NAMES } from '../engines.suite.js';
import { inSessions, texts } from '../harness.js';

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
    const pinned = (vector, form) => vector[{ json: 'canonical', digest: 'int64' }[form] ?? form];
    const whole = await db.select(
      table,
      forms.map((form) => keyOf('labels', form)),
    );
    const declared = vectors.filter(({ fields }) => fields);
    const asFields = await db.select(
      table,
      declared.map(({ fields }) => keyOf(fields, 'sha256')),
    );
    for (const [n, vector] of vectors.entries()) {
      if (vector.fields) {
        expect(asFields[declared.indexOf(vector)][n], vector.name).toBe(vector.sha256);
      } else {
        const results = whole.map((keys) => keys[n]);
        expect(results, vector.name).toEqual(forms.map((form) => pinned(vector, form)));
      }
    }
  });

  test('it agrees with the library on generated objects, in every session', async () => {
    const objects = fc.sample(objectsOf(values).filter(holds), 250);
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
    await db.expectKeys(await tableOf([sqlOf(object)]), 'labels', [object], ['json']);
  });

  test('a column of pairs can have a name that the expression uses itself', async () => {
    const own = ['key', 'value', 'member'];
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
  });
}

/** `ofLength(count)` is the SQL of the pair `a` with as many letters x as the SQL `count` says. */
export function testObjectSize(db, ofLength) {
  test('pairs have a key up to the limit of its size', async () => {
    const most = MAX_BYTES - '{"a":""}'.length;
    const table = await db.createTable({}, [[], []]);
    const rowOf = (n) =>
      `(SELECT n, ${ofLength(`${most} + n`)} AS labels FROM ${table} WHERE n = ${n}) AS large`;
    const select = (n) => db.select(rowOf(n), [keyExpression(db.dialect, 'sha256', 'labels')]);
    expect(await select(0)).toEqual([[sha256({ a: 'x'.repeat(most) })]]);
    await expect(select(1)).rejects.toThrow('at most 16 MiB');
  });
}
