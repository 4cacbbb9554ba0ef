import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { keyExpression } from 'canonkey/sql';
import { expect, onTestFinished, test } from 'vitest';
import { noTime, testEngine, UUID, uuidsAsText } from '../../sql/expression/engines.suite.js';
import { fieldsOf, LIBRARY } from '../../sql/expression/harness.js';
import { storedKeys } from '../../sql/expression/stored.suite.js';
import { connectDuckdb } from './connect.js';
import { testDuckdbObjects } from './objects/maps.suite.js';
import { useSession } from './session.js';

const session = (settings) => [
  Object.entries(settings).map(([name, value]) => `SET ${name} = '${value}'`),
  Object.keys(settings).map((name) => `RESET ${name}`),
];

/** One process can load only one DuckDB, so each version has a test file that calls this. */
export function testDuckdb(packageName, version) {
  const db = useSession('duckdb', () => connectDuckdb({}, packageName));

  test('it is the version that this file is for', async () => {
    expect(await db.query('SELECT version() AS version')).toEqual([
      { version: expect.stringMatching(version) },
    ]);
  });

  testDuckdbObjects(db);

  testEngine(db, {
    sessions: [
      session({ TimeZone: 'America/New_York', Calendar: 'japanese', integer_division: true }),
      session({ default_collation: 'nocase.noaccent', old_implicit_casting: true }),
    ],
    repeat: (text, count) => `repeat(${text}, ${count})`,
    columns: [
      ...uuidsAsText('varchar').columns,
      ['decimal', 'decimal(3, 3)', '-0.05', '-0.05'],
      ['decimal', 'decimal(3, 3)', '0', '0'],
      ['decimal', 'decimal(9, 2)', '100', '100'],
      ['decimal', 'hugeint', '-700', '-700'],
      ['string', 'varchar COLLATE nocase', "'A\\U001F\x1f'", 'A\\U001F\x1f'],
      ['string', 'uuid', `'${UUID}'`, UUID],
      ['string', `enum('sad', 'so "so"\n')`, `'so "so"\n'`, 'so "so"\n'],
      ['int', 'utinyint', '7', 7],
      ['int', 'decimal(20, 2)', '-700', -700],
      ['int', 'double', '9007199254740991', 2 ** 53 - 1],
      ['int', 'float', "'-0.0'", 0],
      ['bigint', 'bigint', '9007199254740993', 2n ** 53n + 1n],
      ['bigint', 'uhugeint', `'${2n ** 128n - 1n}'`, 2n ** 128n - 1n],
      ['bigint', 'decimal(38, 2)', `'${10n ** 30n + 1n}'`, 10n ** 30n + 1n],
      ['date', 'timestamp', "'2026-03-08 02:30:00.12'", new Date('2026-03-08T02:30:00.120Z')],
      ['date', 'timestamp_ns', "'1926-03-20 10:30:00.12'", new Date('1926-03-20T10:30:00.120Z')],
      ['date', 'timestamp_ms', "'0026-03-20 10:30:00.12'", new Date('0026-03-20T10:30:00.120Z')],
      ['date', 'timestamp_s', "'2026-03-20 10:30:00'", new Date('2026-03-20T10:30Z')],
      ['string', "enum(' Éa B ')", "' Éa B '", ' Éa B '],
      [
        'instant',
        'timestamp_ns',
        "'1969-12-31 23:59:59.999999999'",
        '1969-12-31T23:59:59.999999999Z',
      ],
      [
        'instant',
        'timestamp_ns',
        "'1926-03-20 10:30:00.000000101'",
        '1926-03-20T10:30:00.000000101Z',
      ],
      [
        'instant',
        'timestamp_ns',
        "'2026-03-20 10:30:00.12345678'",
        '2026-03-20T10:30:00.12345678Z',
      ],
      ['date', 'date', "'2026-03-20'", new Date('2026-03-20')],
    ],
    refused: [
      ...noTime('timestamp_ns', "'infinity'"),
      ...noTime('timestamp', "'0001-12-31 (BC) 23:59:59.999999'"),
      ...uuidsAsText('varchar').refused,
      ['uuid', 'blob', `'${UUID}'`],
      ['decimal', 'double', '0.5'],
      ['decimal', 'varchar', "'0.5'"],
      ['decimal', 'decimal(9, 2)[]', '[0.5]'],
      ['string', 'blob', "'a'"],
      ['string', 'timestamptz', "'2026-03-20'"],
      ['string', 'double', '0.1'],
      ['string', "enum('a')[]", "['a']"],
      ['int', 'bigint', '9007199254740992'],
      ['int', 'hugeint', `'${2n ** 64n}'`],
      ['int', 'decimal(30, 20)', "'1.00000000000000000001'"],
      ['int', 'double', '1.5'],
      ['int', 'double', "'nan'"],
      ['int', 'double', "'infinity'"],
      ['int', 'varchar', "'1.5'"],
      ['bigint', 'decimal(9, 2)', '0.5'],
      ['bigint', 'double', '1e30'],
      ['boolean', 'integer', '2'],
      ['date', 'timestamptz', "'2026-03-20 10:30:00.000001Z'"],
      ['date', 'timestamp_ns', "'2026-03-20 10:30:00.000000001'"],
      ...noTime('timestamptz', "'infinity'"),
      ...noTime('timestamp', "'10000-01-01'"),
      ...noTime('time', "'10:30'"),
      ...noTime('varchar', "'2026-03-20'"),
      ['day', 'date', "'-infinity'"],
      ['day', 'date', "'0001-12-31 (BC)'"],
      ['day', 'timestamp', "'2026-03-20 10:30'"],
      ['bytes', 'varchar', "'a'"],
    ],
  });

  test('the result compares exactly, whatever the collation of a column', async () => {
    const table = await db.createTable({ a: 'varchar COLLATE nocase' }, [
      ["'aaa'"],
      ["'AAA'"],
      ["'aaG'"],
    ]);
    for (const form of db.forms) {
      const sql = keyExpression('duckdb', form, { a: 'string' });
      expect(await db.query(`SELECT 1 FROM ${table} GROUP BY ${sql}`)).toHaveLength(3);
    }
  });

  test.each(db.forms)('a generated column can have the form %s', async (form) => {
    const { sources, rows, fields, keys } = storedKeys(db, 20);
    const k = `, k GENERATED ALWAYS AS (${keyExpression('duckdb', form, fields)})`;
    const table = await db.tableOf(sources, rows, k);
    expect(await db.select(table, ['k'])).toEqual([keys.map((key) => LIBRARY[form](key))]);
  });

  test.each([
    ['parquet', ['string', 'int', 'boolean', 'date', 'day', 'bytes'], ''],
    ['csv', ['string', 'int', 'boolean', 'date', 'day'], ', allow_quoted_nulls = false'],
  ])('it keys the rows of a %s file', async (format, types, options) => {
    const folder = mkdtempSync(join(tmpdir(), 'canonkey-duckdb-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const file = join(folder, `rows.${format}`);
    const fields = fieldsOf(types);
    const keys = db.sampleKeys(fields, 300);
    await db.query(`COPY ${await db.tableOf(fields, keys)} TO '${file}'`);
    await db.expectKeys(`read_${format}('${file}'${options})`, fields, keys);
  });
}
