import { column } from 'canonkey/sql';
import { Kysely, MysqlDialect, PostgresDialect, SqliteDialect, sql } from 'kysely';
import { describe, expect, test } from 'vitest';
import { newName } from '../../sql/suite/database.js';
import { a, b, c, exactClient, FORMS_BY_DIALECT, readBack } from './orms.js';
import { useServers } from './servers.js';

const servers = useServers();

describe.each(FORMS_BY_DIALECT)('a %s %s column', (dialect, form) => {
  const col = column(dialect, form);

  test('converts for Kysely', async () => {
    const client = exactClient(servers, dialect);
    const Dialect = { postgres: PostgresDialect, mysql: MysqlDialect, sqlite: SqliteDialect }[
      dialect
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
