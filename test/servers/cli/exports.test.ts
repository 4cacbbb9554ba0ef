// The command must give the rows that real clients export the keys that the library gives them.
import { canonicalize, digestInt64 } from 'canonkey';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { printed, save, shell } from '../../cli/command.js';
import { startMariadb } from '../start/mariadb.js';
import { startPostgres } from '../start/postgres.js';
import { HOST } from '../start/process.js';

const NAMES = [
  '007',
  ' é😀 ',
  'a,b;c|d',
  '"quoted"',
  'x\ty\nz\r\n',
  'C:\\new',
  '\\N',
  'end\r',
  '',
  null,
];
const ROWS = NAMES.map((name, id) => ({ id, name }));
const KEY = '--fields id,name --types id=int';
const keysOf = (rows) => printed(...rows.map(canonicalize));
/** The rows as they are read from an export that writes null and the empty string alike. */
const withEmptyAsNull = ROWS.map(({ id, name }) => ({ id, name: name || null }));

/** A script that fills the table `t`. `fromHex` writes the SQL for the text of those bytes. */
function script(fromHex) {
  const literal = (name) => (name === null ? 'NULL' : fromHex(Buffer.from(name).toString('hex')));
  const values = ROWS.map(({ id, name }) => `(${id}, ${literal(name)})`);
  return save('fill.sql', `CREATE TABLE t (id int, name text); INSERT INTO t VALUES ${values};`);
}

describe('psql', () => {
  let server: Awaited<ReturnType<typeof startPostgres>>;
  const psql = (sql) => `PGCLIENTENCODING=utf8 psql -XqAt ${server.url} -c "${sql}"`;
  beforeAll(async () => {
    server = await startPostgres();
    const fill = script((hex) => `convert_from(decode('${hex}', 'hex'), 'utf8')`);
    expect(shell(psql(`\\i ${fill}`))).toEqual(printed());
  });
  afterAll(() => server?.stop());

  test.each([
    ['CSV HEADER', '--csv --fields id,name --types id=int,name=string-or-null', withEmptyAsNull],
    ["CSV HEADER NULL '<null>' DELIMITER ';'", `--csv --null '<null>' ${KEY}`, ROWS],
    ['(HEADER)', `--quoting backslash ${KEY}`, ROWS],
  ])('\\copy with %s', (options, flags, rows) => {
    const copy = psql(`\\copy t TO STDOUT ${options}`);
    expect(shell(`${copy} | canonkey canonical ${flags}`)).toEqual(keysOf(rows));
  });

  test('writes each type in a way that --types reads', () => {
    const cells = `true b, 1.5e-7::float8 n, 9007199254740993 big, date '2026-03-20' AS day, timestamptz '2026-03-20 10:30:00.25Z' AS at`;
    const copy = `PGTZ=Asia/Kolkata ${psql(`\\copy (SELECT ${cells}) TO STDOUT CSV HEADER`)}`;
    const types = 'b=boolean,n=number,big=bigint,day=date,at=date';
    const [day, at] = [new Date('2026-03-20'), new Date('2026-03-20T10:30:00.25Z')];
    expect(shell(`${copy} | canonkey canonical --csv --types ${types}`)).toEqual(
      keysOf([{ b: true, n: 1.5e-7, big: 9007199254740993n, day, at }]),
    );
  });

  test.each([
    ["CSV HEADER NULL '<null>'", "--csv --null '<null>'"],
    ['(HEADER)', '--quoting backslash'],
  ])('loads the rows back unchanged, with their keys, with %s', (options, flags) => {
    const steps = [
      psql('DROP TABLE IF EXISTS keyed; CREATE TABLE keyed (id int, name text, key bigint)'),
      `${psql(`\\copy t TO STDOUT ${options}`)} | canonkey digest --int64 ${flags} ${KEY} --append key > keyed.txt`,
      psql(`\\copy keyed FROM keyed.txt ${options}`),
      psql(
        'SELECT key FROM keyed k JOIN t USING (id) WHERE k.name IS NOT DISTINCT FROM t.name ORDER BY id',
      ),
    ];
    expect(shell(steps.join(' && '))).toMatchObject({
      status: 0,
      stdout: printed(...ROWS.map(digestInt64)).stdout,
    });
  });
});

test('mariadb --batch', async () => {
  const { port, stop } = await startMariadb();
  try {
    const client = `mariadb --no-defaults -h ${HOST} -P ${port} -u root --default-character-set=utf8mb4 test`;
    const fill = `${client} < ${script((hex) => `unhex('${hex}')`)}`;
    const read = `canonkey canonical --quoting backslash --null NULL ${KEY}`;
    expect(shell(`${fill} && ${client} --batch -e 'SELECT * FROM t' | ${read}`)).toEqual(
      keysOf(ROWS),
    );
  } finally {
    await stop();
  }
});

test.each([
  ["-csv -header -nullvalue '<null>'", `--csv --null '<null>' ${KEY}`, ROWS],
  ["-header -cmd '.mode csv'", '--csv --types id=int,name=string-or-null', withEmptyAsNull],
  ['-json', '--fields id,name', ROWS],
])('sqlite3 %s', (options, flags, rows) => {
  const fill = script((hex) => `CAST(x'${hex}' AS text)`);
  const select = `sqlite3 ${options} :memory: '.read ${fill}' 'SELECT * FROM t'`;
  expect(shell(`${select} | canonkey canonical ${flags}`)).toEqual(keysOf(rows));
});
