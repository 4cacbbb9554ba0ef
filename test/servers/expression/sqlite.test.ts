import { createClient } from '@libsql/client';
import { canonicalize } from 'canonkey';
import { keyExpression } from 'canonkey/sql';
import { describe, expect, onTestFinished, test } from 'vitest';
import { harness } from '../../sql/expression/harness.js';
import { testSqlite } from '../../sql/expression/sqlite.suite.js';
import { storedKeys } from '../../sql/expression/stored.suite.js';
import { nodeBinary } from '../../support/nodes.js';
import { connectSqlite } from '../sql/drivers.js';
import { startDurableObject } from '../start/workerd.js';
import { pipeInto, useSession } from './session.js';

describe('better-sqlite3', () => testSqlite(useSession('sqlite', () => connectSqlite(':memory:'))));

describe('libsql', () => {
  const connect = () => {
    const client = createClient({ url: ':memory:' });
    const query = async (sql, args = []) =>
      (await client.execute({ sql, args })).rows.map((row) => ({ ...row }));
    return { query, close: () => client.close() };
  };
  testSqlite(useSession('sqlite', connect));
});

test('a database in UTF-16 has no keys', async () => {
  const { query, close } = connectSqlite(':memory:');
  onTestFinished(close);
  await query("PRAGMA encoding = 'UTF-16'");
  const sql = keyExpression('sqlite', 'json', { é: { type: 'int', sql: '1' } });
  await expect(query(`SELECT ${sql}`)).rejects.toThrow('must be UTF-8');
});

test('ignoreCase fails where an extension has replaced lower', async () => {
  const { query, close } = connectSqlite(':memory:', { lower: (text) => text.toLowerCase() });
  onTestFinished(close);
  const fields = { a: { type: 'string', sql: "'É'", ignoreCase: 'ascii' } };
  await expect(query(`SELECT ${keyExpression('sqlite', 'json', fields)}`)).rejects.toThrow(
    'ignoreCase needs the lower of SQLite itself',
  );
});

const NODE_SQLITE = `
  const db = new (require('node:sqlite').DatabaseSync)(':memory:');
  db.exec(require('node:fs').readFileSync(0, 'utf8'));
  console.log(JSON.stringify(db.prepare('SELECT k FROM result').all()));`;

const DURABLE_OBJECT = `
  import { DurableObject } from 'cloudflare:workers';
  export class Storage extends DurableObject {
    async fetch(request) {
      this.ctx.storage.sql.exec(await request.text());
      return Response.json(this.ctx.storage.sql.exec('SELECT k FROM result').toArray());
    }
  }`;

/** Each runs a script in another process, and gives the rows of the view `result` as JSON. */
const SCRIPT_RUNNERS = {
  'node:sqlite': async (script) =>
    (await pipeInto(nodeBinary('current'), ['-e', NODE_SQLITE], script)).stdout,
  'the sqlite3 program': async (script) =>
    (await pipeInto('sqlite3', ['-json', '-bail'], `${script};\nSELECT k FROM result;`)).stdout,
  async Cloudflare(script) {
    const { url, stop } = await startDurableObject(DURABLE_OBJECT);
    onTestFinished(stop);
    return (await fetch(url, { method: 'POST', body: script })).text();
  },
};

test.each(Object.keys(SCRIPT_RUNNERS))('a generated column works in %s', async (name) => {
  const statements = [];
  const recorder = harness('sqlite', async (sql) => statements.push(sql));
  const { sources, rows, fields, keys } = storedKeys(recorder, 50);
  const k = `, k text GENERATED ALWAYS AS (${keyExpression('sqlite', 'json', fields)}) STORED UNIQUE`;
  const table = await recorder.tableOf(sources, rows, k);
  statements.push(`CREATE VIEW result AS SELECT k FROM ${table} ORDER BY n`);
  const result = JSON.parse(await SCRIPT_RUNNERS[name](statements.join(';\n')));
  expect(result).toEqual(keys.map((key) => ({ k: canonicalize(key) })));
});
