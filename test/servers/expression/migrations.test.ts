// A generated key keeps its unique constraint when a field is added, by the recipes of the ORM guide.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { MikroORM, EntitySchema as MikroSchema } from '@mikro-orm/postgresql';
import { digest } from 'canonkey';
import { keyExpression } from 'canonkey/sql';
import { expect, onTestFinished, test } from 'vitest';
import { LIBRARY } from '../../sql/expression/harness.js';
import { describeDatabases, newDatabase, session } from '../sql/servers.js';
import { describeServers } from '../start/each-build.js';
import { run } from '../start/process.js';
import { blockWith, runBlocks } from './guide-blocks.js';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

const GUIDE = 'docs/guides/sql-orms.md';
const BEFORE = { shop: 'string' };
const AFTER = { shop: 'string', price: 'decimal' };
const KEY = { shop: "é'", price: '19.9' };

/** The guide's name for the constraint of the expression `k`. */
function nameOf(k) {
  const line = blockWith(GUIDE, 'const name =').match(/^const name = .*/m);
  return runBlocks([`${line} return name;`], { k, digest });
}

const insert = (db, table, price) =>
  db.query(`INSERT INTO ${table} (shop, price) VALUES ('é''', '${price}')`);

async function expectNewUniqueKey(db, table, form) {
  expect(await db.query(`SELECT k FROM ${table}`)).toEqual([{ k: LIBRARY[form](KEY) }]);
  await insert(db, table, '5');
  await expect(insert(db, table, '19.900')).rejects.toThrow(/unique|duplicate/i);
}

/** The guide's schema is PostgreSQL's. The others name their constraint in the same way. */
function drizzleTable(dialect, mode) {
  if (dialect === 'postgres') return blockWith(GUIDE, '.unique(name)');
  const [prefix, price, key] =
    dialect === 'sqlite'
      ? ['sqlite', 'text()', 'text()']
      : ['mysql', 'decimal({ precision: 10, scale: 2 })', 'char({ length: 36 })'];
  return `import * as core from 'drizzle-orm/${prefix}-core';
    export const sales = core.${prefix}Table('sales', {
      shop: core.text(),
      price: core.${price},
      k: core.${key}.generatedAlwaysAs(sql.raw(k), { mode: '${mode}' }).unique(name),
    });`;
}

describeDatabases((server) => {
  const { dialect } = server;
  const form = dialect === 'sqlite' ? 'json' : 'uuid';

  /** Deploys the key BEFORE, inserts a row, and deploys the key AFTER. */
  async function changeInDrizzle({
    commands = ['generate', 'migrate'],
    mode = dialect === 'sqlite' ? 'virtual' : 'stored',
    name = nameOf,
  }) {
    const cwd = mkdtempSync(here('../.examples-'));
    onTestFinished(() => rmSync(cwd, { recursive: true }));
    const url = dialect === 'sqlite' ? join(cwd, 'data.db') : await newDatabase(server);
    const config = {
      dialect: { postgres: 'postgresql', mariadb: 'mysql' }[dialect] ?? dialect,
      schema: 'schema.js',
      dbCredentials: { url },
    };
    writeFileSync(join(cwd, 'drizzle.config.json'), JSON.stringify(config));
    async function deploy(fields) {
      const k = keyExpression(dialect, form, fields);
      const start = `import { sql } from 'drizzle-orm';
        const [k, name] = ${JSON.stringify([k, await name(k)])};`;
      writeFileSync(join(cwd, 'schema.js'), start + drizzleTable(dialect, mode));
      for (const command of commands) {
        await run(process.execPath, [here('../node_modules/drizzle-kit/bin.cjs'), command], {
          cwd,
        });
      }
    }
    const db = session({ dialect, url });
    await deploy(BEFORE);
    await insert(db, 'sales', '19.90');
    await deploy(AFTER);
    return db;
  }

  test('drizzle-kit makes a constraint again that is named after its expression', async () => {
    await expectNewUniqueKey(await changeInDrizzle({}), 'sales', form);
  });

  test.runIf(dialect === 'sqlite')('drizzle-kit ignores a change to a stored column', async () => {
    const db = await changeInDrizzle({ mode: 'stored' });
    expect(await db.query('SELECT k FROM sales')).toEqual([
      { k: LIBRARY.json({ shop: KEY.shop }) },
    ]);
  });

  if (server.name !== 'postgresql') return;

  test('drizzle-kit loses a constraint that keeps its name', async () => {
    const db = await changeInDrizzle({ name: () => 'sale_key' });
    await insert(db, 'sales', '19.90');
    expect(await db.query('SELECT k FROM sales')).toEqual(
      [1, 2].map(() => ({ k: LIBRARY.uuid(KEY) })),
    );
  });

  test('drizzle-kit push keeps the old expression', async () => {
    const db = await changeInDrizzle({ commands: ['push'] });
    expect(await db.query('SELECT k FROM sales')).toEqual([
      { k: LIBRARY.uuid({ shop: KEY.shop }) },
    ]);
  });
});

describeServers(['postgres'], (server) => {
  async function openMikroOrm(edit = (block) => block) {
    const url = await newDatabase(server);
    async function deploy(fields) {
      const k = keyExpression('postgres', 'uuid', fields);
      const given = { url, k, name: await nameOf(k), MikroORM, MikroSchema };
      await runBlocks([edit(blockWith(GUIDE, 'store.schema.update'))], given);
    }
    return { db: session({ dialect: 'postgres', url }), deploy };
  }

  test('MikroORM leaves the column alone until the key changes, and keeps it unique', async () => {
    const { db, deploy } = await openMikroOrm();
    const columnNumber = () =>
      db.query(
        "SELECT attnum FROM pg_attribute WHERE attrelid = 'sale'::regclass AND attname = 'k'",
      );
    await deploy(BEFORE);
    await insert(db, 'sale', '19.90');
    const first = await columnNumber();
    await deploy(BEFORE);
    expect(await columnNumber()).toEqual(first);
    await expect(deploy(AFTER)).rejects.toThrow(/constraint .* does not exist/);
    await expect(insert(db, 'sale', '5')).rejects.toThrow('duplicate key');
    await db.query('ALTER TABLE sale DROP k');
    await deploy(AFTER);
    await expectNewUniqueKey(db, 'sale', 'uuid');
  });

  test('MikroORM loses the constraint of an expression that is in no function', async () => {
    const { db, deploy } = await openMikroOrm((block) =>
      block.replace(/generated: `.*?`/, () => "generated: '(' + k + ') stored'"),
    );
    for (const _ of ['first', 'again']) {
      await deploy(AFTER);
      await insert(db, 'sale', '19.90');
    }
    expect(await db.query('SELECT k FROM sale')).toEqual(
      [1, 2].map(() => ({ k: LIBRARY.uuid(KEY) })),
    );
  });
});
