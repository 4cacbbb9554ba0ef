import { column } from 'canonkey/sql';
import { eq, inArray, relations, sql } from 'drizzle-orm';
import { drizzle as drizzleSqlite } from 'drizzle-orm/better-sqlite3';
import * as mysqlCore from 'drizzle-orm/mysql-core';
import { drizzle as drizzleMysql } from 'drizzle-orm/mysql2';
import { drizzle as drizzlePg } from 'drizzle-orm/node-postgres';
import * as pgCore from 'drizzle-orm/pg-core';
import * as sqliteCore from 'drizzle-orm/sqlite-core';
import { describe, expect, test } from 'vitest';
import { familyOf, newName } from '../../sql/suite/database.js';
import { a, b, c, exactClient, FORMS, readBack } from './orms.js';
import { describeDatabases } from './servers.js';

const DRIZZLE = {
  postgres: [drizzlePg, pgCore, pgCore.pgTable],
  mysql: [drizzleMysql, mysqlCore, mysqlCore.mysqlTable],
  sqlite: [drizzleSqlite, sqliteCore, sqliteCore.sqliteTable],
};

/** A table with a key column `k`, whose rows each refer to the row with the same `n`. */
async function newRows(server, col) {
  const [drizzle, core, table] = DRIZZLE[familyOf(server)];
  const name = newName();
  const rows = table(name, { k: core.customType(col)('k'), n: core.text('n') });
  const links = relations(rows, ({ one }) => ({
    same: one(rows, { fields: [rows.n], references: [rows.n] }),
  }));
  const db = drizzle(exactClient(server), { schema: { rows, links }, mode: 'default' });
  const create = `CREATE TABLE ${name} (k ${rows.k.getSQLType()} UNIQUE, n text)`;
  await (server.dialect === 'sqlite' ? db.run(create) : db.execute(create));
  await db.insert(rows).values([a, { k: 'aaG' }, c, null].map((k, n) => ({ k, n: String(n) })));
  return { db, rows };
}

function columnTests(server, form) {
  const col = column(server.dialect, form);
  const read = (key) => readBack(form, key);

  test('is a Drizzle custom type', async () => {
    const { db, rows } = await newRows(server, col);
    const where = async (condition) =>
      (await db.select().from(rows).where(condition).orderBy(rows.n)).map((row) => row.k);
    expect(await where()).toEqual([read(a), read(b), read(c), null]);
    expect(await where(eq(rows.k, read(b)))).toEqual([read(b)]);
    expect(await where(inArray(rows.k, [a, c]))).toEqual([read(a), read(c)]);
  });

  test('is found by a prepared look-up whose placeholder is tied to the column', async () => {
    const { db, rows } = await newRows(server, col);
    const find = (value) => db.select().from(rows).where(eq(rows.k, value)).prepare(newName());
    const found = [{ k: read(c), n: '2' }];
    expect(await find(sql.param(sql.placeholder('k'), rows.k)).execute({ k: c })).toEqual(found);
    expect(await find(sql.placeholder('k')).execute({ k: col.toDriver(c) })).toEqual(found);
  });
}

function nestedQueryTests(server) {
  const col = column(server.dialect, 'digest');
  const nested = ({ db, rows }, same) =>
    db.query.rows.findFirst({ where: eq(rows.n, '0'), with: { same } });

  test('rounds a digest, and the error names the cause', async () => {
    await expect(nested(await newRows(server, col), true)).rejects.toMatchObject({
      code: 'UNSAFE_INTEGER',
      message: expect.stringMatching(/CAST.*nested query of Drizzle/),
    });
  });

  test('gives a digest that is cast to text', async () => {
    const row = await nested(await newRows(server, col), {
      columns: { k: false },
      extras: ({ k }) => ({
        digest: sql`CAST(${k} AS ${sql.raw(server.dialect === 'mysql' ? 'char' : 'text')})`.as(
          'digest',
        ),
      }),
    });
    expect(col.fromDriver(row.same.digest)).toBe(a.digestInt64());
  });
}

describeDatabases((server) => {
  describe.each(FORMS)('a %s column', (form) => columnTests(server, form));
  // Drizzle's nested queries need LATERAL, which MariaDB lacks.
  if (server.dialect !== 'mariadb') describe('a nested query', () => nestedQueryTests(server));

  if (server.dialect !== 'postgres') return;
  test('as the docs warn, a key in a bare placeholder finds no row', async () => {
    const { db, rows } = await newRows(server, column(server.dialect, 'token'));
    const find = db
      .select()
      .from(rows)
      .where(eq(rows.k, sql.placeholder('k')))
      .prepare('bare');
    expect(await find.execute({ k: a })).toEqual([]);
  });
});
