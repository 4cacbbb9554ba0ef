// How the tests make a table in each engine. None of it uses the code under test.
const hex = (value) => Buffer.from(value).toString('hex');

const withoutZone = (instant) => instant.slice(0, -1).replace('T', ' ');
const dateText = (date) => withoutZone(date.toISOString());

const nanosecondsOf = (instant) =>
  BigInt(Date.parse(`${instant.slice(0, 19)}Z`)) * 1_000_000n +
  BigInt(instant.slice(20, -1).padEnd(9, '0'));

const PLAIN_VALUES = {
  uuid: (text) => `'${text.toUpperCase()}'`,
  int: String,
  decimal: String,
  bigint: String,
  boolean: String,
  date: (date) => `'${dateText(date)}'`,
  instant: (text) => `'${text}'`,
  day: (day) => `'${day}'`,
};

const quoteWith = (quote) => (name) => quote + name.replaceAll(quote, quote + quote) + quote;

const HASHES = ['json', 'token', 'sha256', 'uuid'];

const mysql = {
  forms: HASHES,
  quote: quoteWith('`'),
  types: {
    string: 'longtext CHARACTER SET utf8mb4',
    int: 'bigint',
    uuid: 'char(36)',
    bigint: 'decimal(38, 0)',
    decimal: 'decimal(38, 18)',
    boolean: 'boolean',
    date: 'datetime(6)',
    instant: 'datetime(6)',
    day: 'date',
    bytes: 'longblob',
  },
  values: {
    ...PLAIN_VALUES,
    string: (text) => `_utf8mb4 X'${hex(text)}'`,
    instant: (text) => `'${withoutZone(text)}'`,
    bytes: (bytes) => `X'${hex(bytes)}'`,
  },
  refusedNames: /\?|:\w|\$\d/,
};

/**
 * `types` has the usual SQL type of each of our types, and `values` writes a value of it. `holds`
 * says which values fit, where not all do. `nanoseconds` has a type for a finer `instant`, and its writer.
 */
