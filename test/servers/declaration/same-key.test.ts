// One property: a definition's key of a row equals the generated column, or the call throws. The row
// is the one that was inserted, the one that a driver read back, and the one in a CSV export.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { defineKey, KeyError } from 'canonkey';
import { keyExpression, keyFunction } from 'canonkey/sql';
import fc from 'fast-check';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { canonkey, printed, save, shell } from '../../cli/command.js';
import { describeServers } from '../start/each-build.js';
import { HOST } from '../start/ports.js';
import { buildNamed } from '../start/programs.js';
import { COLUMNS } from './columns.js';
import { DRIVERS } from './drivers.js';

const ZONES = ['UTC', 'America/Sao_Paulo', 'Atlantic/Azores', 'Pacific/Auckland'];
const ROWS = Math.ceil(fc.readConfigureGlobal().numRuns / 15);

/** Where a row has no key, and why. Everywhere else, no call may throw. */

const THROWS = {
  // These round an integer past 2⁵³, or refuse to read it.
  'mysql2 query': ['bigint'],
  'mysql2 execute': ['bigint'],
  'better-sqlite3': ['bigint'],
  libsql: ['bigint'],
  'node:sqlite': ['bigint'],
  // These arrive as objects of the driver's own.
  getRowObjects: ['uuid', 'day', 'date'],
};

afterEach(() => void vi.unstubAllEnvs());

const folder = () => shell('pwd').stdout.trim();

function definitionOf(type) {
  const fields = {
    kept: { type: `${type}-or-null`, column: 'v' },
    dropped: { type, column: 'v', optional: true },
  };
  return defineKey(fields, { extra: 'ignore' });
}

/** Fills the table `t`, whose column `k` is generated, and gives the values and how to key them. */
async function fill(db, dialect, [sqlType, type, arbitrary], seed) {
  const Key = definitionOf(type);
  const form = dialect === 'sqlite' ? 'json' : 'uuid';
  const kType = dialect === 'postgres' || dialect === 'duckdb' ? 'uuid' : 'varchar(2000)';
  const generated = `GENERATED ALWAYS AS (${keyExpression(dialect, form, Key)})${dialect === 'duckdb' ? '' : ' STORED'}`;
  const values = [
    null,
    ...fc.sample(arbitrary, { numRuns: ROWS, seed: fc.readConfigureGlobal().seed + seed }),
  ];
  const charset = dialect === 'mysql' || dialect === 'mariadb' ? ' CHARACTER SET utf8mb4' : '';
  const mark = (i) => (dialect === 'postgres' ? `$${i + 1}` : '?');
  if (type === 'object') await db.query(keyFunction(dialect));
  await db.query('DROP TABLE IF EXISTS t');
  await db.query(`CREATE TABLE t (id int, v ${sqlType}, k ${kType} ${generated})${charset}`);
  // The comment keeps MySQL from reusing the statement that it prepared for another column type.
  await db.query(
    `INSERT /* ${sqlType.replaceAll("'", '')} ${type} */ INTO t (id, v) VALUES ${values.map((_, i) => `(${i}, ${mark(i)})`)}`,
    values,
  );
  const keys = (await db.query(`SELECT CAST(k AS char(2000)) AS k FROM t ORDER BY id`)).map(
    ({ k }) => k.trimEnd(),
  );
  return {
    Key,
    values,
    keys,
    keyOf: form === 'json' ? (row) => Key.from(row).canonical : Key.uuid,
  };
}

