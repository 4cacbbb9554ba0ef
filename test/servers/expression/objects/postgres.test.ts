// The life of keyFunction's function in a database. Its results are tested by ../postgres.test.ts.
import { readFileSync } from 'node:fs';
import { uuid } from 'canonkey';
import { keyExpression, keyFunction } from 'canonkey/sql';
import knex from 'knex';
import postgres from 'postgres';
import { Sequelize } from 'sequelize';
import { expect, onTestFinished, test } from 'vitest';
import { harness } from '../../../sql/expression/harness.js';
import { testObjectSize } from '../../../sql/expression/objects/objects.suite.js';
import { connectPg } from '../../sql/drivers.js';
import { newDatabase } from '../../sql/servers.js';
import { describeServers } from '../../start/each-build.js';
import { run } from '../../start/process.js';
import { buildNamed } from '../../start/programs.js';
import { pipeInto, useSession } from '../session.js';

const OBJECTS = [
  { b: 'x', aa: 'y' },
  { '\uffff': [0.1 + 0.2, { '$:a': 1e-7 }], '😀': null },
];
const KEYS = OBJECTS.map((object) => uuid(object));

function open(url) {
  const { query, close } = connectPg(url, { max: 1 });
  onTestFinished(close);
  return { ...harness('postgres', query), url };
}

/** Makes a table of OBJECTS with the generated key `k`. */
function storeObjects(db, options) {
  const k = keyExpression('postgres', 'uuid', 'labels', options);
  const rows = OBJECTS.map((object) => [
    `CAST(${db.sqlOf('string', JSON.stringify(object))} AS jsonb)`,
  ]);
  return db.createTable(
    { labels: 'jsonb' },
    rows,
    `, k uuid GENERATED ALWAYS AS (${k}) STORED UNIQUE`,
  );
}

describeServers(['postgres'], (server) => {
  const shared = useSession('postgres', async () => {
    const session = connectPg(server.url, { max: 1 });
    await session.query(keyFunction('postgres'));
    return session;
  });
  testObjectSize(shared, (count) => `jsonb_build_object('a', repeat('x', ${count}))`);

  const openNew = async () => open(await newDatabase(server));
  const program = (name) => buildNamed(server.name).program(name);

  test.each([undefined, 'My keys'])(
    'in the schema %s, it survives a dump and a restore',
    async (schema) => {
      const [from, to] = [await openNew(), await openNew()];
      if (schema) await from.query(`CREATE SCHEMA "${schema}"`);
      await from.query(keyFunction('postgres', { schema }));
      const table = await storeObjects(from, { schema });
      const { stdout } = await run(program('pg_dump'), [from.url]);
      await pipeInto(program('psql'), ['-v', 'ON_ERROR_STOP=1', to.url], stdout);
      expect(await to.select(table, ['k'])).toEqual([KEYS]);
    },
  );

  test('a dump of one table is restored once the function is there', async () => {
    const table = await storeObjects(shared);
    const to = await openNew();
    const { stdout } = await run(program('pg_dump'), ['--table', table, server.url]);
    const restore = () => pipeInto(program('psql'), ['-v', 'ON_ERROR_STOP=1', to.url], stdout);
    await expect(restore()).rejects.toThrow('canonkey_json_v1(jsonb, integer) does not exist');
    await pipeInto(program('psql'), ['-v', 'ON_ERROR_STOP=1', to.url], keyFunction('postgres'));
    await restore();
    expect(await to.select(table, ['k'])).toEqual([KEYS]);
  });

  test('many sessions can create it at once, for the first time and again', async () => {
    const url = await newDatabase(server);
    const sessions = Array.from({ length: 5 }, () => open(url));
    const create = `BEGIN; ${keyFunction('postgres')}; SELECT pg_sleep(0.02); COMMIT`;
    for (const _ of ['first', 'again']) await Promise.all(sessions.map((db) => db.query(create)));
    expect(await sessions[0].select(await storeObjects(sessions[0]), ['k'])).toEqual([KEYS]);
  });

  test('a role needs only a schema, and creates it again after renaming that', async () => {
    const db = await openNew();
    const [{ name }] = await db.query('SELECT current_database() AS name');
    await db.query(`CREATE ROLE app; GRANT CREATE ON DATABASE ${name} TO app; SET ROLE app;
      CREATE SCHEMA before; SET search_path = before, after`);
    await db.query(keyFunction('postgres', { schema: 'before' }));
    const table = await storeObjects(db, { schema: 'before' });
    await db.query('ALTER SCHEMA before RENAME TO after');
    const rewrite = () => open(db.url).query(`UPDATE after.${table} SET labels = labels || '{}'`);
    await expect(rewrite()).rejects.toThrow('schema "before" does not exist');
    await db.query(keyFunction('postgres', { schema: 'after' }));
    await rewrite();
    expect(await db.select(table, ['k'])).toEqual([KEYS]);
  });

  test.runIf(process.platform === 'linux').each([
    ['objects', (inner) => ({ b: 1, a: inner })],
    ['arrays', (inner) => [1, inner, 2]],
  ])('a long string inside 120 %s takes the memory that it takes alone', async (_, wrap) => {
    async function peakKilobytes(levels) {
      const db = open(server.url);
      const labels = { a: Array.from({ length: levels }).reduce(wrap, 'x'.repeat(1_000_000)) };
      const sql = `SELECT pg_backend_pid() AS pid, ${keyExpression('postgres', 'uuid', 'labels')} AS k
        FROM (SELECT CAST($1 AS jsonb) AS labels OFFSET 0) AS given`;
      const [{ pid, k }] = await db.query(sql, [JSON.stringify(labels)]);
      expect(k).toBe(uuid(labels));
      return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]);
    }
    expect((await peakKilobytes(120)) - (await peakKilobytes(0))).toBeLessThan(10_000);
  });

  test('the workers of a parallel query can call it', async () => {
    const db = open(server.url);
    const table = await storeObjects(db);
    await db.query(`SET parallel_setup_cost = 0; SET parallel_tuple_cost = 0;
      SET min_parallel_table_scan_size = 0; SET parallel_leader_participation = off`);
    const sql = `SELECT ${keyExpression('postgres', 'uuid', 'labels')} AS k FROM ${table}`;
    expect(JSON.stringify(await db.query(`EXPLAIN ${sql}`))).toContain('Gather');
    expect((await db.query(sql)).map(({ k }) => k)).toEqual(KEYS);
  });

  test.each([
    ['postgres.js', (url) => postgres(url), 'unsafe', 'end'],
    ['Knex', (url) => knex({ client: 'pg', connection: url }), 'raw', 'destroy'],
    ['Sequelize', (url) => new Sequelize(url, { logging: false }), 'query', 'close'],
  ])('%s sends the statement unchanged', async (_, connect, send, close) => {
    const db = await openNew();
    const client = connect(db.url);
    onTestFinished(() => client[close]());
    await client[send](keyFunction('postgres'));
    const source = "SELECT prosrc FROM pg_proc WHERE proname = 'canonkey_json_v1'";
    expect(await db.query(source)).toEqual([
      { prosrc: keyFunction('postgres').split('$body$')[1] },
    ]);
  });
});
