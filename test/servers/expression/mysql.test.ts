import { uuid } from 'canonkey';
import { column, keyExpression } from 'canonkey/sql';
import { expect, onTestFinished, test } from 'vitest';
import { noTime, testEngine, UUID, uuidsAsText } from '../../sql/expression/engines.suite.js';
import { harness, inSessions } from '../../sql/expression/harness.js';
import { storedKeys, testStored } from '../../sql/expression/stored.suite.js';
import { connectMysql } from '../sql/drivers.js';
import { describeServers } from '../start/each-build.js';
import { useSession } from './session.js';

// The tables are filled in a lax mode, which lets them hold more.
const RESET = [
  'SET NAMES utf8mb4',
  "SET sql_mode = 'ALLOW_INVALID_DATES', time_zone = '+00:00', lc_time_names = 'en_US'",
];
const session = (...settings) => [settings.map((setting) => `SET ${setting}`), RESET];

const SESSIONS = [
  session("sql_mode = 'TRADITIONAL'", "time_zone = '+05:45'", "lc_time_names = 'ar_SA'"),
  session("sql_mode = 'ANSI,NO_BACKSLASH_ESCAPES,HIGH_NOT_PRECEDENCE,NO_UNSIGNED_SUBTRACTION'"),
  session('NAMES latin1'),
  session("collation_connection = 'utf16_general_ci'"),
];
const ONLY_MARIADB = {
  sessions: [
    session("sql_mode = 'EMPTY_STRING_IS_NULL,TIME_ROUND_FRACTIONAL'"),
    session("sql_mode = 'ORACLE'"),
  ],
  columns: [
    // Under NAMES latin1, MariaDB refuses the trim of this type with "Illegal mix of collations".
    ['string', 'uuid', `'${UUID}'`, UUID, [{ ignoreCase: 'ascii' }]],
    ['uuid', 'uuid', `'${UUID}'`, UUID],
  ],
  // MySQL does not store these.
  refused: [
    ['string', 'varchar(9) CHARACTER SET utf8mb4', "X'eda0bd'"],
    ['string', 'varchar(9) CHARACTER SET utf8mb3', "X'eda0bdedb880'"],
  ],
};

const COLUMNS = [
  ...uuidsAsText('varchar(40)').columns,
  ['uuid', 'char(40) CHARACTER SET utf16', `'${UUID}'`, UUID],
  ['decimal', 'decimal(9, 2) zerofill', '100', '100'],
  ['decimal', 'decimal(3, 3)', '-0.05', '-0.05'],
  [
    'decimal',
    'decimal(65, 30)',
    `${'9'.repeat(35)}.${'9'.repeat(30)}`,
    `${'9'.repeat(35)}.${'9'.repeat(30)}`,
  ],
  ['decimal', 'decimal(9, 2)', '0', '0'],
  ['decimal', 'bigint unsigned', '18446744073709551610', '18446744073709551610'],
  ['string', 'varchar(9) CHARACTER SET latin1', "'é€? '", 'é€? '],
  ['string', 'varchar(9) CHARACTER SET utf16', "'😀?'", '😀?'],
  ['string', 'varchar(9) CHARACTER SET sjis', "'表'", '表'],
  ['string', 'varchar(9) COLLATE utf8mb4_unicode_ci', "'A'", 'A'],
  ['string', 'char(9)', "'a'", 'a'],
  ['string', `enum('sad', 'so "so"')`, '2', 'so "so"'],
  ['int', 'int(5) unsigned zerofill', '7', 7],
  ['int', 'decimal(20, 2)', '-700', -700],
  ['int', 'double', '9007199254740991', 2 ** 53 - 1],
  ['bigint', 'bigint unsigned', '18446744073709551615', 2n ** 64n - 1n],
  ['bigint', 'bigint', '-9223372036854775808', -(2n ** 63n)],
  ['bigint', 'decimal(65, 2)', `1${'0'.repeat(60)}`, 10n ** 60n],
  ['boolean', 'bit(1)', '1', true],
  ['boolean', 'bit(1)', '0', false],
  ['date', 'datetime', "'2026-03-20 10:30:00'", new Date('2026-03-20T10:30Z')],
  ['date', 'date', "'2026-03-20'", new Date('2026-03-20')],
  ['string', 'varchar(9) COLLATE utf8mb4_turkish_ci', "' IİÉ '", ' IİÉ '],
  ['string', 'varchar(9) CHARACTER SET latin1', "' ÉA'", ' ÉA'],
  ['string', 'varchar(9) CHARACTER SET utf16', "' \u2020A\u2020 '", ' \u2020A\u2020 '],
  ['string', 'varchar(9) CHARACTER SET sjis', "' アA '", ' アA '],
  ['string', "enum(' Éa B')", '1', ' Éa B'],
  ['instant', 'datetime(6)', "'1926-03-20 23:59:59.999999'", '1926-03-20T23:59:59.999999Z'],
  ['bytes', 'binary(3)', "X'ff'", Uint8Array.of(255, 0, 0)],
];

