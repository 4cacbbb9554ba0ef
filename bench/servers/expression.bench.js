// A key that each engine computes, beside an MD5 of the same columns joined, and beside reading the
// rows into Node and keying them there. EXPRESSION_ENGINES=postgres,duckdb runs only those, and
// EXPRESSION_ROWS sets the number of rows. The engine `pairs` is PostgreSQL with a jsonb column.
// A process can load only one DuckDB: EXPRESSION_DUCKDB=duckdb-1 or duckdb-oldest takes that package.
import assert from 'node:assert/strict';
import { defineKey, ready, uuid } from 'canonkey';
import { keyExpression, keyFunction } from 'canonkey/sql';
import stringify from 'fast-json-stable-stringify';
import xxhash from 'xxhash-wasm';
import {
  connectClickhouse,
  connectDuckdb,
  connectSpark,
} from '../../test/servers/expression/connect.js';
import { connectMysql, connectPg, connectSqlite } from '../../test/servers/sql/drivers.js';
import { startMysql } from '../../test/servers/start/mysql.js';
import { startPostgres } from '../../test/servers/start/postgres.js';
import { buildNamed, buildsOf } from '../../test/servers/start/programs.js';
import { connectTrino, startTrino } from '../../test/servers/start/trino.js';
import { median, printTable, sink, times } from '../measure.js';

const ROWS = Number(process.env.EXPRESSION_ROWS ?? 1_000_000);
const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 3);

const FIELDS = { tenant: 'string', userId: { column: 'user_id', type: 'int' } };
const Visit = defineKey(['tenant', 'userId']);
const fieldsOf = (row) => ({ tenant: row.tenant, userId: Number(row.user_id) });
const IN_NODE = {
  json: (fields) => Visit.from(fields).canonical,
  uuid: Visit.uuid,
  digest: Visit.digestInt64,
};

const COLUMNS = "concat('org', n % 1000) AS tenant, n * 7 AS user_id";
const JOINED = "concat(tenant, '-', user_id)";

async function withServer(starting, connect) {
  const server = await starting;
  const { query, close } = await connect(server.url);
  return { query, close: () => close().finally(server.stop) };
}

const connectPostgres = (build) =>
  withServer(startPostgres({ max_parallel_workers_per_gather: 0 }, build), (url) =>
    connectPg(url, { max: 1 }),
  );

async function withSession(connecting, measure) {
  const db = await connecting;
  try {
    await measure(db);
  } finally {
    await db.close();
  }
}

const DIGITS = `(${Array.from({ length: 10 }, (_, digit) => `SELECT ${digit} AS d`).join(' UNION ')})`;

/** The numbers from 0 to `count`, for an engine that has no function for them. */
function crossJoined(count) {
  const places = Array.from({ length: String(count - 1).length }, (_, place) => place);
  const n = places.map((place) => `${10 ** place} * t${place}.d`).join(' + ');
  return `(SELECT ${n} AS n FROM ${places.map((place) => `${DIGITS} t${place}`)} LIMIT ${count}) numbers`;
}

const mysql = (build) => ({
  connect: () =>
    withServer(startMysql({}, buildNamed(build)), (url) =>
      connectMysql(url, 'query', { connectionLimit: 1 }),
    ),
  numbers: crossJoined,
});