export const DIALECTS = {
  postgres: {
    forms: HASHES,
    quote: quoteWith('"'),
    types: {
      string: 'text',
      int: 'bigint',
      uuid: 'uuid',
      bigint: 'numeric',
      decimal: 'numeric(38, 18)',
      boolean: 'boolean',
      date: 'timestamptz',
      instant: 'timestamptz',
      day: 'date',
      bytes: 'bytea',
    },
    values: {
      ...PLAIN_VALUES,
      string: (text) => `convert_from(decode('${hex(text)}', 'hex'), 'UTF8')`,
      date: (date) => `'${date.toISOString()}'`,
      bytes: (bytes) => `decode('${hex(bytes)}', 'hex')`,
    },
    holds: { string: (text) => !text.includes('\0') },
  },
  mysql,
  mariadb: mysql,
  sqlite: {
    forms: ['json'],
    quote: quoteWith('"'),
    types: {
      string: 'text',
      int: 'integer',
      uuid: 'text',
      bigint: 'integer',
      decimal: 'text',
      boolean: 'integer',
      date: 'text',
      instant: 'text',
      day: 'text',
      bytes: 'blob',
    },
    values: {
      ...PLAIN_VALUES,
      string: (text) => `CAST(X'${hex(text)}' AS text)`,
      decimal: (text) => `'${text}${text.includes('.') ? '00' : ''}'`,
      bytes: (bytes) => `X'${hex(bytes)}'`,
    },
    holds: {
      bigint: (value) => BigInt.asIntN(64, value) === value,
      bytes: (bytes) => bytes.length <= 64,
    },
    nanoseconds: ['text', PLAIN_VALUES.instant],
    refusedNames: mysql.refusedNames,
  },
  duckdb: {
    forms: HASHES,
    quote: quoteWith('"'),
    types: {
      string: 'varchar',
      int: 'bigint',
      uuid: 'uuid',
      bigint: 'hugeint',
      decimal: 'decimal(38, 18)',
      boolean: 'boolean',
      date: 'timestamptz',
      instant: 'timestamptz',
      day: 'date',
      bytes: 'blob',
    },
    values: {
      ...PLAIN_VALUES,
      string: (text) => `decode(unhex('${hex(text)}'))`,
      bigint: (value) => `'${value}'`,
      decimal: (text) => `'${text}'`,
      date: (date) => `'${date.toISOString()}'`,
      bytes: (bytes) => `unhex('${hex(bytes)}')`,
    },
    nanoseconds: ['timestamp_ns', (text) => `make_timestamp_ns(${nanosecondsOf(text)})`],
  },
  clickhouse: {
    forms: [...HASHES, 'digest'],
    quote: (name) => quoteWith('`')(name.replaceAll('\\', '\\\\')),
    tableOptions: 'ENGINE = Memory',
    // Unless its table is given, a missing column such as `user` is a call that no guard can see.
    callsNames: true,
    types: {
      string: 'Nullable(String)',
      int: 'Nullable(Int64)',
      uuid: 'Nullable(UUID)',
      bigint: 'Nullable(Int128)',
      decimal: 'Nullable(Decimal(38, 18))',
      boolean: 'Nullable(Bool)',
      date: "Nullable(DateTime64(6, 'Asia/Kathmandu'))",
      instant: "Nullable(DateTime64(6, 'Asia/Kathmandu'))",
      day: 'Nullable(Date32)',
      bytes: 'Nullable(String)',
      number: 'Nullable(Float64)',
    },
    values: {
      ...PLAIN_VALUES,
      string: (text) => `unhex('${hex(text)}')`,
      decimal: (text) => `'${text}'`,
      date: (date) => `fromUnixTimestamp64Micro(toInt64('${BigInt(date.getTime()) * 1000n}'))`,
      instant: (text) => `fromUnixTimestamp64Micro(toInt64('${nanosecondsOf(text) / 1000n}'))`,
      bytes: (bytes) => `unhex('${hex(bytes)}')`,
      number: (value) => `reinterpretAsFloat64(unhex('${hex(Float64Array.of(value).buffer)}'))`,
    },
    holds: {
      date: (date) => date >= new Date('1900-01-01') && date < new Date('2300-01-01'),
      instant: (text) => text >= '1900' && text < '2300',
      day: (day) => day >= '1900' && day < '2300',
    },
    nanoseconds: [
      'DateTime64(9)',
      (text) => `fromUnixTimestamp64Nano(toInt64('${nanosecondsOf(text)}'))`,
    ],
  },
  spark: {
    forms: HASHES,
    quote: quoteWith('`'),
    tableOptions: 'USING parquet',
    types: {
      string: 'string',
      int: 'bigint',
      uuid: 'string',
      bigint: 'decimal(38, 0)',
      decimal: 'decimal(38, 18)',
      boolean: 'boolean',
      date: 'timestamp',
      instant: 'timestamp',
      day: 'date',
      bytes: 'binary',
    },
    values: {
      ...PLAIN_VALUES,
      string: (text) => `CAST(X'${hex(text)}' AS string)`,
      date: (date) => `TIMESTAMP '${date.toISOString()}'`,
      instant: (text) => `TIMESTAMP '${text}'`,
      decimal: (text) => `CAST('${text}' AS decimal(38, 18))`,
      day: (day) => `DATE '${day}'`,
      bytes: (bytes) => `X'${hex(bytes)}'`,
    },
    refusedNames: /\$\{/,
  },
  trino: {
    forms: [...HASHES, 'digest'],
    quote: quoteWith('"'),
    types: {
      string: 'varchar',
      int: 'bigint',
      uuid: 'uuid',
      bigint: 'decimal(38, 0)',
      decimal: 'decimal(38, 18)',
      boolean: 'boolean',
      date: 'timestamp(6) with time zone',
      instant: 'timestamp(6) with time zone',
      day: 'date',
      bytes: 'varbinary',
    },
    values: {
      ...PLAIN_VALUES,
      string: (text) => `from_utf8(X'${hex(text)}')`,
      uuid: (text) => `UUID '${text.toUpperCase()}'`,
      bigint: (value) => `DECIMAL '${value}'`,
      decimal: (text) => `CAST('${text}' AS decimal(38, 18))`,
      date: (date) => `TIMESTAMP '${dateText(date)} UTC' AT TIME ZONE 'Asia/Tokyo'`,
      instant: (text) => `TIMESTAMP '${withoutZone(text)} UTC' AT TIME ZONE 'Asia/Tokyo'`,
      day: (day) => `DATE '${day}'`,
      bytes: (bytes) => `X'${hex(bytes)}'`,
    },
    nanoseconds: ['timestamp(9)', (text) => `TIMESTAMP '${withoutZone(text)}'`],
  },
};
