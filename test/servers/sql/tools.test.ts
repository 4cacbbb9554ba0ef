import { CompositeKey } from 'canonkey';
import { column, keyTable } from 'canonkey/sql';
import { describe, expect, onTestFinished, test } from 'vitest';
import { lookalikes, newName, numbered } from '../../sql/suite/database.js';
import { readBack } from './orms.js';
import { useServers } from './servers.js';
import {
  connectDrizzle,
  connectKnex,
  connectLibsql,
  connectMikroOrm,
  connectPostgresJs,
  connectSequelize,
  connectTypeOrm,
} from './tools.js';

// Under this default, racing writers get errors that a key table must recognise through each tool.
const servers = useServers({
  postgres: { default_transaction_isolation: 'serializable' },
  mysql: { 'transaction-isolation': 'SERIALIZABLE', 'innodb-snapshot-isolation': 'ON' },
});
const keys = lookalikes.map((fields) => CompositeKey.from(fields));

async function open(connect, dialect, options) {
  const { close, ...tool } = await connect(dialect, servers[dialect]?.url, options);
  onTestFinished(close);
  const name = newName();
  return { ...tool, name, table: keyTable({ dialect, name, ...tool }) };
}

describe.each([
  ['Knex', 'postgres', connectKnex],
  ['Knex', 'mysql', connectKnex],
  ['Knex', 'sqlite', connectKnex],
  ['MikroORM', 'postgres', connectMikroOrm],
  ['Sequelize', 'postgres', connectSequelize],
  ['Sequelize', 'mysql', connectSequelize],
  ['TypeORM', 'postgres', connectTypeOrm],
  ['TypeORM', 'mysql', connectTypeOrm],
  ['Drizzle', 'postgres', connectDrizzle],
  ['postgres.js', 'postgres', connectPostgresJs],
  ['libsql', 'sqlite', connectLibsql],
])('through %s on %s', (_, dialect, connect) => {
  test.each(['token', 'json', 'digest', 'uuid'])('a %s column finds each key', async (form) => {
    const { name, query, placeholders } = await open(connect, dialect);
    const mark = placeholders ?? (dialect === 'postgres' ? '$1' : '?');
    const col = column(dialect, form);
    await query(`CREATE TABLE ${name} (k ${col.type} PRIMARY KEY)`, []);
    for (const key of keys)
      await query(`INSERT INTO ${name} VALUES (${mark})`, [col.toDriver(key)]);
    for (const key of keys) {
      const rows = await query(`SELECT k FROM ${name} WHERE k = ${mark}`, [col.toDriver(key)]);
      const expected = readBack(form, key);
      expect(Array.from(rows, (row) => col.fromDriver(row.k))).toEqual([expected]);
    }
  });

  test('a key table gives each key back', async () => {
    const { table } = await open(connect, dialect);
    await table.create();
    const all = [...keys, CompositeKey.from({ '??': '\\? $2 $$ :name' })];
    expect(await table.keysOf(await table.ensure(all))).toEqual(all);
  });

  test('racing calls of ensure all succeed, with the same ids', async () => {
    const { table } = await open(connect, dialect);
    await table.create();
    for (let round = 0; round < 3; round++) {
      const inputs = numbered(0, 40).map(({ n }) =>
        numbered(round * 500 + n * 7, round * 500 + n * 7 + 50),
      );
      const results = await Promise.all(inputs.map((input) => table.ensure(input)));
      expect(results.flat()).toEqual(await table.idsOf(inputs.flat()));
    }
  });

  test("an error starts with the database's reason, and quotes no statement", async () => {
    const { name, query, table } = await open(connect, dialect);
    await table.create();
    await query(`DROP TABLE ${name}`, []);
    const reason = {
      postgres: `relation "${name}" does not exist`,
      mysql: `Table 'test.${name}' doesn't exist`,
      sqlite: `no such table: ${name}`,
    }[dialect];
    const { code, message } = await table.ensure(keys).catch((error) => error);
    expect([code, message.slice(0, reason.length)]).toEqual(['STORE_FAILED', reason]);
    expect(message).not.toContain('SELECT');
  });
});

test.each([
  ['Knex', connectKnex, /^Expected 1 bindings, saw 0 .*placeholders: '\?'/],
  ['MikroORM', connectMikroOrm, /^there is no parameter \$1 .*placeholders: '\?'/],
])('%s with no placeholders option is told to set it', async (_, connect, message) => {
  const { name, query } = await open(connect, 'postgres');
  await expect(keyTable({ dialect: 'postgres', name, query }).create()).rejects.toThrow(message);
});

describe.each(['postgres', 'mysql', 'sqlite'])(
  'a Knex hook on %s that renames columns',
  (dialect) => {
    function renaming(rename) {
      const convert = (value) => {
        if (Array.isArray(value)) return value.map(convert);
        if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
        if (value.rows) return { rows: convert(value.rows) };
        return Object.fromEntries(
          Object.entries(value).map(([name, cell]) => [rename(name), cell]),
        );
      };
      return open(connectKnex, dialect, { postProcessResponse: convert });
    }

    test.each([
      ['camel', (name) => name.toLowerCase().replace(/_(.)/g, (_, first) => first.toUpperCase())],
      ['upper', (name) => name.toUpperCase()],
    ])('to %s case does no harm', async (_, rename) => {
      const { table } = await renaming(rename);
      await table.create();
      expect(await table.keysOf(await table.ensure(keys))).toEqual(keys);
    });

    test('in another way is named as the cause', async () => {
      const { table } = await renaming((name) => `db_${name}`);
      await expect(table.create()).rejects.toMatchObject({
        code: 'INVALID_ARGUMENT',
        message: expect.stringMatching(/but with "db_.*hook that renames/),
      });
    });
  },
);
