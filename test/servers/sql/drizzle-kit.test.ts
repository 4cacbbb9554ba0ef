import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { column } from 'canonkey/sql';
import { sortKey } from 'canonkey/template';
import { expect, onTestFinished, test } from 'vitest';
import { countRows, familyOf, lookalikes, run as runSql } from '../../sql/suite/database.js';
import { run } from '../start/process.js';
import { FORMS } from './orms.js';
import { describeDatabases, newDatabase, session } from './servers.js';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const DRIZZLE_KIT = here('../node_modules/drizzle-kit/bin.cjs');
const NO_CHANGES = 'No changes detected';
const UNIQUE = 'notNull().unique()';
const PRIMARY = 'primaryKey()';

/**
 * An empty database, and drizzle-kit's commands. Each takes the type of the column `k` by table
 * name. It is the primary key if the name starts with `primary`, and otherwise unique.
 */
async function newProject(server) {
  const { dialect } = server;
  const cwd = mkdtempSync(here('../.examples-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const url = dialect === 'sqlite' ? join(cwd, 'data.db') : await newDatabase(server);
  const db = session({ dialect, url });
  const prefix = dialect === 'postgres' ? 'pg' : familyOf(server);

  async function kit(types, command, ...flags) {
    const tables = Object.entries(types).map(([name, type]) => {
      const constraint = name.startsWith('primary') ? PRIMARY : UNIQUE;
      const k = `customType({ dataType: () => ${JSON.stringify(type)} })('k').${constraint}`;
      return `export const ${name} = table('${name}', { k: ${k} });`;
    });
    const imports = `import { customType, ${prefix}Table as table } from 'drizzle-orm/${prefix}-core';`;
    writeFileSync(join(cwd, 'schema.js'), [imports, ...tables].join('\n'));
    const kitDialect = dialect === 'postgres' ? 'postgresql' : prefix;
    const args = [command, '--dialect', kitDialect, '--schema', 'schema.js', ...flags];
    // A push whose statement fails may end with any status, so the tests read what it printed.
    const { stdout, stderr } = await run(process.execPath, [DRIZZLE_KIT, ...args], { cwd }).catch(
      (error) => error,
    );
    return stdout + stderr;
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

/** Pushes a table for each prefix and form, fills them, and gives the output of a second push. */
async function pushTwice(server, prefixes) {
  const { db, push } = await newProject(server);
  const tables = prefixes.flatMap((prefix) =>
    FORMS.map((form) => [`${prefix}_${form}`, column(server.dialect, form)]),
  );
  const typesBy = (typeOf) =>
    Object.fromEntries(tables.map(([name, col]) => [name, typeOf(col, name)]));
  const firstTypes = typesBy((col, name) =>
    name.includes('collated') ? col.type : col.dataType(),
  );
  expect(await push(firstTypes)).toContain('CREATE TABLE');
  for (const [name, col] of tables) {
    const values = lookalikes.map(col.toDriver);
    await runSql(db, `INSERT INTO ${name} VALUES ${values.map(() => '(?)')}`, ...values);
  }
  const output = await push(typesBy((col) => col.dataType()));
  for (const [name, col] of tables) {
    expect([name, await countRows(db, name)]).toEqual([name, lookalikes.length]);
    for (const key of lookalikes) {
      const sql = `SELECT 1 FROM ${name} WHERE k = ?`;
      expect(await runSql(db, sql, col.toDriver(key))).toHaveLength(1);
    }
  }
  return output;
}

function pushTests(server) {
  const { dialect } = server;

  test('a second push finds nothing to do, in tables made with dataType() or with type', async () => {
    const primary = dialect === 'mariadb' ? [] : ['primary', 'primary_collated'];
    const output = await pushTwice(server, ['unique', 'unique_collated', ...primary]);
    expect(output).toContain(NO_CHANGES);
  });

  // The form whose `type` has a collation.
  const collated = column(dialect, familyOf(server) === 'mysql' ? 'uuid' : 'token');

  test('a push would take a collation for a change', async () => {
    const { db, push } = await newProject(server);
    await db.query(`CREATE TABLE primary_t (k ${collated.type} NOT NULL PRIMARY KEY)`);
    expect(await push({ primary_t: collated.type })).toMatch(
      /ALTER TABLE.*(MODIFY|SET DATA TYPE|RENAME)/,
    );
  });

  test('one migration is generated from type to dataType(), which keeps the rows', async () => {
    const { db, generate } = await newProject(server);
    for (const sql of await generate({ t: collated.type })) await db.query(sql);
    await runSql(db, 'INSERT INTO t VALUES (?)', collated.toDriver({}));
    const migration = await generate({ t: collated.dataType() });
    expect(migration.join()).toMatch(/ALTER TABLE/);
    for (const sql of migration) await db.query(sql);
    expect(await db.query('SELECT k FROM t')).toEqual([{ k: collated.toDriver({}) }]);
  });
}

function sortKeyTests(server) {
  const key = sortKey('%name%', { maxBytes: 255 });
  const col = key.column(server.dialect);
  const keys = ['B', 'a', 'z', 'é'].map((name) => key({ name }));
  const fill = (db, name) =>
    runSql(db, `INSERT INTO ${name} VALUES ${keys.map(() => '(?)')}`, ...keys.map(col.toDriver));
  const stored = async (db, name) =>
    (await db.query(`SELECT k FROM ${name} ORDER BY k`)).map((row) => col.fromDriver(row.k));

  test("a second push keeps a sort key's rows, and their order by bytes", async () => {
    const { db, push } = await newProject(server);
    await push({ t: col.dataType() });
    await fill(db, 't');
    const repeatsAlter = server.dialect === 'postgres';
    expect(await push({ t: col.dataType() })).toContain(
      repeatsAlter ? 'SET DATA TYPE' : NO_CHANGES,
    );
    expect(await stored(db, 't')).toEqual(keys);
  });

  if (server.dialect !== 'postgres') return;
  test('with a domain, a second push finds nothing to do for a sort key', async () => {
    const { db, push } = await newProject(server);
    await db.query('CREATE DOMAIN sort_key AS text COLLATE "C"');
    await push({ primary_new: 'sort_key', old: col.dataType() });
    for (const name of ['primary_new', 'old']) await fill(db, name);
    await db.query('ALTER TABLE old ALTER k TYPE sort_key');
    expect(await push({ primary_new: 'sort_key', old: 'sort_key' })).toContain(NO_CHANGES);
    for (const name of ['primary_new', 'old']) expect(await stored(db, name)).toEqual(keys);
  });
}

function mysqlTests(server) {
  const { type, dataType } = column(server.dialect, 'uuid');

  test('a foreign key to a uuid column needs the same type on both sides', async () => {
    const { db } = await newProject(server);
    await db.query(`CREATE TABLE parents (k ${type} PRIMARY KEY)`);
    const refer = (name, kType) =>
      db.query(`CREATE TABLE ${name} (k ${kType}, FOREIGN KEY (k) REFERENCES parents (k))`);
    await expect(refer('other', dataType())).rejects.toThrow(/incorrectly formed|incompatible/);
    await db.query(`ALTER TABLE parents MODIFY k ${dataType()} NOT NULL`);
    await refer('same', dataType());
  });

  test("as the guide warns, a push empties a table that has the other server's digest", async () => {
    const { db, push } = await newProject(server);
    const types = {
      t: column(server.dialect === 'mysql' ? 'mariadb' : 'mysql', 'digest').dataType(),
    };
    await push(types);
    await db.query('INSERT INTO t VALUES (1)');
    await push(types);
    expect(await countRows(db, 't')).toBe(0);
  });

  test("a uuid's dataType() tells hex digits apart under every collation", async () => {
    const db = session(server);
    // Pairs too, as some languages sort two letters as one.
    const digits = [...'0123456789abcdef'];
    const pairs = digits.flatMap((first) => digits.map((second) => `('${first}${second}')`));
    await db.query(`CREATE TABLE pairs (k ${dataType()})`);
    await db.query(`INSERT INTO pairs VALUES ${pairs}`);
    const collations = (await db.query('SHOW COLLATION')).filter(({ Charset }) => Charset);
    expect(collations.length).toBeGreaterThan(100);
    for (const { Collation, Charset } of collations) {
      const text = `CONVERT(k USING ${Charset}) COLLATE \`${Collation}\``;
      const [{ n }] = await db.query(`SELECT count(DISTINCT ${text}) AS n FROM pairs`);
      expect([Collation, n]).toEqual([Collation, pairs.length]);
    }
  });

  if (server.dialect !== 'mariadb') return;
  test('as the guide warns, a second push fails on a primary key, and keeps the rows', async () => {
    const output = await pushTwice(server, ['primary']);
    expect(output).toMatch(/Multiple primary key defined/);
  });
}

describeDatabases((server) => {
  pushTests(server);
  sortKeyTests(server);
  if (familyOf(server) === 'mysql') mysqlTests(server);
});
