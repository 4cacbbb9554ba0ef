import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { keyTable } from 'canonkey/sql';
import { transformSync } from 'esbuild';
import { afterAll, describe, expect, test } from 'vitest';
import { countRows, newKeyTable, newName, numbered } from '../../sql/suite/database.js';
import { blocksOf } from '../../support/examples.js';
import { run, waitUntil } from '../start/process.js';
import { describeDatabases, session } from './servers.js';

const retryExample = blocksOf('docs/guides/sql-key-table.md', 'ts').find((block) =>
  block.includes('function withRetry'),
);
const { code: retryCode } = transformSync(retryExample, { loader: 'ts' });
const withRetry = new Function(`${retryCode}; return withRetry;`)();

const writer = fileURLToPath(new URL('writer.js', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'canonkey-sqlite-'));
afterAll(() => rmSync(folder, { recursive: true }));

const open = (db, name) => keyTable({ dialect: db.dialect, name, query: db.query });

function processTests(server) {
  const args = (name, count) => [writer, server.dialect, server.url, name, String(count)];

  test('get the same ids', async () => {
    const { name, table } = await newKeyTable(session(server));
    const counts = [20_000, 20_000, 15_000];
    const outputs = await Promise.all(counts.map((n) => run(process.execPath, args(name, n))));
    const ids = await table.idsOf(numbered(0, 20_000));
    expect(outputs.map(({ stdout }) => stdout.trim())).toEqual(
      counts.map((n) => ids.slice(0, n).join()),
    );
    expect(new Set(ids).size).toBe(20_000);
  });

  test('leave nothing wrong when killed half way, and a retry finishes', async () => {
    const db = session(server);
    const { name, table } = await newKeyTable(db);
    const keys = numbered(0, 60_000);
    const child = spawn(process.execPath, args(name, keys.length));
    let log = '';
    child.stderr.on('data', (text) => {
      log += text;
      if (log.split('inserting').length > 2) child.kill('SIGKILL');
    });
    expect(await once(child, 'close')).toEqual([null, 'SIGKILL']);

    const before = await table.idsOf(keys);
    expect(before).toContain(undefined);
    expect(before.some((id) => id !== undefined)).toBe(true);
    const ids = await table.ensure(keys);
    expect(before.filter((id, index) => id !== undefined && id !== ids[index])).toEqual([]);
    expect((await table.keysOf(ids)).map((key) => key.get('n'))).toEqual(keys.map(({ n }) => n));
    expect(await countRows(db, name)).toBe(keys.length);
  });
}

const SESSION_SQL = {
  postgres: {
    id: 'SELECT pg_backend_pid() AS id',
    kill: (id) => `SELECT pg_terminate_backend(${id})`,
    waiting: 'SELECT count(*) AS n FROM pg_locks WHERE NOT granted',
  },
  mysql: {
    id: 'SELECT connection_id() AS id',
    kill: (id) => `KILL ${id}`,
    waiting:
      'SELECT count(DISTINCT requesting_thread_id) AS n FROM performance_schema.data_lock_waits',
  },
  mariadb: {
    id: 'SELECT connection_id() AS id',
    kill: (id) => `KILL ${id}`,
    waiting: `SELECT variable_value AS n FROM information_schema.global_status
      WHERE variable_name = 'INNODB_ROW_LOCK_CURRENT_WAITS'`,
  },
};

/** Three sessions run `write(db, ensure)`, and wait for the rows of a transaction that is cut off. */
async function waitForDoomedWriter(server, write) {
  const sql = SESSION_SQL[server.dialect];
  const [doomed, watcher, ...waiters] = Array.from({ length: 5 }, () => session(server));
  const { name } = await newKeyTable(watcher);
  const keys = numbered(0, 100);
  const [{ id }] = await doomed.query(sql.id);
  await doomed.query('BEGIN');
  await open(doomed, name).ensure(keys);
  const pending = waiters.map((db) =>
    write(db, () => open(db, name).ensure(keys)).catch((error) => error),
  );
  const waiting = async () => Number((await watcher.query(sql.waiting))[0].n);
  await waitUntil('blocked writers', async () => (await waiting()) === waiters.length);
  await watcher.query(sql.kill(id));
  return { keys, name, watcher, results: await Promise.all(pending) };
}

