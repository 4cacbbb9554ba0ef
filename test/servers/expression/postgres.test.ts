import { defineKey, uuid } from 'canonkey';
import { keyExpression } from 'canonkey/sql';
import { expect, onTestFinished, test } from 'vitest';
import { harness, inSessions } from '../../sql/expression/harness.js';
import { testPostgres } from '../../sql/expression/postgres.suite.js';
import { storedKeys } from '../../sql/expression/stored.suite.js';
import { connectPg } from '../sql/drivers.js';
import { describeServers } from '../start/each-build.js';
import { run } from '../start/process.js';
import { buildNamed } from '../start/programs.js';
import { pipeInto, useSession } from './session.js';

describeServers(['postgres'], (server) => {
  const db = useSession('postgres', () => connectPg(server.url, { max: 1 }));
  testPostgres(db);

  async function newDatabase(name, options = '') {
    await db.query(`CREATE DATABASE ${name} ${options}`);
    const url = new URL(name, server.url).href;
    const { query, close } = connectPg(url, { max: 1 });
    onTestFinished(close);
    return { ...harness('postgres', query), url };
  }

  test.each(['LATIN1', 'SQL_ASCII', 'EUC_JP'])('a database in %s has no keys', async (encoding) => {
    const options = `TEMPLATE template0 ENCODING '${encoding}' LOCALE_PROVIDER libc LOCALE 'C'`;
    const other = await newDatabase(`in_${encoding.toLowerCase()}`, options);
    const table = await other.createTable({ a: 'text' }, [["'é'"]]);
    const sql = keyExpression('postgres', 'uuid', { a: 'string' });
    await expect(other.select(table, [sql])).rejects.toThrow(/must be UTF-8|for encoding/);
  });

  test('the encoding of the client and a collation that ignores case have no say', async () => {
    await db.query(
      `CREATE COLLATION loose (provider = icu, locale = 'und-u-ks-level1', deterministic = false)`,
    );
    const table = await db.createTable({ 'é😀': 'text COLLATE loose' }, [["'É\\'"]]);
    await db.query("SET client_encoding = 'LATIN1'");
    onTestFinished(() => db.query('RESET ALL'));
    const sql = keyExpression('postgres', 'uuid', { 'é😀': 'string' });
    expect(await db.select(table, [sql])).toEqual([[uuid({ 'é😀': 'É\\' })]]);
  });

  test('now(), char(n) and text in any collation have one stored key in every zone', async () => {
    await db.query(
      `CREATE COLLATION turkish (provider = icu, locale = 'tr-u-ks-level1', deterministic = false)`,
    );
    const Order = defineKey(
      {
        at: { type: 'instant', digits: 3 },
        exact: 'instant',
        code: { type: 'string', trim: true },
        email: { type: 'string', trim: true, ignoreCase: 'ascii', optional: 'if-null' },
      },
      { extra: 'ignore' },
    );
    const now = 'timestamptz DEFAULT now()';
    const table = await db.createTable(
      { at: now, exact: now, code: 'char(3)', email: 'text COLLATE turkish' },
      [],
      `, k uuid GENERATED ALWAYS AS (${keyExpression('postgres', 'uuid', Order)}) STORED`,
    );
    const zones = ['UTC', 'America/Sao_Paulo', 'Asia/Kathmandu'];
    await inSessions(
      db,
      zones.map((zone) => [[`SET TimeZone = '${zone}'`], ['RESET ALL']]),
      async () => {
        await db.insert(
          table,
          ['code', 'email'],
          [
            ["'A'", "' IRMAK@İş.Example '"],
            ["''", 'NULL'],
          ],
        );
        const rows = await db.query(`SELECT k, at, code, email, CAST(exact AS text) FROM ${table}`);
        expect(rows.map((row) => Order.uuid(row))).toEqual(rows.map(({ k }) => k));
      },
    );
    expect(await db.query(`SELECT 1 FROM ${table}`)).toHaveLength(6);
  });

  test('a generated column gives the same keys after a dump and a restore', async () => {
    const [from, to] = [await newDatabase('dumped'), await newDatabase('restored')];
    const { sources, rows, fields, keys } = storedKeys(from, 20);
    const k = `, k uuid GENERATED ALWAYS AS (${keyExpression('postgres', 'uuid', fields)}) STORED UNIQUE`;
    const table = await from.tableOf(sources, rows, k);
    const { program } = buildNamed(server.name);
    const env = { ...process.env, PGTZ: 'Asia/Kathmandu', PGDATESTYLE: 'German' };
    const { stdout } = await run(program('pg_dump'), [from.url], { env });
    await pipeInto(program('psql'), ['-v', 'ON_ERROR_STOP=1', to.url], stdout);
    expect(await to.select(table, ['k'])).toEqual([keys.map((key) => uuid(key))]);
  });
});