const REFUSED = [
  ...uuidsAsText('varchar(40)').refused,
  ['uuid', 'binary(16)', `X'${UUID.replaceAll('-', '')}'`],
  ['uuid', 'decimal(32, 0)', '1'.repeat(32)],
  ['decimal', 'double', '0.5'],
  ['decimal', 'float(9, 2)', '19.9'],
  ['decimal', 'varchar(9)', "'0.5'"],
  ['decimal', 'date', "'2026-03-20'"],
  ['decimal', 'date', "'0000-00-00'"],
  ['decimal', 'time', "'00:00:00'"],
  ['string', 'varbinary(9)', "X'ff'"],
  ['string', 'varchar(9) CHARACTER SET ucs2', "X'd83d'"],
  ['string', 'varchar(9) CHARACTER SET cp1250', "X'81'"],
  ['string', 'timestamp NULL', "'2026-03-20'"],
  ['string', 'double', '0.1'],
  ['int', 'bigint', '9007199254740992'],
  ['int', 'bigint unsigned', '18446744073709551615'],
  ['int', 'decimal(30, 20)', '1.00000000000000000001'],
  ['int', 'float', '1.0000001'],
  ['int', 'varchar(9)', "'7 dwarfs'"],
  ['int', "enum('7')", "'7'"],
  ['int', 'date', "'2026-03-20'"],
  ['bigint', 'decimal(9, 2)', '0.5'],
  ['bigint', 'double', '1152921504606846976'],
  ['boolean', 'tinyint', '2'],
  ['boolean', 'double', '0.9'],
  ['boolean', 'varchar(9)', "'true'"],
  ['boolean', "enum('false', 'true')", "'false'"],
  ['date', 'datetime(6)', "'2026-03-20 10:30:00.000001'"],
  ...noTime('datetime', "'0000-00-00'"),
  ...noTime('datetime', "'2026-00-10'"),
  ...noTime('datetime', "'2026-02-31'"),
  ...noTime('timestamp NULL', "'0000-00-00'"),
  ...noTime('time', "'10:30'"),
  ...noTime('bigint', '20260320'),
  ...noTime('varchar(30)', "'2026-03-20 10:30:00+01:00'"),
  ['day', 'date', "'0000-01-01'"],
  ['day', 'date', "'2026-02-31'"],
  ['day', 'datetime', "'2026-03-20 10:30'"],
  ['bytes', 'text', "'a'"],
  ['bytes', 'integer', '7'],
];

const SETTINGS = { 'max-allowed-packet': '64M' };

