// Runs the recipe that compares a file with a table on a real export, with ids past 2⁵³, NULL beside '' and many rows.
import { fileURLToPath } from 'node:url';
import { test } from 'vitest';
import { blocksOf, runProgram } from '../../support/examples.js';
import { describeServers } from '../start/each-build.js';
import { buildNamed } from '../start/programs.js';

const RECIPE = blocksOf('docs/guides/sql-recipes.md', 'ts').find((block) =>
  block.includes('function compare'),
);

const CHECK = String.raw`
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { defineKey } from 'canonkey';

const url = process.env.DATABASE_URL!;
const db = new pg.Pool({ connectionString: url });
await db.query(${'`'}CREATE TABLE sales AS SELECT n, 9007199254740992 + n / 2 AS user_id,
  date '2018-11-03' + n % 2 AS day, (n / 100.0)::numeric(10, 2) AS price,
  (ARRAY[NULL, '', 'a,"b"', E'x\\ny'])[1 + n % 4] AS coupon FROM generate_series(0, 19999) n${'`'});
const copy = 'COPY (SELECT n, user_id, day, trim_scale(price) AS price, coupon FROM sales) TO STDOUT CSV HEADER';
const csv = execFileSync(process.env.PSQL!, ['-X', url, '-c', copy], { encoding: 'utf8', maxBuffer: 2 ** 26 });
const numbers = async (text: string) =>
  Object.values(await compare(text, db)).map((rows) => rows.map((row) => Number(row.n)));

assert.deepEqual(await numbers('\ufeff' + csv), [[], [], []]);
await db.query(${'`'}DELETE FROM sales WHERE n = 2;
  INSERT INTO sales VALUES (-1, 9007199254740993, '2018-11-05', 0, NULL);
  UPDATE sales SET coupon = '' WHERE n = 4; UPDATE sales SET coupon = NULL WHERE n = 5;
  UPDATE sales SET price = price + 0.01 WHERE n = 19999${'`'});
assert.deepEqual(await numbers(csv), [[2], [-1], [4, 5, 19999]]);
await assert.rejects(compare(csv + '0,09007199254740992,2018/11/03,1,\n', db), /twice/);
await assert.rejects(compare(csv + '0,1,03.11.2018,1,\n', db), { path: [20000, 'day'] });
await db.end();
`;

describeServers(['postgres'], (server) => {
  // In this zone, 4 November 2018 had no midnight.
  test('the recipe finds exactly the rows that differ', () =>
    runProgram(RECIPE + CHECK, {
      folder: fileURLToPath(new URL('..', import.meta.url)),
      env: {
        DATABASE_URL: server.url,
        PSQL: buildNamed(server.name).program('psql'),
        TZ: 'America/Sao_Paulo',
      },
    }));
});
