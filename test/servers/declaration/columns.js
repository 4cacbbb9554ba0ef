// The usual column types of each engine: [SQL type, declared type, values that a program would insert].
import fc from 'fast-check';

const text = fc.oneof(
  fc.constantFrom('', '007', ' a ', 'a,"b"', 'x\ny', 'C:\\new', '1.0', 'é😀'),
  fc.string({ unit: 'grapheme', maxLength: 8 }).filter((one) => !one.includes('\0')),
);
const label = fc.constantFrom('a', 'B');
const uuid = fc.uuid().chain((id) => fc.constantFrom(id, id.toUpperCase()));
const int = fc.integer().chain((n) => fc.constantFrom(n, `${n}`));
const safe = fc.maxSafeInteger().map(String);
const long = fc
  .bigInt({ min: 2n ** 53n, max: 2n ** 63n - 1n })
  .chain((n) => fc.constantFrom(`${n}`, `-${n}`));
const price = fc
  .integer({ min: -9999, max: 9999 })
  .chain((n) => fc.constantFrom(n / 10, (n / 100).toFixed(2)));
const wide = fc.tuple(long, fc.nat(999_999)).map(([whole, fraction]) => `${whole}.${fraction}`);
const boolean = fc.boolean();
const bit = fc.constantFrom(0, 1);
const bytes = fc.uint8Array({ maxLength: 20 }).map((some) => Buffer.from(some));
const between = (min, max) =>
  fc.date({ min: new Date(min), max: new Date(max), noInvalidDate: true });
// The clocks of the tested zones skip or repeat these times.
const instant = fc.oneof(
  between('1900-01-01', '2100-01-01'),
  between('2026-10-24T22:00Z', '2026-10-25T03:00Z'),
);
const day = fc.oneof(
  fc.constantFrom('2018-11-04', '2026-03-29', '2026-10-25', '2024-02-29'),
  between('1000-01-01', '9999-12-31').map((date) => date.toISOString().slice(0, 10)),
);
const iso = instant.map((date) => date.toISOString());
const labels = fc.dictionary(fc.string(), fc.oneof(text, fc.integer(), price, fc.array(boolean)), {
  noNullPrototype: true,
  maxKeys: 4,
});

const mysql = [
  ['varchar(200)', 'string', text],
  ['text', 'string', text],
  ['char(36)', 'uuid', uuid],
  ["enum('a', 'B')", 'string', label],
  ['int', 'int', int],
  ['bigint', 'int', safe],
  ['bigint', 'bigint', long],
  ['decimal(20, 2)', 'int', int],
  ['decimal(10, 2)', 'decimal', price],
  ['decimal(30, 6)', 'decimal', wide],
  ['boolean', 'boolean', boolean],
  ['bit(1)', 'boolean', bit],
  ['date', 'day', day],
  ['varbinary(40)', 'bytes', bytes],
];

export const COLUMNS = {
  postgres: [
    ['text', 'string', text],
    ['varchar(200)', 'string', text],
    ['uuid', 'uuid', uuid],
    ['text', 'uuid', uuid],
    ['integer', 'int', int],
    ['bigint', 'int', safe],
    ['bigint', 'bigint', long],
    ['numeric(20, 2)', 'int', int],
    ['numeric(10, 2)', 'decimal', price],
    ['numeric', 'decimal', wide],
    ['boolean', 'boolean', boolean],
    ['date', 'day', day],
    ['timestamptz', 'date', instant],
    ['bytea', 'bytes', bytes],
    ['jsonb', 'object', labels],
    ['json', 'object', labels],
  ],
  mysql,
  // MariaDB allows no CHAR in a generated column.
  mariadb: mysql.map((column) =>
    column[0] === 'char(36)' ? ['uuid', 'uuid', fc.uuid({ version: 4 })] : column,
  ),
  sqlite: [
    ['text', 'string', text],
    ['text', 'uuid', uuid],
    ['integer', 'int', int],
    ['integer', 'int', safe],
    ['integer', 'bigint', long],
    ['text', 'decimal', wide],
    ['boolean', 'boolean', bit],
    ['date', 'day', day],
    ['datetime', 'date', iso],
    ['blob', 'bytes', bytes],
  ],
  duckdb: [
    ['varchar', 'string', text],
    ['uuid', 'uuid', uuid],
    ['integer', 'int', int],
    ['bigint', 'int', safe],
    ['bigint', 'bigint', long],
    ['decimal(10, 2)', 'decimal', price.map(String)],
    ['boolean', 'boolean', boolean],
    ['date', 'day', day],
    ['timestamptz', 'date', iso],
  ],
};
