import { keyExpression } from 'canonkey/sql';
import { expect, test } from 'vitest';
import { noTime, testEngine, UUID, uuidsAsText } from '../../sql/expression/engines.suite.js';
import { LIBRARY } from '../../sql/expression/harness.js';
import { storedKeys } from '../../sql/expression/stored.suite.js';
import { connectClickhouse } from './connect.js';
import { testClickhouseObjects } from './objects/maps.suite.js';
import { useSession } from './session.js';

const session = (settings) => [
  Object.entries(settings).map(([name, value]) => `SET ${name} = '${value}'`),
  Object.keys(settings).map((name) => `SET ${name} = DEFAULT`),
];

const db = useSession('clickhouse', connectClickhouse);

testEngine(db, {
  sessions: [
    session({
      session_timezone: 'America/New_York',
      short_circuit_function_evaluation: 'disable',
      output_format_decimal_trailing_zeros: 1,
      decimal_check_overflow: 0,
    }),
    session({
      date_time_output_format: 'unix_timestamp',
      output_format_json_escape_forward_slashes: 0,
      short_circuit_function_evaluation: 'force_enable',
      cast_keep_nullable: 1,
      bool_true_representation: 'yes',
    }),
  ],
  repeat: (text, count) => `arrayStringConcat(arrayMap(x -> ${text}, range(${count})))`,
  columns: [
    ...uuidsAsText('String').columns,
    ['uuid', 'FixedString(36)', `'${UUID}'`, UUID],
    ['decimal', 'Decimal(3, 3)', "'-0.05'", '-0.05'],
    ['decimal', 'Decimal(76, 40)', '0', '0'],
    ['decimal', 'Decimal(9, 2)', '100', '100'],
    ['decimal', 'Int64', '-700', '-700'],
    ['string', 'LowCardinality(Nullable(String))', "'a/'", 'a/'],
    ['string', 'LowCardinality(Nullable(String))', 'NULL', null],
    ['string', 'FixedString(3)', "'a'", 'a'],
    ['string', 'UUID', `'${UUID}'`, UUID],
    ['string', `Enum('sad', 'so "so"')`, `'so "so"'`, 'so "so"'],
    ['string', "Nullable(Enum('sad'))", 'NULL', null],
    ['int', 'UInt8', '7', 7],
    ['int', 'SimpleAggregateFunction(max, Nullable(Int64))', '7', 7],
    ['int', 'Decimal(20, 2)', '-700', -700],
    ['int', 'Decimal(20, 4)', "'9007199254740991'", 2 ** 53 - 1],
    ['int', 'Float64', '9007199254740991', 2 ** 53 - 1],
    ['bigint', 'UInt256', `'${2n ** 256n - 1n}'`, 2n ** 256n - 1n],
    ['bigint', 'Decimal(38, 2)', '700', 700n],
    ['boolean', 'UInt8', '1', true],
    ['date', "DateTime('UTC')", "'2026-03-20 10:30:00'", new Date('2026-03-20T10:30Z')],
    [
      'date',
      "DateTime64(9, 'Asia/Tokyo')",
      "'2026-03-20 19:30:00.1'",
      new Date('2026-03-20T10:30:00.1Z'),
    ],
    ['date', "DateTime64(1, 'UTC')", "'1926-03-20 10:30:00.1'", new Date('1926-03-20T10:30:00.1Z')],
    ['date', 'Date', "'2026-03-20'", new Date('2026-03-20')],
    ['date', 'Date32', "'1926-03-20'", new Date('1926-03-20')],
    ['string', 'FixedString(9)', "' Éa B '", ' Éa B '],
    ['string', "Enum(' Éa B ')", "' Éa B '", ' Éa B '],
    [
      'instant',
      "DateTime64(9, 'Asia/Tokyo')",
      "fromUnixTimestamp64Nano(toInt64('-1'))",
      '1969-12-31T23:59:59.999999999Z',
    ],
    [
      'instant',
      'DateTime64(9)',
      "fromUnixTimestamp64Nano(toInt64('-2208988799999999899'))",
      '1900-01-01T00:00:00.000000101Z',
    ],
    [
      'instant',
      'DateTime64(8)',
      "fromUnixTimestamp64Nano(toInt64('1774002600012345670'))",
      '2026-03-20T10:30:00.01234567Z',
    ],
    [
      'instant',
      "DateTime64(7, 'UTC')",
      "'2299-12-31 23:59:59.9999999'",
      '2299-12-31T23:59:59.9999999Z',
    ],
    ['day', 'Date', "'2026-03-20'", '2026-03-20'],
    ['bytes', 'FixedString(3)', "'a'", Uint8Array.of(97, 0, 0)],
  ],
  refused: [
    ['instant', 'DateTime64(9)', "fromUnixTimestamp64Nano(toInt64('-2208988800000000001'))"],
    ...uuidsAsText('String').refused,
    ['uuid', 'UInt128', `'${'1'.repeat(32)}'`],
    ['decimal', 'Float64', '0.5'],
    ['decimal', 'String', "'0.5'"],
    ['string', 'String', "unhex('eda0bd')"],
    ['string', 'String', "unhex('e4b8')"],
    ['string', 'DateTime', '0'],
    ['string', 'Array(String)', "['a']"],
    ['int', 'Int64', '9007199254740992'],
    ['int', 'UInt64', '18446744073709551615'],
    ['int', 'Decimal(30, 20)', "'1.00000000000000000001'"],
    ['int', 'Float64', '1.5'],
    ['int', 'Float64', 'nan'],
    ['int', 'Float64', 'inf'],
    ['int', 'String', "'7'"],
    ['bigint', 'Decimal(9, 2)', '0.5'],
    ['bigint', 'Float64', '1e30'],
    ['boolean', 'UInt8', '2'],
    ['boolean', 'Int32', '256'],
    ['date', "DateTime64(6, 'UTC')", "'2026-03-20 10:30:00.000001'"],
    ['date', "DateTime64(9, 'UTC')", "'1926-03-20 10:30:00.000000001'"],
    ...noTime('DateTime64(3)', 'fromUnixTimestamp64Milli(toInt64(300000000000000))'),
    ...noTime('UInt32', '1774002600'),
    ...noTime('String', "'2026-03-20'"),
    ...noTime('Date32', "toDate32('2299-12-31') + 1"),
    ...noTime('Date32', "toDate32('1900-01-01') - 1"),
    ['day', 'DateTime', '0'],
    ['day', 'Date32', "toDate32('2299-12-31') + 1"],
    ['bytes', 'UInt8', '7'],
    ['number', 'Float64', 'nan'],
    ['number', 'Float64', '-inf'],
    ['number', 'Float32', '0.1'],
    ['number', 'Decimal(9, 2)', '0.1'],
  ],
});

