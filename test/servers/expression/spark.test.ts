import { readdirSync, readFileSync, readlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { uuid } from 'canonkey';
import { column, keyExpression } from 'canonkey/sql';
import { expect, onTestFinished, test } from 'vitest';
import { noTime, testEngine, UUID, uuidsAsText } from '../../sql/expression/engines.suite.js';
import { blocksOf } from '../../support/examples.js';
import { connect } from '../sql/drivers.js';
import { describeBuilds } from '../start/each-build.js';
import { startPostgres } from '../start/postgres.js';
import { connectSpark } from './connect.js';
import { testSparkObjects } from './objects/maps.suite.js';
import { useSession } from './session.js';

const setting = (settings) =>
  Object.entries(settings).map(([name, value]) => `SET spark.sql.${name} = ${value}`);

// Compiling a query of many keys takes far longer than running it, so only the sessions do that.
const INTERPRETED = setting({ 'codegen.wholeStage': false, 'codegen.factoryMode': 'NO_CODEGEN' });
const compiledSession = (settings) => [
  ['RESET', ...setting(settings)],
  ['RESET', ...INTERPRETED],
];

/** The addresses, in the kernel's hex, on which the children of a process listen. */
function listeningAddresses(pid) {
  const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').trim().split(' ');
  const files = children.flatMap((child) =>
    readdirSync(`/proc/${child}/fd`).flatMap((fd) => {
      try {
        return readlinkSync(`/proc/${child}/fd/${fd}`);
      } catch {
        // It was closed meanwhile.
        return [];
      }
    }),
  );
  const LISTEN = '0A';
  return readdirSync(`/proc/${pid}/net`)
    .filter((name) => /^tcp6?$/.test(name))
    .flatMap((name) => readFileSync(`/proc/${pid}/net/${name}`, 'utf8').split('\n'))
    .map((line) => line.trim().split(/\s+/))
    .filter((cells) => cells[3] === LISTEN && files.includes(`socket:[${cells[9]}]`))
    .map((cells) => cells[1].split(':')[0]);
}

describeBuilds(['spark'], () => {
  const db = useSession('spark', async () => {
    const spark = connectSpark();
    for (const sql of INTERPRETED) await spark.query(sql);
    return spark;
  });

  test.runIf(process.platform === 'linux')('it listens on loopback only', () => {
    const addresses = listeningAddresses(db.held.session.pid);
    expect(addresses).not.toEqual([]);
    expect(addresses.filter((address) => !/^(0{16}FFFF0000)?0100007F$/.test(address))).toEqual([]);
  });

  testEngine(db, {
    sessions: [
      compiledSession({
        'ansi.enabled': false,
        'session.timeZone': 'America/New_York',
        'parser.escapedStringLiterals': true,
        timestampType: 'TIMESTAMP_NTZ',
        'legacy.timeParserPolicy': 'LEGACY',
        'chunkBase64String.enabled': false,
      }),
      compiledSession({ 'session.timeZone': 'Asia/Kathmandu' }),
    ],
    repeat: (text, count) => `repeat(${text}, ${count})`,
    columns: [
      ...uuidsAsText('string').columns,
      ['uuid', 'char(40)', `'${UUID}'`, UUID],
      ['decimal', 'decimal(38, 18)', '0', '0'],
      ['decimal', 'decimal(38, 38)', '-0.00000000010', '-0.0000000001'],
      ['decimal', 'decimal(9, 2)', '100', '100'],
      ['decimal', 'bigint', '-700', '-700'],
      ['string', 'string COLLATE UTF8_LCASE', "'A\\\\U001F\\u001f'", 'A\\U001F\x1f'],
      ['string', 'varchar(9)', "'[a\\n] '", '[a\n] '],
      ['string', 'char(3)', "'a'", 'a  '],
      ['int', 'tinyint', '7', 7],
      ['int', 'decimal(20, 2)', '-700', -700],
      ['int', 'double', '9007199254740991', 2 ** 53 - 1],
      ['bigint', 'bigint', '9007199254740993', 2n ** 53n + 1n],
      ['bigint', 'decimal(38, 18)', '700', 700n],
      [
        'date',
        'timestamp_ntz',
        "TIMESTAMP_NTZ '2026-03-08 02:30:00.12'",
        new Date('2026-03-08T02:30:00.120Z'),
      ],
      ['date', 'timestamp', "TIMESTAMP '2026-03-08 02:30:00Z'", new Date('2026-03-08T02:30Z')],
      ['string', 'string COLLATE tr_CI_AI', "' IİÉ '", ' IİÉ '],
      [
        'instant',
        'timestamp_ntz',
        "TIMESTAMP_NTZ '1926-03-08 02:30:00.999999'",
        '1926-03-08T02:30:00.999999Z',
      ],
      ['date', 'date', "DATE '2026-03-20'", new Date('2026-03-20')],
    ],
    refused: [
      ...noTime('date', "DATE '0000-12-31'"),
      ...uuidsAsText('string').refused,
      ['uuid', 'binary', `CAST('${UUID}' AS binary)`],
      ['decimal', 'double', '0.5'],
      ['decimal', 'string', "'0.5'"],
      ['string', 'string', "CAST(X'eda0bd' AS string)"],
      ['string', 'binary', "X'61'"],
      ['string', 'timestamp', "TIMESTAMP '2026-03-20'"],
      ['int', 'bigint', '9007199254740992'],
      ['int', 'decimal(38, 20)', '1.00000000000000000001'],
      ['int', 'double', '1.5'],
      ['int', 'double', "double('NaN')"],
      ['int', 'string', "'7'"],
      ['bigint', 'decimal(9, 2)', '0.5'],
      ['bigint', 'double', '1e30'],
      ['boolean', 'int', '2'],
      ['date', 'timestamp', "TIMESTAMP '2026-03-20 10:30:00.000001Z'"],
      ...noTime('timestamp', "TIMESTAMP '+10000-01-01 00:00:00Z'"),
      ...noTime('string', "'2026-03-20'"),
      ['day', 'date', "DATE '0000-12-31'"],
      ['day', 'timestamp', "TIMESTAMP '2026-03-20 10:30'"],
      ['bytes', 'string', "'a'"],
    ],
  });

  test('a column named user has its key wherever Spark reads the column', async () => {
    const table = await db.tableOf({ user: 'string' }, [{ user: 'ann' }]);
    const sql = keyExpression('spark', 'uuid', { user: 'string' });
    const k = uuid({ user: 'ann' });
    for (const query of [
      `SELECT ${sql} AS k FROM ${table} FULL JOIN ${table} AS other USING (user)`,
      `SELECT ${sql} AS k FROM ${table} GROUP BY k`,
      `SELECT k FROM (SELECT user, '${k}' AS k FROM ${table} ORDER BY ${sql} LIMIT 1)`,
      `SELECT k FROM (SELECT user, '${k}' AS k FROM ${table} GROUP BY user HAVING ${sql} = '${k}')`,
    ]) {
      expect(await db.query(query), query.replace(sql, '…')).toEqual([{ k }]);
    }
  });

  const having = (rows, name, field) =>
    db.query(`SELECT 1 FROM (SELECT ${rows}) AS own GROUP BY ${rows.split(' ').at(-1)}
      HAVING ${keyExpression('spark', 'json', { [name]: field })} <> ''`);

  test.each([
    ['user', 'string', 'current_user()'],
    ['session_user', 'string', 'CAST(current_user() AS string COLLATE UTF8_LCASE)'],
    ['current_user', 'string', 'CAST(current_user() AS string COLLATE UNICODE_CI)'],
    ['user', 'bytes', 'CAST(current_user() AS binary)'],
  ])('in HAVING, a column %s of the type %s can hold %s', async (name, type, value) => {
    expect(await having(`${value} AS ${name}`, name, type)).toHaveLength(1);
    await expect(having(`${value} AS other`, name, type)).rejects.toThrow(
      `the column ${name} does not exist`,
    );
  });

  test("in HAVING, a column current_date with today's date needs its table", async () => {
    const today = 'current_date() AS current_date';
    await expect(having(today, 'current_date', 'day')).rejects.toThrow('does not exist');
    expect(await having(today, 'current_date', { type: 'day', table: 'own' })).toHaveLength(1);
  });

  test("the guide's example dedupes and joins", async () => {
    const { query, folder } = db.held.session;
    const fields = { tenant: 'string', userId: { column: 'user_id', type: 'int' } };
    writeFileSync(join(folder, 'key.sql'), keyExpression('spark', 'uuid', fields));
    await query("CREATE TEMP VIEW visits AS SELECT 'org4' tenant, explode(array(7, 7, 8)) user_id");
    await query(
      `CREATE TEMP VIEW plans AS SELECT '${uuid({ tenant: 'org4', userId: 7 })}' k, 'pro' plan`,
    );
    const [example] = blocksOf('docs/guides/sql-engines.md', 'python');
    const rows = await query(
      'SELECT user_id, plan FROM joined',
      `${example}joined.createTempView("joined")`,
    );
    expect(rows).toEqual([{ user_id: 7, plan: 'pro' }]);
  });

  test('a key made in Spark finds the row that the library stored in PostgreSQL', async () => {
    const server = await startPostgres();
    const postgres = connect('postgres', server.url);
    onTestFinished(() => postgres.close().finally(server.stop));
    const { type, toDriver } = column('postgres', 'uuid');
    const keys = db.sampleKeys(db.allFields, 100);
    await postgres.query(`CREATE TABLE stored (k ${type} PRIMARY KEY, n integer)`);
    for (const [n, key] of keys.entries()) {
      await postgres.query('INSERT INTO stored VALUES ($1, $2)', [toDriver(key), n]);
    }
    const table = await db.tableOf(db.allFields, keys);
    const [made] = await db.select(table, [keyExpression('spark', 'uuid', db.allFields)]);
    expect(made).toHaveLength(keys.length);
    for (const [n, k] of made.entries()) {
      expect(await postgres.query('SELECT n FROM stored WHERE k = $1', [k])).toEqual([{ n }]);
    }
  });

  testSparkObjects(db, [
    compiledSession({ 'ansi.enabled': false, 'parser.escapedStringLiterals': true }),
  ]);
});
