// Follows the guide's table of exports, word for word: from a real server to the keys that the
// library gives the same rows, and back into a table.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type DuckDBConnection, DuckDBInstance } from '@duckdb/node-api';
import { uuid } from 'canonkey';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { pathOf, printed, save, shell } from '../../cli/command.js';
import { root } from '../../support/examples.js';
import { describeServers } from '../start/each-build.js';
import { HOST } from '../start/ports.js';
import { buildNamed } from '../start/programs.js';

const GUIDE = readFileSync(join(root, 'docs/guides/cli.md'), 'utf8');
const spansOf = (text) => Array.from(text.matchAll(/`(.+?)`/g), ([, span]) => span);
/** The export, the options and the load of a row in the table. */
const recipe = (source) =>
  spansOf(GUIDE.split('\n').find((line) => line.startsWith(`| ${source} |`)));
/** The piece of code in the guide's notes that starts so. */
const note = (start) => spansOf(GUIDE).find((span) => span.startsWith(start));

const NAMES = [
  '007',
  ' é😀 ',
  'a,b;c|d',
  '"q"',
  'x\ty\nz\r\n',
  'C:\\new\\',
  '\\N',
  'end\r',
  'null',
  '',
];
const SCORES = [0.1 + 0.2, 1 / 3, -1.5e-7, 1e21, 2];
const ROWS = [
  ...NAMES.map((name, id) => ({
    id,
    name,
    score: SCORES[id % SCORES.length],
    big: 9007199254740993n + BigInt(id),
    day: '2026-03-29',
    at: new Date(Date.UTC(2026, 9, 25, 0, 15 * id, 0, 250)),
  })),
  { id: NAMES.length, name: null, score: null, big: null, day: null, at: null },
];
const COLUMNS = Object.keys(ROWS[0]);
const NULLABLE = COLUMNS.slice(1);
const TYPES = '--types id=int,score=number,big=bigint,day=day,at=date';
const SELECT = 'SELECT * FROM t';

/** The statements that make `t` with the rows, and an empty `keyed`. */
function tables({ text, time, timeType }) {
  const literal = (name, value) => {
    if (value === null) return 'NULL';
    if (name === 'name') return text(Buffer.from(value).toString('hex'));
    return name === 'at' ? `'${time(value.toISOString())}'` : `'${value}'`;
  };
  const rows = ROWS.map((row) => `(${COLUMNS.map((name) => literal(name, row[name]))})`);
  const columns = `id int, name text, score double precision, big bigint, day date, at ${timeType}`;
  return `DROP TABLE IF EXISTS t; DROP TABLE IF EXISTS keyed; CREATE TABLE t (${columns});
    CREATE TABLE keyed (${columns}, k text); INSERT INTO t VALUES ${rows};`;
}

const withoutZone = (iso) => iso.replace('T', ' ').replace('Z', '');

/** Runs on a machine whose zone and locale are not those of the data. */
function run(script) {
  const result = shell(`export TZ=Asia/Kolkata LC_ALL=C; ${script}`);
  expect(result, script).toMatchObject({ status: 0, stderr: '' });
  return result.stdout;
}

const addKeys = (options, ending) =>
  run(`canonkey uuid ${options} ${TYPES} --append k --file f.${ending} > keyed.${ending}`);

/** The keys of the rows that came back unchanged. `isSame` is the operator that equates NULLs. */
const keysOfSameRows = (isSame) =>
  `SELECT k FROM keyed JOIN t ON ${COLUMNS.map((name) => `keyed.${name} ${isSame} t.${name}`).join(' AND ')} ORDER BY t.id;`;
const KEYS = printed(...ROWS.map(uuid)).stdout;

