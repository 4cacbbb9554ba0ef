import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { column } from 'canonkey/sql';
import { sortKey } from 'canonkey/template';
import { describe, expect, onTestFinished, test } from 'vitest';
import { countRows, lookalikes, run as runSql } from '../../sql/suite/database.js';
import { run } from '../start/process.js';
import { connect } from './drivers.js';
import { newDatabase, useServers } from './servers.js';

const servers = useServers();
const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const DRIZZLE_KIT = here('../node_modules/drizzle-kit/bin.cjs');
const NO_CHANGES = 'No changes detected';
const FORMS = ['token', 'json', 'digest', 'uuid'];

/** An empty database, and drizzle-kit's commands. Each takes a column type by table name. */
async function newProject(dialect) {
  const cwd = mkdtempSync(here('../.examples-'));
  const url = dialect === 'sqlite' ? join(cwd, 'data.db') : await newDatabase(servers, dialect);
  const db = connect(dialect, url);
  onTestFinished(async () => {
    await db.close();
    rmSync(cwd, { recursive: true });
  });
  const prefix = dialect === 'postgres' ? 'pg' : dialect;
  // drizzle-kit cannot see MariaDB's primary keys, of any type, and tries to add them again.
  const constraint = dialect === 'mysql' ? 'notNull().unique()' : 'primaryKey()';

  async function kit(types, command, ...flags) {
    const tables = Object.entries(types).map(([name, type]) => {
      const k = `customType({ dataType: () => ${JSON.stringify(type)} })('k').${constraint}`;
      return `export const ${name} = table('${name}', { k: ${k} });`;
    });
    const imports = `import { customType, ${prefix}Table as table } from 'drizzle-orm/${prefix}-core';`;
    writeFileSync(join(cwd, 'schema.js'), [imports, ...tables].join('\n'));
    const kitDialect = dialect === 'postgres' ? 'postgresql' : dialect;
    const args = [command, '--dialect', kitDialect, '--schema', 'schema.js', ...flags];
    return (await run(process.execPath, [DRIZZLE_KIT, ...args], { cwd })).stdout;
  }
  async function generate(types) {
    await kit(types, 'generate');
    const files = readdirSync(join(cwd, 'drizzle')).filter((name) => name.endsWith('.sql'));
    const migration = readFileSync(join(cwd, 'drizzle', files.sort().at(-1)), 'utf8');
    return migration.split('--> statement-breakpoint');
  }
  const push = (types) => kit(types, 'push', '--url', url, '--force', '--verbose');
  return { db, push, generate };
}

