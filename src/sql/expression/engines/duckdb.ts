// DuckDB decides `typeof` and its comparisons while it plans, so they cost nothing for a row.
import type { Engine } from '../engine.js';
import { duckdbObject } from '../objects/duckdb.js';
import {
  caseOfField,
  caseOfKey,
  cutTime,
  escapeFixes,
  hexOf,
  isNull,
  isSafeInteger,
  literalOr,
  quoted,
  replaceEach,
  TRAILING_ZEROS,
  translateAscii,
  UUID_PATTERN,
  withConcat,
} from '../syntax.js';

const literal = (text: string): string => literalOr(() => `decode(unhex('${hexOf(text)}'))`, text);
const failure = (message: string): string => `error('${message}')`;
const asText = (value: string): string => `CAST(${value} AS varchar)`;

const hasType = (column: string, pattern: string): string =>
  `regexp_full_match(typeof(${column}), ${literal(pattern)})`;

const INTEGERS = '(U|)(TINYINT|SMALLINT|INTEGER|BIGINT|HUGEINT)';

const isTime = (column: string): string =>
  `${hasType(column, 'TIMESTAMP.*|DATE')} AND epoch_us(${column}) BETWEEN -62135596800000000 AND 253402300799999999`;

const base64url = (bytes: string): string =>
  `replace(replace(rtrim(to_base64(${bytes}), '='), '+', '-'), '/', '_')`;

/** DuckDB calls a function for each of these names, even in quotes, if no column has the name. */
const FUNCTION_NAMES =
  /^((current_|session_)?user|current_(role|catalog|schema|date|time|timestamp)|localtime(stamp)?)$/i;

/** What `alias` gives for those functions. For a column, it gives the column's name. */
const FUNCTION_ALIASES = "'duckdb'|(get_)?current_[a-z]+[(][)]";

export const duckdb: Engine = {
  // Every driver leaves placeholders to the engine's own parser.
  identifier: (name) => quoted('"', name),
  isColumn: (name, column) =>
    FUNCTION_NAMES.test(name)
      ? `NOT regexp_full_match(alias(${column}), ${literal(FUNCTION_ALIASES)})`
      : undefined,
  literal,
  concat: withConcat,
  isNull,
  trim: (column) => `trim(${asText(column)}, ' ')`,
  lowerAscii: translateAscii,
  field: /* @__PURE__ */ caseOfField(failure),
  require: (key, message) => caseOfKey(key, failure(message)),
  size: (text) => `strlen(${text})`,
  columnSize: (column, type) =>
    type === 'string' ? `strlen(${asText(column)})` : `octet_length(${column})`,
  values: {
    string(column, { trimmed }) {
      const text = trimmed ?? asText(column);
      const escaped = replaceEach(asText(`to_json(${text})`), escapeFixes(), literal);
      const hasEscapes = `regexp_matches(${text}, ${literal('[\\x00-\\x1f"\\\\]')})`;
      return {
        fits: hasType(column, 'VARCHAR|UUID|(?s)ENUM.*[)]'),
        text: `CASE WHEN ${hasEscapes} THEN ${escaped} ELSE concat('"', ${text}, '"') END`,
      };
    },
    uuid: (column) => ({
      fits: `(${hasType(column, 'UUID')} OR ${hasType(column, 'VARCHAR')} AND regexp_full_match(lower(${asText(column)}), ${literal(UUID_PATTERN)}))`,
      text: asText(`CAST(${column} AS uuid)`),
    }),
    int(column) {
      const integer = `CAST(${column} AS bigint)`;
      const isWhole = `${hasType(column, 'DECIMAL.*|FLOAT|DOUBLE')} AND ${column} = trunc(${column})`;
      return {
        fits: `(${hasType(column, INTEGERS)} OR ${isWhole}) AND ${isSafeInteger(integer)}`,
        text: asText(integer),
      };
    },
    bigint: (column) => ({
      fits: `(${hasType(column, INTEGERS)} OR ${hasType(column, 'DECIMAL.*')} AND ${column} = trunc(${column}))`,
      text: asText(`trunc(${column})`),
    }),
    decimal(column) {
      const replace = (text: string, pattern: string, by: string): string =>
        `regexp_replace(${text}, ${literal(pattern)}, ${literal(by)})`;
      // A type with no room for digits before the point writes 0.5 as `.5`.
      const text = replace(asText(column), '^(-?)[.]', '\\10.');
      return {
        fits: hasType(column, `${INTEGERS}|DECIMAL.*[)]`),
        text: replace(text, TRAILING_ZEROS, '\\1'),
      };
    },
    boolean: (column) => ({ fits: hasType(column, 'BOOLEAN'), text: asText(column) }),
    date(column) {
      const microseconds = `epoch_us(${column})`;
      const isWhole = `CASE WHEN ${hasType(column, '.*_NS')} THEN mod(epoch_ns(${column}), 1000000) ELSE mod(${microseconds}, 1000) END = 0`;
      return {
        fits: `${isTime(column)} AND ${isWhole}`,
        text: `strftime(make_timestamp(${microseconds}), ${literal('%Y-%m-%dT%H:%M:%S.%g')})`,
      };
    },
    instant(column, { digits }) {
      const textOf = (microseconds: string): string =>
        `strftime(make_timestamp(${microseconds}), ${literal('%Y-%m-%dT%H:%M:%S.%f')})`;
      // DuckDB 1.2 prints some nanoseconds wrongly, and epoch_us does not cut them toward the past.
      const rest = `mod(mod(epoch_ns(${column}), 1000) + 1000, 1000)`;
      const fine = `${textOf(`(epoch_ns(${column}) - ${rest}) // 1000`)} || lpad(${asText(rest)}, 3, '0')`;
      const time = `CASE WHEN ${hasType(column, '.*_NS')} THEN ${fine} ELSE ${textOf(`epoch_us(${column})`)} END`;
      return { fits: `${isTime(column)} AND isfinite(${column})`, text: cutTime(time, digits) };
    },
    day: (column) => ({
      fits: `${hasType(column, 'DATE')} AND ${column} BETWEEN DATE '0001-01-01' AND DATE '9999-12-31'`,
      text: asText(column),
    }),
    bytes: (column) => ({ fits: hasType(column, 'BLOB'), text: base64url(column) }),
  },
  writeObject: duckdbObject,
  forms: {
    json: (text) => `(${text} COLLATE "binary")`,
    token: (text) => `(${base64url(`encode(${text})`)} COLLATE "binary")`,
    sha256: (text) => `sha256(${text})`,
    uuid(text) {
      // DuckDB 1 cannot cast a UUID to an integer, so the version and the variant are set in bits.
      const bits = (hex: string): string => `CAST(unhex(${hex}) AS bit)`;
      const mask = "'ffffffffffff0fff3fffffffffffffff'";
      const kept = `${bits(`left(sha256(${text}), 32)`)} & ${bits(mask)}`;
      const bytes = `CAST((${kept}) | ${bits("'00000000000080008000000000000000'")} AS blob)`;
      // The way through hex adds a quarter to the time, but DuckDB 1.2 has no other. DuckDB chooses
      // the branch while it plans.
      const castsBytes = `TRY_CAST(unhex(${mask}) AS uuid) = ${mask}`;
      return `CASE WHEN ${castsBytes} THEN CAST(${bytes} AS uuid) ELSE CAST(hex(${bytes}) AS uuid) END`;
    },
  },
};