describeServers(['postgres'], (server) => {
  const psql = (sql) =>
    run(
      `PGTZ=America/St_Johns PGCLIENTENCODING=latin1 ${buildNamed(server.name).program('psql')} -XqAt -v ON_ERROR_STOP=1 ${server.url} -f ${save('script.sql', sql)}`,
    );

  const text = (hex) => `convert_from(decode('${hex}', 'hex'), 'utf8')`;
  const fill = () =>
    psql(
      `SET client_min_messages = error; ${tables({ text, time: String, timeType: 'timestamptz' })}`,
    );

  test.each([
    ['psql', 'csv'],
    ['psql, PostgreSQL 15+', 'tsv'],
  ])('%s, as %s', (source, ending) => {
    const [copy, options, load] = recipe(source);
    fill();
    psql(copy.replace('SELECT …', SELECT));
    addKeys(options, ending);
    psql(load);
    expect(psql(keysOfSameRows('IS NOT DISTINCT FROM'))).toBe(KEYS);
  });

  test('canonkey sql gives the keys that the command gives for the export', () => {
    const key = '--fields name,big,day,at --paths n=id --types n=int,big=bigint,day=day,at=date';
    const [copy, options] = recipe('psql');
    fill();
    psql(copy.replace('SELECT …', `${SELECT} ORDER BY id`));
    const expression = run(`canonkey sql --dialect postgres --form uuid ${key}`);
    expect(psql(`SELECT ${expression} FROM t ORDER BY id`)).toBe(
      run(`canonkey uuid ${options} ${key} -f f.csv`),
    );
  });

  test('psql --csv tells NULL from the empty string with the options that the guide adds', () => {
    const key = save('key.json', '{"id":"int","name":{"type":"string","optional":true}}');
    const select = "SELECT * FROM (VALUES (1, ''), (1, NULL)) t (id, name)";
    const exported = `${buildNamed(server.name).program('psql')} -X --csv ${note('--pset')} ${server.url} -c "${select}"`;
    expect(run(`${exported} | canonkey canonical --csv --key ${key} ${note('--null')}`)).toBe(
      '{"id":1,"name":""}\n{"id":1}\n',
    );
  });

  test('psql writes booleans and bytes in a way that --types reads', () => {
    save('f.tsv', psql("COPY (SELECT true AS b, '\\x01ff'::bytea AS raw) TO STDOUT (HEADER)"));
    const keys = run('canonkey uuid --quoting backslash --types b=boolean,raw=bytes -f f.tsv');
    expect(keys).toBe(`${uuid({ b: true, raw: Uint8Array.of(1, 255) })}\n`);
  });
});

const FOR_FILES = { 'local-infile': 1, 'secure-file-priv': '', 'default-time-zone': '-03:30' };

describeServers(
  ['mysql', 'mariadb'],
  (server) => {
    function client(flags) {
      // A build of MySQL may come without its client. That of MariaDB talks to it too.
      const own = buildNamed(server.name).program('mysql');
      const program = existsSync(own) ? own : buildNamed('mariadb').program('mariadb');
      return run(`${program} --no-defaults -h ${HOST} -P ${server.port} -u root test ${flags}`);
    }
    const inUtc = (sql) => `${note('SET time_zone')}; ${sql}`;
    const query = (sql) => client(`--local-infile -N < ${save('script.sql', inUtc(sql))}`);
    const text = (hex) => `CONVERT(unhex('${hex}') USING utf8mb4)`;
    const fill = () =>
      query(
        `ALTER DATABASE test CHARACTER SET utf8mb4; ${tables({ text, time: withoutZone, timeType: 'timestamp(3) NULL' })}`,
      );
    const keysInTable = () =>
      query(keysOfSameRows('<=>').replace('keyed.name', 'CAST(keyed.name AS BINARY)'));
    const [batch, batchOptions, load] = recipe('mysql, mariadb');

    test('the client, with --batch', () => {
      fill();
      client(batch.replace('SELECT …', inUtc(SELECT)));
      addKeys(`${batchOptions} ${note('--zone')}`, 'tsv');
      const [, assignment] = note('(id, @name, k)').split(' SET ');
      const assignments = NULLABLE.map((name) => assignment.replaceAll('name', name));
      query(`${load} (id, ${NULLABLE.map((name) => `@${name}`)}, k) SET ${assignments}`);
      expect(keysInTable()).toBe(KEYS);
    });

    test('INTO OUTFILE', () => {
      const [select, options] = recipe('A MySQL or MariaDB server');
      const path = join(run('pwd').trim(), `${server.name}.out`);
      fill();
      query(select.replace('SELECT …', SELECT).replace('/path/f.tsv', path));
      save('f.tsv', `${COLUMNS.join('\t')}\n${readFileSync(path, 'utf8')}`);
      addKeys(`${options} ${note('--zone')}`, 'tsv');
      query(load);
      expect(keysInTable()).toBe(KEYS);
    });
  },
  { mysql: FOR_FILES, mariadb: FOR_FILES },
);