function testDrivers(dialect, drivers, placeOf) {
  test.each(Object.keys(drivers))(
    'a row that went through %s has the key of the generated column',
    async (name) => {
      const db = await drivers[name](placeOf(name));
      onTestFinished(db.close);
      const threw = new Set();
      // Each statement of node:sqlite takes a process, and no driver of SQLite makes a Date.
      for (const [seed, zone] of (name === 'node:sqlite' ? ZONES.slice(-1) : ZONES).entries()) {
        vi.stubEnv('TZ', zone);
        for (const column of COLUMNS[dialect]) {
          const [sqlType, type] = column;
          const where = `${type} from ${sqlType} in ${zone}`;
          const { values, keys, keyOf } = await fill(db, dialect, column, seed);
          expect(
            values.map((v) => keyOf({ v })),
            `inserted ${where}`,
          ).toEqual(keys);
          const rows = await db
            .query('SELECT * FROM t ORDER BY id')
            .catch(() => void threw.add(type));
          for (const [i, row] of (rows ?? []).entries()) {
            try {
              expect(keyOf(row), `read ${where}`).toBe(keys[i]);
            } catch (error) {
              if (!(error instanceof KeyError)) throw error;
              threw.add(type);
            }
          }
        }
      }
      expect([...threw]).toEqual(THROWS[name] ?? []);
    },
  );
}

/** `write(db)` exports `t` to a file, and gives the options that read it. */
function testExport(dialect, connect, write) {
  test('a row of the export has the key of the generated column', async () => {
    const db = await connect();
    onTestFinished(db.close);
    for (const column of COLUMNS[dialect]) {
      const { Key, keys } = await fill(db, dialect, column, 0);
      const command = dialect === 'sqlite' ? 'canonical' : 'uuid';
      const key = save('key.json', JSON.stringify(Key.fields));
      const result = canonkey([command, '--key', key, ...(await write(db, column[0])).split(' ')]);
      expect(result, `${column[1]} from ${column[0]}`).toEqual(printed(...keys));
    }
  });
}

const SELECT = 'SELECT id, v FROM t ORDER BY id';

function run(script) {
  expect(shell(script), script).toMatchObject({ status: 0, stderr: '' });
}

describeServers(['postgres'], (server) => {
  testDrivers('postgres', DRIVERS.postgres, () => server.url);
  testExport(
    'postgres',
    () => DRIVERS.postgres.pg(server.url),
    () => {
      const psql = buildNamed(server.name).program('psql');
      run(
        `PGTZ=Asia/Kolkata PGCLIENTENCODING=utf8 ${psql} -Xq ${server.url} -c "\\copy (${SELECT}) TO 'f.csv' CSV HEADER"`,
      );
      return '--file f.csv';
    },
  );
});

describe('PGlite', () => testDrivers('postgres', DRIVERS.pglite, () => {}));

describeServers(['mysql', 'mariadb'], (server) => {
  testDrivers(server.dialect, DRIVERS.mysql, () => server.url);
  const write = (_, sqlType) => {
    // The client would write bytes as they are, and with --binary-as-hex it writes NULL as `0x`.
    const select = /binary|bit/.test(sqlType) ? SELECT.replace(' v ', ' hex(v) AS v ') : SELECT;
    // A build of MySQL may come without its client. That of MariaDB talks to it too.
    const own = buildNamed(server.name).program('mysql');
    const client = existsSync(own) ? own : buildNamed('mariadb').program('mariadb');
    const flags = '--batch --default-character-set=utf8mb4';
    run(
      `${client} --no-defaults -h ${HOST} -P ${server.port} -u root test ${flags} -e "${select}" > f.tsv`,
    );
    return '--quoting backslash --null NULL --file f.tsv';
  };
  testExport(server.dialect, () => DRIVERS.mysql['mysql2 query'](server.url), write);
});

describe('SQLite', () => {
  const fileOf = (name) => join(folder(), `${name.replace(':', '-')}.db`);
  testDrivers('sqlite', DRIVERS.sqlite, fileOf);
  testExport(
    'sqlite',
    () => DRIVERS.sqlite['better-sqlite3'](fileOf('export')),
    () => {
      // The program would write a blob's bytes as they are.
      run(
        `sqlite3 -csv -header export.db "SELECT id, iif(typeof(v) = 'blob', hex(v), v) AS v FROM t ORDER BY id" > f.csv`,
      );
      return '--file f.csv';
    },
  );
});

describe('DuckDB', () => {
  testDrivers('duckdb', DRIVERS.duckdb, () => {});
  testExport('duckdb', DRIVERS.duckdb.getRowObjectsJS, async (db) => {
    await db.query(`COPY (${SELECT}) TO '${join(folder(), 'f.csv')}'`);
    return '--file f.csv';
  });
});
