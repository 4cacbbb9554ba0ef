// Runs the blocks of docs/guides/recipes.md that are meant for a server, as readers copy them.
import { Queue } from 'bullmq';
import * as canonkey from 'canonkey';
import { transformSync } from 'esbuild';
import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { z } from 'zod';
import { blocksOf } from '../../support/examples.js';
import { describeServers } from '../start/each-build.js';
import { startRedis } from '../start/redis.js';

const AsyncFunction = (async () => {}).constructor;

/** Runs the block that declares `name`, and returns what it declared. */
function recipe(name, db) {
  const declaration = new RegExp(`(const|function) ${name}\\b`);
  const block = blocksOf('docs/guides/recipes.md', 'ts').find((text) => declaration.test(text));
  const scope = { ...canonkey, z, db };
  const { code } = transformSync(block, { loader: 'ts' });
  return new AsyncFunction(...Object.keys(scope), `${code}; return ${name};`)(
    ...Object.values(scope),
  );
}

describeServers(['postgres'], (server) => {
  async function connect() {
    const db = new pg.Client(server.url);
    await db.connect();
    onTestFinished(() => db.end());
    return db;
  }

  test('the cursor gives each row once, with ties and microseconds, in any session', async () => {
    const db = await connect();
    // Runs of 30 equal times cross the pages, all within a millisecond. No double holds the ids.
    await db.query(`CREATE TABLE posts AS SELECT
      9007199254740993 + n * 7919 % 1000 AS id,
      timestamptz '2026-03-20 12:00:00+00' + n / 30 * interval '1 microsecond' AS created_at
      FROM generate_series(0, 999) AS n`);
    const { rows: all } = await db.query('SELECT id FROM posts ORDER BY created_at, id');
    const page = await recipe('page', db);
    const sessions = [
      "SET TimeZone = 'UTC'; SET DateStyle = 'ISO'",
      "SET TimeZone = 'Asia/Kolkata'; SET DateStyle = 'SQL, DMY'",
    ];
    const seen = [];
    let token: string | undefined;
    for (let count = 0; count === 0 || token; count++) {
      expect(count).toBeLessThanOrEqual(50);
      await db.query(sessions[count % 2]);
      const { rows, next } = await page(token);
      seen.push(...rows.map(({ id }) => ({ id })));
      token = next;
    }
    expect(seen).toHaveLength(1000);
    expect(seen).toEqual(all);
  });

  test.each([{ n: 1 }, { n: 2 }, { n: 3 }, { n: 4 }])(
    'the lock of %j keeps out only an equal key',
    async (key) => {
      const [db, other] = [await connect(), await connect()];
      const [lock, lockOther] = [await recipe('lock', db), await recipe('lock', other)];
      await other.query("SET lock_timeout = '50ms'");
      await db.query('BEGIN');
      await lock({ ...key, job: 'a' });
      await expect(lockOther({ job: 'a', ...key })).rejects.toThrow(/lock timeout/);
      await lockOther({ ...key, job: 'b' });
      await db.query('COMMIT');
      await lockOther({ job: 'a', ...key });
    },
  );
});

test('BullMQ takes the job id once, and rejects a colon and an integer', async () => {
  const { host, port, stop } = await startRedis();
  const queue = new Queue('mail', { connection: { host, port } });
  try {
    const add = (jobId) => queue.add('mail', {}, { jobId });
    await add(await recipe('jobId'));
    await add(await recipe('jobId'));
    expect(await queue.getWaitingCount()).toBe(1);
    await expect(add('user:7')).rejects.toThrow(/cannot contain :/);
    await expect(add('1234567890123456')).rejects.toThrow(/integers/);
  } finally {
    await queue.close();
    await stop();
  }
});
