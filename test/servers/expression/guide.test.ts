// What the guides say of a generated key column, beyond their examples.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { column, keyExpression } from 'canonkey/sql';
import { expect, onTestFinished, test } from 'vitest';
import { LIBRARY, textOf } from '../../sql/expression/harness.js';
import { describeDatabases, newDatabase, session } from '../sql/servers.js';
import { run } from '../start/process.js';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

const FIELDS = {
  userId: { type: 'bigint', column: 'user_id' },
  day: 'day',
  price: 'decimal',
  coupon: { type: 'string', optional: true },
};
const KEY = { userId: 7n, day: '2026-03-20', price: '19.9', coupon: 'a\\"é\x1f' };
/** SQLite has no exact decimal but text. */
const priceType = (dialect) => (dialect === 'sqlite' ? 'text' : 'decimal(10, 2)');

/** A Drizzle schema with a stored key column. */
function schemaOf(dialect, form) {
  const k = `const k = ${JSON.stringify(keyExpression(dialect, form, FIELDS))};\n`;
  if (dialect === 'postgres') {
    return `${k}import { sql } from 'drizzle-orm';
      import { bigint, date, numeric, pgTable, text, uuid } from 'drizzle-orm/pg-core';
      export const sales = pgTable('sales', {
        userId: bigint('user_id', { mode: 'bigint' }),
        day: date(),
        price: numeric({ precision: 10, scale: 2 }),
        coupon: text(),
        k: uuid().generatedAlwaysAs(sql.raw(k)).unique(),
      });`;
  }
  const [prefix, integer, more, day, price] =
    dialect === 'sqlite'
      ? ['sqlite', 'integer', '', 'text', 'text()']
      : ['mysql', 'int', 'date, decimal,', 'date', 'decimal({ precision: 10, scale: 2 })'];
  return `${k}import { sql } from 'drizzle-orm';
    import { customType, ${more} ${integer}, ${prefix}Table, text } from 'drizzle-orm/${prefix}-core';
    const key = customType({ dataType: () => '${column(dialect, form).dataType()}' });
    export const sales = ${prefix}Table('sales', {
      coupon: text(),
      day: ${day}(),
      price: ${price},
      userId: ${integer}('user_id'),
      k: key().generatedAlwaysAs(sql.raw(k), { mode: 'stored' }).unique(),
    });`;
}

describeDatabases((server) => {
  const { dialect } = server;
  const form = dialect === 'sqlite' ? 'json' : 'uuid';
  const insert = `INSERT INTO sales (coupon, user_id, day, price) VALUES (${dialect === 'postgres' ? '$1' : '?'}, 7, '2026-03-20', '19.90')`;

  async function open() {
    const cwd = mkdtempSync(here('../.examples-'));
    onTestFinished(() => rmSync(cwd, { recursive: true }));
    const url = dialect === 'sqlite' ? join(cwd, 'data.db') : await newDatabase(server);
    const db = session({ dialect, url });
    const keys = async () => (await db.query('SELECT k FROM sales')).map(({ k }) => textOf(k));
    return { cwd, url, db, keys };
  }

  async function pushTwice() {
    const { cwd, url, db, keys } = await open();
    writeFileSync(join(cwd, 'schema.js'), schemaOf(dialect, form));
    const kitDialect = { postgres: 'postgresql', mariadb: 'mysql' }[dialect] ?? dialect;
    const flags = [
      '--dialect',
      kitDialect,
      '--schema',
      'schema.js',
      '--url',
      url,
      '--force',
      '--verbose',
    ];
    const push = () =>
      run(process.execPath, [here('../node_modules/drizzle-kit/bin.cjs'), 'push', ...flags], {
        cwd,
      });
    await push();
    await db.query(insert, [KEY.coupon]);
    const { stdout, stderr } = await push();
    return { db, keys, output: stdout + stderr };
  }

  test.runIf(dialect === 'mariadb')(
    'as the guide warns, a second push empties the table',
    async () => {
      const { keys, output } = await pushTwice();
      expect(output).toContain('MODIFY COLUMN `user_id` int;');
      expect(output).toContain('MODIFY COLUMN `k` char(36);');
      expect(await keys()).toEqual([]);
    },
  );

  test.runIf(dialect !== 'mariadb')(
    'a second drizzle-kit push keeps the rows, the keys and the index',
    async () => {
      const { db, keys, output } = await pushTwice();
      expect(await keys()).toEqual([LIBRARY[form](KEY)]);
      await expect(db.query(insert, [KEY.coupon])).rejects.toThrow(/unique|duplicate/i);
      expect(output).toContain('No changes detected');
    },
  );

  test('adding the column to a table that has rows takes the locks that the guide names', async () => {
    const { db, keys } = await open();
    await db.query(
      `CREATE TABLE sales (coupon text, user_id bigint, day date, price ${priceType(dialect)})`,
    );
    await db.query(insert, [KEY.coupon]);
    const add = `ALTER TABLE sales ADD k ${column(dialect, form).type} GENERATED ALWAYS AS (${keyExpression(dialect, form, FIELDS)})`;
    if (dialect === 'sqlite') {
      await expect(db.query(`${add} STORED`)).rejects.toThrow('cannot add a STORED column');
      await db.query(`${add} VIRTUAL`);
      await db.query('CREATE UNIQUE INDEX sales_k ON sales (k)');
    } else if (dialect === 'postgres') {
      await db.query('BEGIN');
      await db.query(`${add} STORED UNIQUE`);
      const locks = await db.query("SELECT mode FROM pg_locks WHERE relation = 'sales'::regclass");
      expect(locks).toContainEqual({ mode: 'AccessExclusiveLock' });
      await db.query('COMMIT');
    } else {
      await expect(db.query(`${add} STORED UNIQUE, LOCK = NONE`)).rejects.toThrow('not supported');
      await db.query(`${add} STORED UNIQUE, LOCK = SHARED`);
    }
    expect(await keys()).toEqual([LIBRARY[form](KEY)]);
    await expect(db.query(insert, [KEY.coupon])).rejects.toThrow(/unique|duplicate/i);
  });
});