function sessionTests(server) {
  const sessions = (count) => Array.from({ length: count }, () => session(server));

  test('may all create the table at once', async () => {
    const all = sessions(6);
    for (let round = 0; round < 5; round++) {
      const name = newName();
      await Promise.all(all.map((db) => open(db, name).create()));
      expect(await open(all[0], name).ensure([{}])).toEqual([1n]);
    }
  });

  test.each(['alone', 'in transactions'])(
    'ensure overlapping keys %s with no deadlock',
    async (how) => {
      const all = sessions(6);
      for (const size of [5, 5, 40, 40, 300, 300, 9000]) {
        const { name, table } = await newKeyTable(all[0]);
        // Each session leaves out other keys, and every second one goes backwards.
        const inputs = all.map((_, i) => {
          const keys = numbered(0, size).filter(({ n }) => n % (i + 2) !== 1);
          return i % 2 ? keys.reverse() : keys;
        });
        const results = await Promise.all(
          all.map(async (db, i) => {
            if (how !== 'alone') await db.query('BEGIN');
            const ids = await open(db, name).ensure(inputs[i]);
            if (how !== 'alone') await db.query('COMMIT');
            return ids;
          }),
        );
        for (const [i, ids] of results.entries()) expect(ids).toEqual(await table.idsOf(inputs[i]));
      }
    },
  );

  test('find a key that was committed after their transaction began', async () => {
    const [early, late] = sessions(2);
    const { name, table } = await newKeyTable(late);
    await early.query('BEGIN');
    expect(await open(early, name).idsOf([{}])).toEqual([undefined]);
    const ids = await table.ensure([{}]);
    expect(await open(early, name).ensure([{}])).toEqual(ids);
    await early.query('COMMIT');
  });

  test('finish when the writer that they wait for is cut off', async () => {
    // On MySQL, `ensure` repeats nothing by itself.
    const write = (_, ensure) => (server.dialect === 'mysql' ? withRetry(ensure) : ensure());
    const { keys, results, name, watcher } = await waitForDoomedWriter(server, write);
    const ids = await open(watcher, name).idsOf(keys);
    expect(ids).not.toContain(undefined);
    expect(results).toEqual([ids, ids, ids]);
    expect(await countRows(watcher, name)).toBe(keys.length);
  });
}

function deadlockTests(server) {
  const inTransaction = (begin) => async (db, ensure) => {
    await db.query(begin);
    const ids = await ensure();
    await db.query('COMMIT');
    return ids;
  };

  test.each(['BEGIN', 'SET autocommit = 0'])(
    'after %s, a deadlock that ended the transaction is reported and not retried',
    async (begin) => {
      const { results } = await waitForDoomedWriter(server, inTransaction(begin));
      expect(results.find((result) => result instanceof Error)).toMatchObject({
        code: 'STORE_FAILED',
        message: expect.stringMatching(/Deadlock.*whole transaction/),
      });
    },
  );

  test("the guide's retry gets transactions past a writer that is cut off", async () => {
    const write = (db, ensure) => withRetry(() => inTransaction('BEGIN')(db, ensure));
    const { keys, results, name, watcher } = await waitForDoomedWriter(server, write);
    const ids = await open(watcher, name).idsOf(keys);
    expect(results).toEqual([ids, ids, ids]);
  });

  test("the guide's retry gets SERIALIZABLE transactions past their deadlocks", async () => {
    const all = Array.from({ length: 8 }, () => session(server));
    const { name, table } = await newKeyTable(all[0]);
    const keys = numbered(0, 50);
    let attempts = 0;
    // Each has locked the gap where the keys go before any inserts, so they are sure to deadlock.
    for (const db of all) {
      await db.query('SET SESSION TRANSACTION ISOLATION LEVEL SERIALIZABLE');
      await db.query('SET autocommit = 0');
      await open(db, name).idsOf(keys);
    }
    const write = (db) => () => {
      attempts++;
      return inTransaction('SET autocommit = 0')(db, () => open(db, name).ensure(keys));
    };
    const results = await Promise.all(all.map((db) => withRetry(write(db))));
    expect(attempts).toBeGreaterThan(all.length);
    expect(results).toEqual(Array(all.length).fill(await table.idsOf(keys)));
  });
}

describeDatabases((server) => {
  const isSqlite = server.dialect === 'sqlite';
  describe('writers in processes of their own', () =>
    processTests(isSqlite ? { ...server, url: join(folder, 'keys.db') } : server));
  if (isSqlite) return;
  describe('sessions', () => sessionTests(server));
  if (server.dialect !== 'postgres') describe('deadlocks', () => deadlockTests(server));
});
