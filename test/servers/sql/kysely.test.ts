import { column } from 'canonkey/sql';
import { Kysely, MysqlDialect, PostgresDialect, SqliteDialect, sql } from 'kysely';
import { expect, test } from 'vitest';
import { familyOf, newName } from '../../sql/suite/database.js';
import { a, b, c, exactClient, FORMS, readBack } from './orms.js';
import { describeDatabases } from './servers.js';

describeDatabases((server) => {
  test.each(FORMS)('a %s column converts for Kysely', async (form) => {
    const col = column(server.dialect, form);
    const client = exactClient(server);
    const Dialect = { postgres: PostgresDialect, mysql: MysqlDialect, sqlite: SqliteDialect }[
      familyOf(server)
    ];
    const db = new Kysely({ dialect: new Dialect({ pool: client, database: client }) });
    const name = newName();
    await db.schema
      .createTable(name)
      .addColumn('k', sql.raw(col.type), (k) => k.primaryKey())
      .execute();
    await db
      .insertInto(name)
      .values([a, b, c].map((key) => ({ k: col.toDriver(key) })))
      .execute();
    const rows = await db.selectFrom(name).select('k').where('k', '=', col.toDriver(b)).execute();
    expect(rows.map((row) => col.fromDriver(row.k))).toEqual([readBack(form, b)]);
  });
});
