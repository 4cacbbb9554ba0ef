import { CompositeKey } from 'canonkey';
import { column, keyTable } from 'canonkey/sql';
import { describe, expect, onTestFinished, test } from 'vitest';
import { familyOf, lookalikes, newName, numbered } from '../../sql/suite/database.js';
import { FORMS, readBack } from './orms.js';
import { describeDatabases } from './servers.js';
import {
  connectDrizzle,
  connectKnex,
  connectLibsql,
  connectMikroOrm,
  connectPostgresJs,
  connectSequelize,
  connectTypeOrm,
} from './tools.js';

const keys = lookalikes.map((fields) => CompositeKey.from(fields));

async function open(connect, { dialect, url }, options) {
  const { close, ...tool } = await connect(dialect, url, options);
  onTestFinished(close);
  const name = newName();
  return { ...tool, name, table: keyTable({ dialect, name, ...tool }) };
}

const TOOLS = [
  ['Knex', connectKnex, ['postgres', 'mysql', 'sqlite']],
  ['MikroORM', connectMikroOrm, ['postgres']],
  ['Sequelize', connectSequelize, ['postgres', 'mysql']],
  ['TypeORM', connectTypeOrm, ['postgres', 'mysql']],
  ['Drizzle', connectDrizzle, ['postgres']],
  ['postgres.js', connectPostgresJs, ['postgres']],
  ['libsql', connectLibsql, ['sqlite']],
];

function toolTests(server, connect) {
  const { dialect } = server;
  test.each(FORMS)('a %s column finds each key', async (form) => {
    const { name, query, placeholders } = await open(connect, server);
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
    const { table } = await open(connect, server);
    await table.create();
    const all = [...keys, CompositeKey.from({ '??': '\\? $2 $$ :name' })];
    expect(await table.keysOf(await table.ensure(all))).toEqual(all);
  });

  test('racing calls of ensure all succeed, with the same ids', async () => {
    const { table } = await open(connect, server);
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
    const { name, query, table } = await open(connect, server);
    await table.create();
    await query(`DROP TABLE ${name}`, []);
    const reason = {
      postgres: `relation "${name}" does not exist`,
      mysql: `Table 'test.${name}' doesn't exist`,
      sqlite: `no such table: ${name}`,
    }[familyOf(server)];
    const { code, message } = await table.ensure(keys).catch((error) => error);
    expect([code, message.slice(0, reason.length)]).toEqual(['STORE_FAILED', reason]);
    expect(message).not.toContain('SELECT');
  });
}

function renamingTests(server) {
  function renaming(rename) {
    const convert = (value) => {
      if (Array.isArray(value)) return value.map(convert);
      if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
      if (value.rows) return { rows: convert(value.rows) };
      return Object.fromEntries(Object.entries(value).map(([name, cell]) => [rename(name), cell]));
    };
    return open(connectKnex, server, { postProcessResponse: convert });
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
}

function databaseTests(server) {
  for (const [title, connect, families] of TOOLS) {
    if (!families.includes(familyOf(server))) continue;
    describe(`through ${title}`, () => toolTests(server, connect));
  }
  describe('a Knex hook that renames columns', () => renamingTests(server));

  if (server.dialect !== 'postgres') return;
  test.each([
    ['Knex', connectKnex, /^Expected 1 bindings, saw 0 .*placeholders: '\?'/],
    ['MikroORM', connectMikroOrm, /^there is no parameter \$1 .*placeholders: '\?'/],
  ])('%s with no placeholders option is told to set it', async (_, connect, message) => {
    const { name, query } = await open(connect, server);
    const options = { dialect: 'postgres', name, query };
    await expect(keyTable(options).create()).rejects.toThrow(message);
    const advised = keyTable({ ...options, placeholders: '?' });
    await advised.create();
    expect(await advised.ensure([{}])).toEqual([1n]);
  });
}

// Under these defaults, racing writers get errors that a key table must recognise through each tool.
// MySQL keeps its own default, because `ensure` repeats no statement there.
describeDatabases(databaseTests, {
  postgres: { default_transaction_isolation: 'serializable' },
  mariadb: { 'transaction-isolation': 'SERIALIZABLE', 'innodb-snapshot-isolation': 'ON' },
});
