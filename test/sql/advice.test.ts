// Each error's advice is followed, and must lead to a right key. The advice that needs a server or a
// driver's option is followed in test/servers/sql.
import { Readable } from 'node:stream';
import { CompositeKey, defineKey, digestInt64, encode, normalizer, uuid } from 'canonkey';
import { column, keyTable } from 'canonkey/sql';
import sqlite from 'node-sqlite3-wasm';
import { expect, onTestFinished, test } from 'vitest';
import { z } from 'zod';
import { refusal } from '../support/refusal.js';

const fields = { id: 1 };
const rejection = (promise) =>
  promise.then(
    () => expect.unreachable(),
    (error) => error.message,
  );

/** An empty database. `open(change)` gives a key table whose rows pass through `change`. */
function database() {
  const db = new sqlite.Database();
  onTestFinished(() => db.close());
  const open = (change = (rows) => rows, name = 'keys') =>
    keyTable({ dialect: 'sqlite', name, query: (sql, params) => change(db.all(sql, params), sql) });
  return { db, open };
}

async function filled() {
  const { db, open } = database();
  const table = open();
  await table.create();
  await table.ensure([fields]);
  return { db, open, table };
}

test('a key that is too long fits a wider column, a uuid or a key table', async () => {
  const [long, longer] = [1000, 5000].map((length) => ({ k: 'x'.repeat(length) }));
  const { toDriver } = column('mysql', 'token');
  expect(refusal(() => toDriver(long)).message).toContain('Widen it with maxBytes');
  expect(column('mysql', 'token', { maxBytes: 3072 }).toDriver(long)).toBe(encode(long));

  expect(refusal(() => toDriver(longer)).message).toMatch(/\d\. Use the 'uuid' form or a keyTable/);
  expect(column('mysql', 'uuid').toDriver(longer)).toBe(uuid(longer));
  const { table } = await filled();
  expect((await table.keysOf(await table.ensure([longer])))[0].toObject()).toEqual(longer);
});

test('a stored value is read by the column of its own form', () => {
  const stored = column('sqlite', 'uuid').toDriver(fields);
  expect(refusal(() => column('sqlite', 'digest').fromDriver(stored)).message).toContain(
    'and form',
  );
  expect(column('sqlite', 'uuid').fromDriver(stored)).toBe(uuid(fields));
});

test('a digest or an id that was rounded is exact as text', async () => {
  const { db, table } = await filled();
  const col = column('sqlite', 'digest');
  db.run('UPDATE keys SET id = ?', [col.toDriver(fields)]);
  const { id, text } = db.get('SELECT id, CAST(id AS text) AS text FROM keys');
  expect(refusal(() => col.fromDriver(Number(id))).message).toContain('as text, with CAST');
  expect(col.fromDriver(text)).toBe(digestInt64(fields));
  expect(await rejection(table.keysOf([Number(id)]))).toContain('as text or as bigints');
  expect(await table.keysOf([text, id])).toEqual(Array(2).fill(CompositeKey.from(fields)));
});

test('a missing table is created, and a name that is taken is changed', async () => {
  const { db, open } = database();
  db.run('CREATE TABLE taken (title text)');
  expect(await rejection(open(undefined, 'taken').create())).toContain('another name');
  const table = open();
  expect(await rejection(table.ensure([fields]))).toContain('call create()');
  await table.create();
  expect(await rejection(table.ensure(fields))).toContain('even for one item');
  expect(await table.ensure([fields])).toEqual([1n]);
});

const changeRows = (change) => (rows, sql) => (sql.includes('AS hash') ? rows.map(change) : rows);

test.each([
  ['return result.rows', (rows) => ({ rows })],
  ['skip any hook', changeRows(({ id, hash }) => ({ key_id: id, hash }))],
  ['as the driver gave it', changeRows((row) => ({ ...row, id: 2 ** 53 }))],
  ['leaves rows as they are', changeRows((row) => ({ ...row, id: [row.id] }))],
  ['leaves rows as they are', changeRows((row) => ({ ...row, hash: 7 }))],
  ['reads from the server that it writes to', (rows, sql) => (sql.includes('AS hash') ? [] : rows)],
  ['repeat the call', changeRows(() => expect.unreachable('Connection lost'))],
])('a query that is told "%s" works once it is mended', async (advice, change) => {
  const { open } = await filled();
  let isMended = false;
  const table = open((rows, sql) => (isMended ? rows : change(rows, sql)));
  expect(await rejection(table.ensure([fields]))).toContain(advice);
  isMended = true;
  expect(await table.ensure([fields])).toEqual([1n]);
});

test("a key table's transaction goes in query", async () => {
  const { db, open, table } = await filled();
  db.run('BEGIN');
  await open().ensure([{ id: 2 }]);
  db.run('ROLLBACK');
  expect(await table.idsOf([{ id: 2 }])).toEqual([undefined]);
});

test("a key table's methods are callbacks", async () => {
  const { table } = await filled();
  const results = [
    ...(await Promise.all([[fields]].map(table.ensure))),
    ...(await Readable.from([[fields]])
      .map(table.ensure)
      .toArray()),
    await z.any().transform(table.idsOf).parseAsync([fields]),
  ];
  expect(results).toEqual([[1n], [1n], [1n]]);
});

test('toDriver and fromDriver are callbacks', () => {
  const { toDriver, fromDriver } = column('sqlite', 'uuid');
  const row = { ...fields, note: 'n' };
  expect([
    toDriver(normalizer({ omit: ['note'] })(row)),
    toDriver(defineKey(['id'], { extra: 'ignore' }).uuid(row)),
    ...[fields].map(toDriver).map(fromDriver),
    z.any().transform(toDriver).transform(fromDriver).parse(fields),
  ]).toEqual(Array(4).fill(uuid(fields)));
});