describeServers(
  ['mysql', 'mariadb'],
  (server) => {
    const { dialect } = server;
    async function open() {
      const connection = connectMysql(server.url, 'query', { connectionLimit: 1 });
      for (const sql of RESET) await connection.query(sql);
      return connection;
    }
    const db = useSession(dialect, open);
    const own = dialect === 'mariadb' ? ONLY_MARIADB : { sessions: [], columns: [], refused: [] };
    const sessions = [...SESSIONS, ...own.sessions];
    const generated = (fields) =>
      `, k ${column(dialect, 'uuid').type} GENERATED ALWAYS AS (${keyExpression(dialect, 'uuid', fields)}) STORED UNIQUE`;

    testEngine(db, {
      sessions,
      columns: [...COLUMNS, ...own.columns],
      refused: [...REFUSED, ...own.refused],
      repeat: (text, count) => `repeat(${text}, ${count})`,
    });
    // In ORACLE mode, the types of the tests' own tables mean something else.
    testStored(db, { sessions: sessions.slice(0, SESSIONS.length + 1), placeholder: '?' });

    test('a TIMESTAMP gives its instant or fails, and never the time in the session', async () => {
      const key = { at: new Date('2026-03-20T10:30:00.120Z') };
      const table = await db.createTable(
        { at: 'timestamp(3) NULL' },
        [["'2026-03-20 10:30:00.12'"]],
        generated({ at: 'date' }),
      );
      await db.expectKeys(table, { at: 'date' }, [key]);
      await inSessions(db, [session("time_zone = '+05:45'")], async () => {
        const write = db.query(`UPDATE ${table} SET at = at + INTERVAL 1 SECOND`);
        if (dialect === 'mysql') return expect(write).rejects.toThrow('needs a session in UTC');
        await write;
        key.at.setUTCSeconds(1);
        await db.query(`CREATE VIEW seen AS SELECT * FROM ${table}`);
        for (const rows of [
          table,
          'seen',
          `(SELECT n, at FROM ${table} UNION SELECT n, at FROM seen) AS u`,
        ]) {
          await db.expectKeys(rows, { at: 'date' }, [key]);
        }
      });
      expect(await db.select(table, ['k'])).toEqual([[uuid(key)]]);
    });

    test('a TIMESTAMP(6) gives its instant or fails, and a DATETIME(6) never fails', async () => {
      const [fields, cut] = [{}, { digits: 3 }].map((more) => ({
        at: { type: 'instant', ...more },
      }));
      const create = (type) =>
        db.createTable({ at: type }, [["'2026-03-20 10:30:00.999909'"]], generated(cut));
      const [stamped, plain] = [await create('timestamp(6) NULL'), await create('datetime(6)')];
      async function expectInstants(table) {
        await db.expectKeys(table, fields, [{ at: '2026-03-20T10:30:00.999909Z' }]);
        await db.query(`UPDATE ${table} SET at = at + INTERVAL 1 SECOND`);
        expect(await db.select(table, ['k'])).toEqual([[uuid({ at: '2026-03-20T10:30:01.999Z' })]]);
        await db.query(`UPDATE ${table} SET at = at - INTERVAL 1 SECOND`);
      }
      await expectInstants(stamped);
      const zones = ['+05:45', '-03:00'].map((zone) => session(`time_zone = '${zone}'`));
      await inSessions(db, zones, async () => {
        await expectInstants(plain);
        if (dialect === 'mariadb') await expectInstants(stamped);
        else await expect(expectInstants(stamped)).rejects.toThrow('needs a session in UTC');
      });
    });

    test('with trim, a CHAR column is stored, also where the session pads it', async () => {
      const fields = {
        a: { type: 'string', trim: true, ignoreCase: 'ascii', optional: 'if-null' },
      };
      const table = await db.createTable({ a: 'char(9)' }, [], generated(fields));
      await inSessions(db, [session("sql_mode = 'PAD_CHAR_TO_FULL_LENGTH'")], () =>
        db.insert(table, ['a'], [["' ÉX'"], ["''"], ['NULL']]),
      );
      const keys = [{ a: 'Éx' }, { a: '' }, {}];
      expect(await db.select(table, ['rtrim(k)'])).toEqual([keys.map((key) => uuid(key))]);
    });

    /** A zone that is UTC in summer, and an hour behind from 2026-10-25 01:00Z, as the Azores are. */
    async function addIslandZone() {
      const transitions = [
        [Date.parse('2026-03-29T01:00Z') / 1000, 1],
        [Date.parse('2026-10-25T01:00Z') / 1000, 0],
      ];
      for (const sql of [
        "time_zone VALUES (1, 'N')",
        "time_zone_name VALUES ('Islands', 1)",
        "time_zone_transition_type VALUES (1, 0, -3600, 0, '-01'), (1, 1, 0, 1, '+00')",
        `time_zone_transition VALUES ${transitions.map((transition) => `(1, ${transition})`)}`,
      ]) {
        await db.query(`INSERT INTO mysql.${sql}`);
      }
    }

    test('two instants that the clock of a session shows alike never share a key', async () => {
      await addIslandZone();
      const times = ['24T23:59:59', '25T00:00:00', '25T00:30:00', '25T01:30:00', '25T01:59:59'];
      const keys = times.map((time) => ({ at: new Date(`2026-10-${time}Z`) }));
      const cells = db.cellsOf({ at: 'date' }, keys);
      const table = await db.createTable({ at: 'timestamp NULL' }, cells);
      const sql = keyExpression(dialect, 'uuid', { at: 'date' });
      await inSessions(db, [session("time_zone = 'Islands'")], async () => {
        for (const [n, key] of keys.entries()) {
          const result = db.select(table, [sql], `n = ${n}`);
          if (dialect === 'mysql' && n > 0) await expect(result).rejects.toThrow('session in UTC');
          else expect(await result).toEqual([[uuid(key)]]);
        }
      });
    });

    test('a TIMESTAMP has a key in its first and last second', async () => {
      const keys = [1, 2 ** 31 - 1].map((second) => ({ at: new Date(second * 1000) }));
      const table = await db.createTable(
        { at: 'timestamp NULL' },
        db.cellsOf({ at: 'date' }, keys),
      );
      await db.expectKeys(table, { at: 'date' }, keys, ['json']);
    });

    test('a TIMESTAMP that a view computes has its key through unix_timestamp', async () => {
      const keys = [{ at: new Date('2026-03-20T10:30:00.120Z') }];
      const cells = db.cellsOf({ at: 'date' }, keys);
      const table = await db.createTable({ at: 'timestamp(3) NULL' }, cells);
      await db.query(`CREATE VIEW computed AS SELECT n, coalesce(at, at) AS at FROM ${table}`);
      const sql = "TIMESTAMP '1970-01-01 00:00:00' + INTERVAL unix_timestamp(at) SECOND";
      await inSessions(db, [session("time_zone = '+05:45'")], async () => {
        await db.expectKeys('computed', { at: { type: 'date', sql } }, keys, ['json']);
        if (dialect === 'mariadb') return;
        await expect(db.expectKeys('computed', { at: 'date' }, keys)).rejects.toThrow('in UTC');
      });
    });

    test('a virtual column follows a cascading foreign key, which a stored one cannot', async () => {
      const parent = await db.createTable({}, [[]], ', PRIMARY KEY (n)');
      const stored = generated({ a: 'int' });
      const reference = `, FOREIGN KEY (a) REFERENCES ${parent} (n) ON UPDATE CASCADE ON DELETE CASCADE`;
      const create = (k) => db.createTable({ a: 'integer' }, [['0']], k + reference);
      await expect(create(stored)).rejects.toThrow(/foreign key|GENERATED ALWAYS/);
      const table = await create(stored.replace('STORED UNIQUE', 'VIRTUAL UNIQUE'));
      const find = (a) => db.select(table, ['a'], `k = '${uuid({ a })}'`);
      await db.query(`UPDATE ${parent} SET n = 7`);
      expect([await find(0), await find(7)]).toEqual([[[]], [[7]]]);
      await db.query(`DELETE FROM ${parent}`);
      expect(await find(7)).toEqual([[]]);
    });

    test('IGNORE does not turn a failure into a key', async () => {
      const table = await db.createTable({ a: 'bigint' }, [], generated({ a: 'int' }));
      await db.query(`INSERT IGNORE INTO ${table} (n, a) VALUES (0, ${2 ** 53})`).catch(() => {});
      expect(await db.select(table, ['k'], 'k IS NOT NULL')).toEqual([[]]);
    });

    test('a zero date is not taken for NULL in a WHERE clause', async () => {
      const table = await db.createTable({ a: 'date NOT NULL' }, [["'0000-00-00'"]]);
      const where = `${keyExpression(dialect, 'uuid', { a: 'day' })} = '${uuid({ a: null })}'`;
      await expect(db.select(table, ['n'], where)).rejects.toThrow('canonkey: a must');
    });

    test('a CHAR column is stored through RTRIM, also where the session pads it', async () => {
      const plain = db.createTable({ a: 'char(9)' }, [], generated({ a: 'string' }));
      await (dialect === 'mariadb'
        ? expect(plain).rejects.toThrow('Function or expression')
        : plain);
      const fields = { a: { type: 'string', sql: 'RTRIM(a)' } };
      const table = await db.createTable({ a: 'char(9)' }, [], generated(fields));
      await inSessions(db, [session("sql_mode = 'PAD_CHAR_TO_FULL_LENGTH'")], () =>
        db.insert(table, ['a'], [["'x'"]]),
      );
      expect(await db.select(table, ['rtrim(k)'])).toEqual([[uuid({ a: 'x' })]]);
    });

    test('a key past max_allowed_packet fails', async () => {
      const long = ["repeat('\\\\', 700000)", "repeat('a', 700000)", "repeat('a', 900000)"];
      const table = await db.createTable({ a: 'longtext', b: 'longtext', c: 'longblob' }, [long]);
      await db.query('SET GLOBAL max_allowed_packet = 1048576');
      const small = await open().finally(() =>
        db.query('SET GLOBAL max_allowed_packet = 67108864'),
      );
      onTestFinished(small.close);
      const other = harness(dialect, small.query);
      const cases = [
        ['uuid', { a: 'string', b: 'string' }],
        ['uuid', { c: 'bytes' }],
        ['token', { b: 'string', again: { type: 'string', sql: 'left(b, 200000)' } }],
      ];
      await inSessions(other, sessions, async () => {
        for (const [form, fields] of cases) {
          const sql = `length(${keyExpression(dialect, form, fields)})`;
          await expect(other.select(table, [sql])).rejects.toThrow('max_allowed_packet');
        }
      });
    });

    test('a table that is restored from its printed definition gives the same keys', async () => {
      const { sources, rows, fields, keys } = storedKeys(db, 20);
      const table = await db.tableOf(sources, [], generated(fields));
      await inSessions(db, sessions.slice(0, SESSIONS.length), async () => {
        // This is what a dump holds.
        const [{ 'Create Table': definition }] = await db.query(`SHOW CREATE TABLE ${table}`);
        await db.query(`DROP TABLE ${table}`);
        await db.query(definition);
        await db.insert(table, Object.keys(sources), db.cellsOf(sources, rows));
        expect(await db.select(table, ['k'])).toEqual([keys.map((key) => uuid(key))]);
      });
    });
  },
  { mysql: SETTINGS, mariadb: SETTINGS },
);