describe('DuckDB', () => {
  let db: DuckDBConnection;
  beforeAll(async () => {
    db = await (await DuckDBInstance.create()).connect();
  });
  afterAll(() => db.closeSync());

  /** DuckDB runs in this process, whose folder is not that of the command. */
  async function query(sql) {
    const located = sql.replace(/'(\w+\.csv)'/g, (_, name) => `'${pathOf(name)}'`);
    return (await db.runAndReadAll(located)).getRowObjects();
  }

  /** Runs the blocks under a heading of the guide, and returns the result of the last. */
  async function follow(heading) {
    const section = GUIDE.split('\n## ').find((text) => text.startsWith(heading));
    let result: unknown;
    for (const [, language, code] of section.matchAll(/```(sh|sql)\n(.*?)```/gs)) {
      result = language === 'sh' ? run(`set -e; ${code}`) : await query(code);
    }
    return result;
  }

  const PEOPLE = 'Email;Day;Note\nÉ@x;007;"a;\nb"\n;1;c\né@x ;007;d\n;1;e\nÉ@x;007;f\nÉ@x;7;g\n';

  test('as CSV', async () => {
    const [copy, options, load] = recipe('DuckDB');
    const text = (hex) => `decode(unhex('${hex}'))`;
    await query(
      tables({ text, time: String, timeType: 'timestamptz' }).replaceAll(' at ', ' "at" '),
    );
    await query(copy.replace('SELECT …', SELECT));
    addKeys(options, 'csv');
    await query(load);
    const rows = await query(keysOfSameRows('IS NOT DISTINCT FROM'));
    expect(printed(...rows.map(({ k }) => k)).stdout).toBe(KEYS);
  });

  test('with --key, its default export tells NULL from the empty string', async () => {
    const key = save('key.json', '{"id":"int","name":{"type":"string","optional":true}}');
    const rows = "(VALUES (1, ''), (2, NULL), (3, 'a')) t (id, name)";
    await query(`COPY (FROM ${rows}) TO 'f.csv'`);
    const expression = run(`canonkey sql --dialect duckdb --form uuid --key ${key}`);
    const keys = await query(`SELECT (${expression})::text AS k FROM ${rows}`);
    expect(run(`canonkey uuid --key ${key} -f f.csv`)).toBe(
      printed(...keys.map(({ k }) => k)).stdout,
    );
  });

  test('the guide shows the duplicates', async () => {
    save('export.csv', PEOPLE);
    const rows = await follow('See the duplicates');
    expect(rows.map(({ Note }) => Note).sort()).toEqual(['a;\nb', 'c', 'e', 'f']);
  });

  test('the guide compares two exports', async () => {
    save('monday.csv', 'sku,price\n007,19.90\n"a,b",1\n,5\nold,2\n');
    save('tuesday.csv', 'Price;SKU\r\n19.9;007\r\n1.5;a,b\r\n5.0;\r\n19.9;7\r\n');
    const rows = await follow('Compare two exports');
    expect(rows.map(({ change, sku, price }) => `${change} ${sku} ${price}`).sort()).toEqual([
      'added 7 19.9',
      'added a,b 1.5',
      'removed a,b 1',
      'removed old 2',
    ]);
  });
});

describe('sqlite3', () => {
  const query = (sql) => run(`sqlite3 app.db < ${save('script.sql', sql)}`);
  const text = (hex) => `CAST(x'${hex}' AS text)`;
  beforeAll(() => void query(tables({ text, time: withoutZone, timeType: 'text' })));

  test('as CSV', () => {
    const [flags, options, load] = recipe('sqlite3');
    const columns = COLUMNS.map((name) => (name === 'score' ? note('NULLIF(quote') : name));
    run(`sqlite3 ${flags.replace('SELECT …', `SELECT ${columns} FROM t`)}`);
    addKeys(`${options} ${note('--zone')}`, 'csv');
    query(load);
    for (const name of NULLABLE) query(note('UPDATE keyed').replaceAll('name', name));
    expect(query(keysOfSameRows('IS'))).toBe(KEYS);
  });

  test('as JSON', () => {
    expect(run(`sqlite3 -json app.db '${SELECT}' | canonkey uuid ${TYPES} --zone UTC`)).toBe(KEYS);
  });
});