// Each engine runs on one thread, as Node does, but for Spark and Trino, which take two.
const ENGINES = {
  postgres: {
    connect: connectPostgres,
    numbers: (count) => `generate_series(0, ${count - 1}) AS n`,
    // It has no max of a uuid, and its count computes every value.
    aggregate: 'count',
  },
  mysql: mysql('mysql-8.4'),
  mariadb: mysql('mariadb'),
  sqlite: {
    connect: () => connectSqlite(':memory:'),
    numbers: crossJoined,
    forms: ['json'],
    md5: null,
    version: 'sqlite_version()',
  },
  duckdb: {
    connect: () => connectDuckdb({ threads: '1' }, process.env.EXPRESSION_DUCKDB),
    numbers: (count) => `range(${count}) AS numbers (n)`,
    checksGrowth: true,
  },
  clickhouse: {
    async connect() {
      const db = await connectClickhouse();
      await db.query('SET max_threads = 1');
      return db;
    },
    numbers: (count) => `(SELECT number AS n FROM numbers(${count}))`,
    options: 'ENGINE = Memory',
    forms: ['uuid', 'digest'],
    md5: `MD5(${JOINED})`,
  },
  spark: {
    connect: connectSpark,
    numbers: (count) => `range(${count}) AS numbers (n)`,
    options: 'USING parquet',
  },
  trino: {
    connect: () => withServer(startTrino({ javaFlags: [] }), connectTrino),
    // A sequence has at most 10,000 items.
    numbers: (
      count,
    ) => `(SELECT 1000 * a + b AS n FROM UNNEST(sequence(0, ${Math.ceil(count / 1000) - 1})) AS x (a),
      UNNEST(sequence(0, 999)) AS y (b)) WHERE n < ${count}`,
    columns: "concat('org', CAST(n % 1000 AS varchar)) AS tenant, n * 7 AS user_id",
    forms: ['uuid', 'digest'],
    md5: "md5(to_utf8(concat_ws('-', tenant, CAST(user_id AS varchar))))",
  },
};

/** The median milliseconds of each action. They take turns, after one round to warm up. */
async function race(actions, summary = median) {
  const samples = Object.fromEntries(Object.keys(actions).map((name) => [name, []]));
  for (let round = 0; round <= ROUNDS; round++) {
    for (const [name, action] of Object.entries(actions)) {
      globalThis.gc?.();
      const start = performance.now();
      await action();
      if (round > 0) samples[name].push(performance.now() - start);
    }
  }
  return Object.fromEntries(Object.entries(samples).map(([name, all]) => [name, summary(all)]));
}

const perRow = (milliseconds, rows = ROWS) => Math.round((milliseconds * 1e6) / rows);

function keyEach(rows, toKey) {
  for (const row of rows) sink.value ^= toKey(row) ? 1 : 0;
}

async function measureEngine(dialect, db) {
  const engine = ENGINES[dialect];
  const {
    numbers,
    options = '',
    columns = COLUMNS,
    aggregate = 'max',
    forms = ['uuid'],
    md5 = `md5(${JOINED})`,
  } = engine;
  const fill = (table, count) =>
    db.query(`CREATE TABLE ${table} ${options} AS SELECT ${columns} FROM ${numbers(count)}`);
  const scan =
    (sql, table = 'visits') =>
    () =>
      db.query(`SELECT ${aggregate}(${sql}) AS k FROM ${table}`);
  const read = () => db.query('SELECT tenant, user_id FROM visits');
  await fill('visits', ROWS);

  const actions = md5 ? { MD5: scan(md5) } : {};
  for (const form of forms) {
    const sql = keyExpression(dialect, form, FIELDS);
    for (const row of await db.query(
      `SELECT tenant, user_id, ${sql} AS k FROM visits LIMIT 1000`,
    )) {
      assert.equal(row.k, String(IN_NODE[form](fieldsOf(row))));
    }
    actions[form] = scan(sql);
    actions[`${form}, read into Node and keyed there`] = async () =>
      keyEach(await read(), (row) => IN_NODE[form](fieldsOf(row)));
  }
  if (forms.includes('digest')) {
    const { h64ToString } = await xxhash();
    const rows = (await read()).map(fieldsOf);
    actions['the reference pipeline, on rows in memory'] = () =>
      keyEach(rows, (row) => h64ToString(stringify(row)));
  }
  const results = await race(actions);
  const bases = [...(md5 ? ['MD5'] : []), ...forms];
  const [{ version }] = await db.query(`SELECT ${engine.version ?? 'version()'} AS version`);
  const name = `${dialect} ${/\d[\d.]*/.exec(version)}`;
  printTable(`${name}, ${ROWS.toLocaleString('en')} rows`, [
    ['way', 'ns a row', ...bases.map((base) => `time ÷ that of ${base}`)],
    ...Object.entries(results).map(([way, time]) => [
      way,
      perRow(time),
      ...bases.map((base) => times(time / results[base])),
    ]),
  ]);

  if (!engine.checksGrowth) return;
  await fill('more', 10 * ROWS);
  const sql = keyExpression(dialect, 'uuid', FIELDS);
  const { few, many } = await race({ few: scan(sql), many: scan(sql, 'more') });
  printTable(`${name}, uuid of ten times the rows`, [
    ['rows', 'ns a row', 'time'],
    [ROWS.toLocaleString('en'), perRow(few), times(1)],
    [(10 * ROWS).toLocaleString('en'), perRow(many, 10 * ROWS), times(many / few)],
  ]);
}