test('it writes doubles as format 1 says, at every exponent', async () => {
  const bits = new BigUint64Array(1);
  const double = new Float64Array(bits.buffer);
  const withNeighbours = (value) =>
    [-1n, 0n, 1n].map((step) => {
      double[0] = value;
      bits[0] += step;
      return double[0];
    });
  const twos = Array.from({ length: 2098 }, (_, n) => 2 ** (n - 1074));
  const tens = Array.from({ length: 632 }, (_, n) =>
    [1, 5, 1.23].map((digits) => Number(`${digits}e${n - 323}`)),
  );
  const edges = [...twos, ...tens.flat()].flatMap(withNeighbours).filter(Number.isFinite);
  const fields = { a: 'number' };
  const keys = [
    ...[...edges, -0, Number.MAX_VALUE].map((a) => ({ a })),
    ...db.sampleKeys(fields, 20_000),
  ];
  await db.expectKeys(await db.tableOf(fields, keys), fields, keys, ['json']);
});

test.each([
  ['json', 'String'],
  ['token', 'String'],
  ['sha256', 'String'],
  ['uuid', 'UUID'],
  ['digest', 'Int64'],
])('%s is a %s, and can be a materialized column that sorts its table', async (form, type) => {
  const { sources, rows, fields, keys } = storedKeys(db, 20);
  const table = await db.tableOf(sources, rows);
  await db.query(
    `CREATE TABLE keyed_${form} ENGINE = MergeTree ORDER BY n AS SELECT * FROM ${table} LIMIT 0`,
  );
  await db.query(
    `ALTER TABLE keyed_${form} ADD COLUMN k ${type} MATERIALIZED ${keyExpression('clickhouse', form, fields)}`,
  );
  // The definition is printed and parsed again.
  await db.query(`DETACH TABLE keyed_${form}`);
  await db.query(`ATTACH TABLE keyed_${form}`);
  await db.query(
    `CREATE TABLE sorted_${form} AS keyed_${form} ENGINE = ReplacingMergeTree ORDER BY k`,
  );
  await db.query(`INSERT INTO sorted_${form} SELECT * FROM ${table}`);
  const typeName = `toTypeName(${keyExpression('clickhouse', form, fields)})`;
  expect(await db.select(`sorted_${form}`, ['k', typeName])).toEqual([
    keys.map((key) => LIBRARY[form](key)),
    keys.map(() => type),
  ]);
});

testClickhouseObjects(db);
