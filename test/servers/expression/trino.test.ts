import { digestInt64, uuid } from 'canonkey';
import { keyExpression } from 'canonkey/sql';
import { Trino } from 'trino-client';
import { expect, test } from 'vitest';
import { noTime, testEngine, UUID, uuidsAsText } from '../../sql/expression/engines.suite.js';
import { inSessions } from '../../sql/expression/harness.js';
import { blocksOf } from '../../support/examples.js';
import { describeBuilds } from '../start/each-build.js';
import { sharedTrino } from '../start/share-trino.js';
import { connectTrino } from '../start/trino.js';
import { testTrinoObjects } from './objects/maps.suite.js';
import { useSession } from './session.js';

const ZONES = ['America/New_York', 'Asia/Kathmandu'];
const sessions = ZONES.map((zone) => [[`SET TIME ZONE '${zone}'`], ['SET TIME ZONE LOCAL']]);

const time = (text) => `TIMESTAMP '${text}'`;

describeBuilds(['trino'], () => {
  const db = useSession('trino', async () => connectTrino(await sharedTrino()), 300_000);

  test('each session is in its zone', async () => {
    const zones = [];
    await inSessions(db, sessions, async () => {
      zones.push((await db.query('SELECT current_timezone() AS zone'))[0].zone);
    });
    expect(zones).toEqual(ZONES);
  });

  testEngine(db, {
    sessions,
    columns: [
      ...uuidsAsText('varchar').columns,
      ['uuid', 'char(40)', `'${UUID}'`, UUID],
      ['decimal', 'decimal(3, 3)', '-0.05', '-0.05'],
      ['decimal', 'decimal(38, 38)', '0.00000000010', '0.0000000001'],
      ['decimal', 'decimal(38, 18)', '0', '0'],
      ['decimal', 'decimal(9, 2)', '100', '100'],
      ['decimal', 'bigint', '-700', '-700'],
      ['string', 'varchar(9)', "'A\\U001F\x1f '", 'A\\U001F\x1f '],
      ['string', 'char(5)', "' a\t'", ' a\t'],
      ['string', 'uuid', `UUID '${UUID.toUpperCase()}'`, UUID],
      ['int', 'tinyint', '7', 7],
      ['int', 'decimal(20, 2)', '-700', -700],
      ['int', 'double', '9007199254740991e0', 2 ** 53 - 1],
      ['int', 'real', "REAL '-0'", 0],
      ['bigint', 'bigint', '9007199254740993', 2n ** 53n + 1n],
      ['bigint', 'decimal(38, 18)', '-700', -700n],
      ['bigint', 'decimal(38, 38)', '0.0', 0n],
      ['date', 'timestamp', time('2026-03-08 02:30:00.12'), new Date('2026-03-08T02:30:00.120Z')],
      ['date', 'timestamp(12)', time('1926-03-20 10:30:00.1'), new Date('1926-03-20T10:30:00.1Z')],
      [
        'date',
        'timestamp(0) with time zone',
        time('2026-11-01 01:30 -05:00'),
        new Date('2026-11-01T06:30Z'),
      ],
      ['string', 'char(9)', "' Éa B'", ' Éa B'],
      [
        'instant',
        'timestamp(9)',
        time('1969-12-31 23:59:59.999999999'),
        '1969-12-31T23:59:59.999999999Z',
      ],
      [
        'instant',
        'timestamp(12) with time zone',
        time('2026-03-20 10:30:00.000000101 +05:45'),
        '2026-03-20T04:45:00.000000101Z',
      ],
      ['date', 'date', "DATE '2026-03-20'", new Date('2026-03-20')],
    ],
    refused: [
      ['instant', 'timestamp(12)', time('2026-03-20 10:30:00.0000000001')],
      ...uuidsAsText('varchar').refused,
      ['uuid', 'varbinary', `to_utf8('${UUID}')`],
      ['uuid', 'decimal(32, 0)', `DECIMAL '${'1'.repeat(32)}'`],
      ['decimal', 'double', '0.5'],
      ['decimal', 'varchar', "'0.5'"],
      ['string', 'varbinary', "X'61'"],
      ['string', 'json', `JSON '"a"'`],
      ['string', 'timestamp', time('2026-03-20')],
      ['int', 'bigint', '9007199254740992'],
      ['int', 'real', "REAL '9007199254740992'"],
      ['int', 'decimal(38, 0)', `DECIMAL '${2n ** 64n}'`],
      ['int', 'decimal(38, 20)', '1.00000000000000000001'],
      ['int', 'double', '1.5'],
      ['int', 'double', 'nan()'],
      ['int', 'double', 'infinity()'],
      ['int', 'varchar', "'7'"],
      ['bigint', 'decimal(9, 2)', '0.5'],
      ['bigint', 'double', '1e30'],
      ['boolean', 'integer', '1'],
      ['date', 'timestamp(6) with time zone', time('2026-03-20 10:30:00.000001 UTC')],
      ['date', 'timestamp(12)', time('1926-03-20 10:30:00.999999999999')],
      ...noTime('timestamp', time('10000-01-01')),
      ...noTime('timestamp with time zone', time('0001-01-01 00:30 +01:00')),
      ...noTime('time', "TIME '10:30'"),
      ...noTime('varchar', "'2026-03-20'"),
      ['day', 'date', "DATE '0000-12-31'"],
      ['day', 'timestamp', time('2026-03-20 10:30')],
      ['bytes', 'varchar', "'a'"],
    ],
  });

  testTrinoObjects(db, []);

  test('digits cut a time that is finer than nanoseconds', async () => {
    const table = await db.createTable({ a: 'timestamp(12)' }, [
      [time('1969-12-31 23:59:59.999999999999')],
    ]);
    const fields = { a: { type: 'instant', digits: 9 } };
    await db.expectKeys(table, fields, [{ a: '1969-12-31T23:59:59.999999999Z' }], ['json']);
  });

  test('a key can have 1 MiB, and no more', async () => {
    const most = 2 ** 20 - '{"a":""}'.length;
    const table = await db.createTable({}, [[], []]);
    const rows = `(SELECT n, rpad('', ${most} + n, 'x') AS a FROM ${table})`;
    const select = (n) =>
      db.select(rows, [keyExpression('trino', 'uuid', { a: 'string' })], `n = ${n}`);
    expect(await select(0)).toEqual([[uuid({ a: 'x'.repeat(most) })]]);
    await expect(select(1)).rejects.toThrow('Concatenated string is too large');
  });

  test('a key can have 80 fields of mixed types', async () => {
    const types = Object.keys(db.types);
    const fields = Object.fromEntries(
      Array.from({ length: 80 }, (_, n) => [`f${n}`, types[n % types.length]]),
    );
    const keys = db.sampleKeys(fields, 2);
    await db.expectKeys(await db.tableOf(fields, keys), fields, keys, ['uuid']);
  });

  test('a key can group, order and join, and its forms have their types', async () => {
    const keys = [{ a: 'x' }, { a: 'x' }, { a: 'X' }];
    const table = await db.tableOf({ a: 'string' }, keys);
    const [k, digest] = ['uuid', 'digest'].map((form) =>
      keyExpression('trino', form, { a: 'string' }),
    );
    const wanted = `(VALUES (UUID '${uuid(keys[0])}', ${digestInt64(keys[0])})) AS wanted (k, digest)`;
    expect(
      await db.query(`SELECT DISTINCT ${k} AS k, count(*) AS n FROM ${table}
        JOIN ${wanted} ON k = ${k} AND digest = ${digest} GROUP BY ${k} ORDER BY ${k}`),
    ).toEqual([{ k: uuid(keys[0]), n: 2 }]);
  });

  test("the guide's example dedupes and joins, and trino-client reads its digest exactly", async () => {
    const fields = { tenant: 'string', userId: { column: 'user_id', type: 'int' } };
    const digest = digestInt64({ tenant: 'org4', userId: 7 });
    await db.query(
      `CREATE TABLE visits (tenant, user_id) AS VALUES ('org4', 7), ('org4', 7), ('org4', 8)`,
    );
    await db.query(`CREATE TABLE plans (k, plan) AS VALUES (${digest}, 'pro')`);
    const { schema } = db.held.session;
    const client = Trino.create({
      server: await sharedTrino(),
      catalog: 'memory',
      schema,
      extraHeaders: { 'X-Trino-User': 'test' },
    });
    const rowsOf = async (sql) =>
      (await client.query(sql)).fold([], ({ data = [] }, rows) => [...rows, ...data]);
    const example = blocksOf('docs/guides/sql-engines.md', 'sql').find((sql) => sql.includes('…'));
    const sql = example.replace('…', () => keyExpression('trino', 'digest', fields));
    expect(await rowsOf(sql)).toEqual([[String(digest), 'pro']]);
    const [[rounded]] = await rowsOf('SELECT k FROM plans');
    expect([rounded, BigInt(rounded) === digest]).toEqual([Number(digest), false]);
  });
});
