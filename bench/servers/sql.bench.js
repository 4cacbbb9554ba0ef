// A million keys: each column form and the key table in PostgreSQL, then the key table in MariaDB
// and SQLite. SQL_PART=forms, table or others runs one part; SQL_KEYS sets the number of keys.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CompositeKey, ready } from 'canonkey';
import { column, keyTable } from 'canonkey/sql';
import { connect } from '../../test/servers/sql/drivers.js';
import { startMariadb } from '../../test/servers/start/mariadb.js';
import { startPostgres } from '../../test/servers/start/postgres.js';
import { median, printTable, times } from '../measure.js';
import { seeded } from '../seeded.js';

const KEYS = Number(process.env.SQL_KEYS ?? 1_000_000);
const BATCH = 4000;
const ROUNDS = 3;
const ONE_BY_ONE = Math.min(KEYS, 10_000);

const random = seeded(8785);
const below = (limit) => Math.floor(random() * limit);
// The multiplier is coprime to the modulus, so match ids are distinct and in no order.
const keys = Array.from({ length: KEYS }, (_, i) => ({
  seasonId: String(45_045_000 + below(100)),
  matchId: String(10_000_000 + ((i * 48_271_001) % 89_999_999)),
}));
const sample = (count) => Array.from({ length: count }, () => keys[below(KEYS)]);
const whole = (number) => Math.round(number).toLocaleString('en');

/** Runs `action`, which handles `count` keys, and gives the microseconds per key. */
async function timed(count, action) {
  globalThis.gc?.();
  const start = performance.now();
  await action();
  return ((performance.now() - start) * 1000) / count;
}

async function inBatches(items, action) {
  for (let i = 0; i < items.length; i += BATCH) await action(items.slice(i, i + BATCH));
}

async function measureForm({ query }, { type, toDriver }) {
  const list = `unnest(string_to_array($1, chr(10))::${type.split(' ')[0]}[]) AS wanted (k)`;
  const send = (sql, batch) => query(sql, [batch.map((key) => toDriver(key)).join('\n')]);
  await query(`CREATE TABLE forms (k ${type} NOT NULL UNIQUE)`);
  await query('CHECKPOINT');
  const insert = await timed(KEYS, () =>
    inBatches(keys, (batch) => send(`INSERT INTO forms SELECT k FROM ${list}`, batch)),
  );
  await query('VACUUM ANALYZE forms');

  const probe = `SELECT count((SELECT 1 FROM forms WHERE forms.k = wanted.k))::int AS n FROM ${list}`;
  const many = sample(KEYS / 5);
  const batched = await timed(many.length, () =>
    inBatches(many, async (batch) => assert.equal((await send(probe, batch))[0].n, batch.length)),
  );
  const few = sample(ONE_BY_ONE);
  const single = await timed(few.length, async () => {
    for (const key of few) {
      assert.equal((await query('SELECT 1 FROM forms WHERE k = $1', [toDriver(key)])).length, 1);
    }
  });

  const [{ rows, bytes }] = await query(
    "SELECT count(*)::int AS rows, pg_indexes_size('forms') AS bytes FROM forms",
  );
  assert.equal(rows, KEYS);
  await query('DROP TABLE forms');
  return { insert, batched, single, megabytes: bytes / 1e6 };
}

async function benchForms(db) {
  const jsonb = await measureForm(db, { type: 'jsonb', toDriver: JSON.stringify });
  const results = { 'plain jsonb': jsonb };
  for (const form of ['token', 'json', 'digest', 'uuid']) {
    results[form] = await measureForm(db, column('postgres', form));
  }
  const rate = (result, name) =>
    `${whole(1e6 / result[name])} (${times(jsonb[name] / result[name])})`;
  printTable(`A unique index on ${whole(KEYS)} keys`, [
    ['form', 'inserts/s', 'look-ups/s, batched', 'look-ups/s, one by one', 'index, MB'],
    ...Object.entries(results).map(([form, result]) => [
      form,
      ...['insert', 'batched', 'single'].map((name) => rate(result, name)),
      result.megabytes.toFixed(0),
    ]),
  ]);
}

async function emptyTable({ dialect, query }) {
  await query('DROP TABLE IF EXISTS key_table');
  const table = keyTable({ dialect, name: 'key_table', query });
  await table.create();
  if (dialect === 'postgres') await query('CHECKPOINT');
  return table;
}