const fiveLabels = (status) => `jsonb_build_object('host', 'h' || n, 'env', 'prod',
  'region', 'eu-west-' || n % 3, 'job', 'api', 'status', ${status})`;

const manyLabels = (count, value) => `(SELECT jsonb_object_agg('label' || i, ${value})
  FROM generate_series(n, n + ${count - 1}) AS i)`;

/** The least time of the uuid and of an MD5 of each table, which is given as its rows and labels. */
async function racePairs(db, tables) {
  const ways = { uuid: keyExpression('postgres', 'uuid', 'labels'), md5: 'md5(labels::text)' };
  const actions = {};
  for (const [index, { rows, labels }] of tables.entries()) {
    const table = `pairs${index}`;
    await db.query(`DROP TABLE IF EXISTS ${table};
      CREATE TABLE ${table} AS SELECT ${labels} AS labels FROM generate_series(1, ${rows}) AS n`);
    for (const row of await db.query(`SELECT labels, ${ways.uuid} AS k FROM ${table} LIMIT 10`)) {
      assert.equal(row.k, uuid(row.labels));
    }
    for (const [way, sql] of Object.entries(ways)) {
      actions[`${way}${index}`] = () => db.query(`SELECT count(${sql}) FROM ${table}`);
    }
  }
  // An MD5 of these rows is so quick that one pause of the machine would decide the ratio.
  const results = await race(actions, (all) => Math.min(...all));
  return tables.map((table, index) => ({
    ...table,
    time: results[`uuid${index}`],
    md5: results[`md5${index}`],
  }));
}

/** The function has a quick way for short, flat objects. The nested and the long ones show its other way. */
async function measurePairs(db, build) {
  await db.query(keyFunction('postgres'));
  const rows = Math.ceil(ROWS / 50);
  const five = await racePairs(db, [
    { name: 'five strings', rows, labels: fiveLabels('(200 + n % 5)::text') },
    { name: 'four strings and a number', rows, labels: fiveLabels('200 + n % 5') },
    { name: 'four strings and an array', rows, labels: fiveLabels("ARRAY['a', 'b']") },
  ]);
  printTable(`${build}, uuid of five labels in jsonb, ${rows.toLocaleString('en')} rows`, [
    ['labels', 'ns a row', 'time ÷ that of md5(labels::text)'],
    ...five.map(({ name, time, md5 }) => [name, perRow(time, rows), times(time / md5)]),
  ]);

  const sizes = Object.entries({ strings: "'v' || i", numbers: 'i' }).flatMap(([name, value]) =>
    [10, 100, 1000, 10_000].map((count) => ({
      name,
      count,
      rows: Math.ceil(rows / count),
      labels: manyLabels(count, value),
    })),
  );
  printTable(`${build}, uuid of more labels`, [
    ['values', 'names a row', 'ns a name'],
    ...(await racePairs(db, sizes)).map(({ name, count, rows, time }) => [
      name,
      count.toLocaleString('en'),
      perRow(time, rows * count),
    ]),
  ]);
}

const CHOICES = [...Object.keys(ENGINES), 'pairs'];
const chosen = process.env.EXPRESSION_ENGINES?.split(',') ?? CHOICES;
const unknown = chosen.find((name) => !CHOICES.includes(name));
assert(!unknown, `There is no engine "${unknown}". Choose from: ${CHOICES.join(', ')}.`);

await ready();
for (const dialect of chosen.filter((name) => name in ENGINES)) {
  await withSession(ENGINES[dialect].connect(), (db) => measureEngine(dialect, db));
}
for (const build of chosen.includes('pairs') ? buildsOf('postgres') : []) {
  await withSession(connectPostgres(build), (db) => measurePairs(db, build.name));
}