describe.each(['postgres', 'mysql', 'sqlite'])('drizzle-kit push on %s', (dialect) => {
  const columns = Object.fromEntries(FORMS.map((form) => [`${form}s`, column(dialect, form)]));
  const typesBy = (typeOf) =>
    Object.fromEntries(Object.entries(columns).map(([name, col]) => [name, typeOf(col)]));
  // This suite's 'mysql' server is MariaDB, where the docs give a digest this type.
  const forMariadb = dialect === 'mysql' && { digests: 'bigint(20)' };
  const dataTypes = { ...typesBy((col) => col.dataType()), ...forMariadb };

  test.each([
    ['dataType()', dataTypes],
    ['type, which dataType() once gave', typesBy((col) => col.type)],
  ])('finds nothing to do in tables that were made with %s', async (_, firstTypes) => {
    const { db, push } = await newProject(dialect);
    expect(await push(firstTypes)).toContain('CREATE TABLE');
    for (const [name, col] of Object.entries(columns)) {
      for (const key of lookalikes) {
        await runSql(db, `INSERT INTO ${name} VALUES (?)`, col.toDriver(key));
      }
    }
    expect(await push(dataTypes)).toContain(NO_CHANGES);
    for (const [name, col] of Object.entries(columns)) {
      expect(await countRows(db, name)).toBe(lookalikes.length);
      for (const key of lookalikes) {
        const sql = `SELECT 1 FROM ${name} WHERE k = ?`;
        expect(await runSql(db, sql, col.toDriver(key))).toHaveLength(1);
      }
    }
  });

  test('keeps the rows of a sort key, and their order by bytes', async () => {
    const { db, push } = await newProject(dialect);
    const key = sortKey('%name%', { maxBytes: 255 });
    const col = key.column(dialect);
    const keys = ['B', 'a', 'z', 'é'].map((name) => key({ name }));
    const stored = async () =>
      (await db.query('SELECT k FROM t ORDER BY k')).map((row) => col.fromDriver(row.k));
    await push({ t: col.dataType() });
    for (const text of keys) await runSql(db, 'INSERT INTO t VALUES (?)', col.toDriver(text));
    const repeatsAlter = dialect === 'postgres';
    expect(await push({ t: col.dataType() })).toContain(
      repeatsAlter ? 'SET DATA TYPE' : NO_CHANGES,
    );
    expect(await stored()).toEqual(keys);
    if (!repeatsAlter) return;
    expect(await push({ t: 'text' })).toContain(NO_CHANGES);
    expect(await stored()).toEqual(keys);
  });

  // The form whose `type` has a collation.
  const collated = column(dialect, dialect === 'mysql' ? 'uuid' : 'token');

  test('would take a collation for a change', async () => {
    const { push } = await newProject(dialect);
    await push({ t: collated.type });
    expect(await push({ t: collated.type })).toMatch(/ALTER TABLE/);
  });

  test('generates one migration from type to dataType(), which keeps the rows', async () => {
    const { db, generate } = await newProject(dialect);
    for (const sql of await generate({ t: collated.type })) await db.query(sql);
    await runSql(db, 'INSERT INTO t VALUES (?)', collated.toDriver({}));
    const migration = await generate({ t: collated.dataType() });
    expect(migration.join()).toMatch(/ALTER TABLE/);
    for (const sql of migration) await db.query(sql);
    expect(await db.query('SELECT k FROM t')).toEqual([{ k: collated.toDriver({}) }]);
  });
});

test('on MySQL, a foreign key to a uuid column needs the same type on both sides', async () => {
  const { db } = await newProject('mysql');
  const { type, dataType } = column('mysql', 'uuid');
  await db.query(`CREATE TABLE parents (k ${type} PRIMARY KEY)`);
  const refer = (name, kType) =>
    db.query(`CREATE TABLE ${name} (k ${kType}, FOREIGN KEY (k) REFERENCES parents (k))`);
  await expect(refer('other', dataType())).rejects.toThrow(/incorrectly formed/);
  await db.query(`ALTER TABLE parents MODIFY k ${dataType()} NOT NULL`);
  await refer('same', dataType());
});

test("on MariaDB, a push empties a table whose type is MySQL's plain bigint", async () => {
  const { db, push } = await newProject('mysql');
  const types = { t: column('mysql', 'digest').dataType() };
  await push(types);
  await db.query('INSERT INTO t VALUES (1)');
  await push(types);
  expect([types.t, await countRows(db, 't')]).toEqual(['bigint', 0]);
});

test("a uuid's dataType() tells hex digits apart under every MariaDB collation", async () => {
  const db = connect('mysql', servers.mysql.url);
  onTestFinished(db.close);
  // Pairs too, as some languages sort two letters as one.
  const digits = [...'0123456789abcdef'];
  const pairs = digits.flatMap((first) => digits.map((second) => `('${first}${second}')`));
  await db.query(`CREATE TABLE pairs (k ${column('mysql', 'uuid').dataType()})`);
  await db.query(`INSERT INTO pairs VALUES ${pairs}`);
  const collations = (await db.query('SHOW COLLATION')).filter(({ Charset }) => Charset);
  expect(collations.length).toBeGreaterThan(100);
  for (const { Collation, Charset } of collations) {
    const text = `CONVERT(k USING ${Charset}) COLLATE \`${Collation}\``;
    const [{ n }] = await db.query(`SELECT count(DISTINCT ${text}) AS n FROM pairs`);
    expect([Collation, n]).toEqual([Collation, pairs.length]);
  }
});