async function upsertOneByOne(db, commit) {
  await emptyTable(db);
  const text = `INSERT INTO key_table (sha256, canonical) VALUES (decode($1, 'hex'), $2)
    ON CONFLICT (sha256) DO UPDATE SET canonical = excluded.canonical RETURNING id`;
  await db.query(`SET synchronous_commit = ${commit}`);
  const time = await timed(ONE_BY_ONE, async () => {
    for (let i = 0; i < ONE_BY_ONE; i++) {
      const key = CompositeKey.from(keys[i]);
      const [{ id }] = await db.query(text, [key.sha256(), key.canonical]);
      assert.equal(Number(id), i + 1);
    }
  });
  await db.query('RESET synchronous_commit');
  return time;
}

async function measureTable(db, count) {
  const table = await emptyTable(db);
  const input = keys.slice(0, count);
  const got = {};
  const step = (name, action) =>
    timed(count, async () => {
      got[name] = await action();
    });
  const result = {
    'ensure, new keys': await step('ids', () => table.ensure(input)),
    'ensure, known keys': await step('again', () => table.ensure(input)),
    keysOf: await step('keys', () => table.keysOf(got.ids)),
  };
  assert.equal(new Set(got.ids).size, count);
  assert.ok(input.every((key, i) => got.again[i] === got.ids[i] && got.keys[i].equals(key)));
  return result;
}

async function measureSizes(db) {
  return { small: await measureTable(db, KEYS / 10), large: await measureTable(db, KEYS) };
}

function printGrowth(database, rounds) {
  printTable(`The key table in ${database}, in µs per key`, [
    ['call', `${whole(KEYS / 10)} keys`, `${whole(KEYS)} keys`, 'growth'],
    ...Object.keys(rounds[0].small).map((call) => {
      const [small, large] = ['small', 'large'].map((size) =>
        median(rounds.map((round) => round[size][call])),
      );
      return [call, small.toFixed(1), large.toFixed(1), times(large / small)];
    }),
  ]);
}

async function benchTable(db) {
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) {
    rounds.push({
      upsert: await upsertOneByOne(db, 'on'),
      unflushed: await upsertOneByOne(db, 'off'),
      ...(await measureSizes(db)),
    });
  }
  const middle = (pick) => median(rounds.map(pick));
  printGrowth('PostgreSQL', rounds);
  const ensure = middle((round) => round.large['ensure, new keys']);
  const row = (title, time) => [title, time.toFixed(0), times(time / ensure)];
  printTable(`A row-by-row upsert of ${whole(ONE_BY_ONE)} new keys`, [
    ['commits', 'µs per key', `ensure of ${whole(KEYS)} is faster by`],
    row(
      'as by default',
      middle((round) => round.upsert),
    ),
    row(
      'with synchronous_commit off',
      middle((round) => round.unflushed),
    ),
  ]);
}

function startSqlite() {
  const folder = mkdtempSync(join(tmpdir(), 'canonkey-sqlite-'));
  return { url: join(folder, 'keys.db'), stop: () => rmSync(folder, { recursive: true }) };
}

async function using(dialect, server, action) {
  const db = connect(dialect, server.url);
  try {
    const version = dialect === 'sqlite' ? 'sqlite_version()' : 'version()';
    console.log(`\n${dialect}: ${(await db.query(`SELECT ${version} AS v`))[0].v}`);
    await action(db);
  } finally {
    await db.close();
    await server.stop();
  }
}

// The test servers do not flush their commits. These do, as installed servers do.
const postgres = async (action) => using('postgres', await startPostgres({ fsync: 'on' }), action);
const parts = {
  forms: () => postgres(benchForms),
  table: () => postgres(benchTable),
  async others() {
    const once = (database) => async (db) => printGrowth(database, [await measureSizes(db)]);
    const mariadb = await startMariadb({ 'innodb-flush-log-at-trx-commit': 1 });
    await using('mysql', mariadb, once('MariaDB'));
    await using('sqlite', startSqlite(), once('SQLite'));
  },
};

await ready();
for (const part of process.env.SQL_PART?.split(',') ?? Object.keys(parts)) {
  assert.ok(Object.hasOwn(parts, part), `SQL_PART is one of: ${Object.keys(parts).join(', ')}`);
  await parts[part]();
}
