// Spark SQL 4. Without ANSI mode a cast that loses data is no error, so every type is checked.
import type { TypeName } from '../../../declaration/type-names.js';
import type { Engine } from '../engine.js';
import { sparkObject } from '../objects/spark.js';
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
  uuidGroups,
  uuidOfHex,
  withConcat,
} from '../syntax.js';

const asText = (value: string): string => `CAST(${value} AS string)`;
const asBytes = (value: string): string => `CAST(${value} AS binary)`;

/** The cast to bytes and back drops the column's collation. */
const plainText = (column: string): string => asText(asBytes(column));

// What a backslash in a literal means depends on spark.sql.parser.escapedStringLiterals.
const literal = (text: string): string => literalOr(() => asText(`X'${hexOf(text)}'`), text);
const failure = (message: string): string => `raise_error('${message}')`;

const hasType = (column: string, pattern: string): string =>
  `typeof(${column}) RLIKE '^(${pattern})'`;

const EXACT_NUMBERS = 'tinyint|smallint|int|bigint|decimal';
const isWhole = (column: string): string => `mod(${column}, 1) = 0`;

const base64url = (bytes: string): string =>
  `translate(base64(${bytes}), ${literal('+/=\r\n')}, '-_')`;

const sha256 = (text: string): string => `sha2(${asBytes(text)}, 256)`;

/** A cast between the types with and without a zone would use the session's zone. */
function inUtc(column: string): string {
  const microseconds = `unix_micros(CAST(${column} AS timestamp_ltz))`;
  const instant = `timestampadd(MICROSECOND, ${microseconds}, TIMESTAMP_NTZ '1970-01-01')`;
  return `if(typeof(${column}) = 'timestamp', ${instant}, CAST(${column} AS timestamp_ntz))`;
}

/** Spark calls a function for each of these names, even in quotes, if no column has the name. */
const FUNCTION_NAMES = /^((current_|session_)?user|current_(date|timestamp))$/i;

/**
 * Where two collations meet, that of a column wins, and that of a function's result does not. So only
 * a column of text gives these two the same type.
 */
function keepsCollation(column: string): string {
  const typeBeside = (text: string): string => `typeof(concat(${column}, ${text}))`;
  return `${typeBeside('CAST(1 AS string COLLATE UTF8_LCASE)')} = ${typeBeside("''")}`;
}

function isColumn(name: string, column: string, type: TypeName): string | undefined {
  if (!FUNCTION_NAMES.test(name)) return undefined;
  // A struct names its member after a column, and `col1` after a function. The backticks make Spark
  // choose that name once it knows which of the two it has, and not while it parses.
  const isNamed = `left(typeof(\`struct\`(${column})), 11) <> ${literal('struct<col1')}`;
  // In HAVING, a column is named `col1` too. There, its collation or its type shows that it is not
  // the function. A date has only its value to show that.
  const call = /user/i.test(name) ? 'current_user()' : `${name}()`;
  const hasOtherType =
    type === 'string' ? keepsCollation(column) : `typeof(${column}) <> typeof(${call})`;
  return `(${isNamed} OR ${hasOtherType} OR NOT (${asText(column)} <=> ${asText(call)}))`;
}

export const spark: Engine = {
  // Spark puts variables in place of `${name}` before it parses a statement.
  identifier: (name) => (name.includes('${') ? undefined : quoted('`', name)),
  isColumn,
  literal,
  concat: withConcat,
  isNull,
  trim: (column) => `trim(${plainText(column)})`,
  lowerAscii: translateAscii,
  field: /* @__PURE__ */ caseOfField(failure),
  require: (key, message) => caseOfKey(key, failure(message)),
  size: (text) => `octet_length(${text})`,
  columnSize: (column, type) =>
    `CAST(octet_length(${type === 'string' ? asText(column) : column}) AS bigint)`,
  values: {
    string(column, { trimmed }) {
      const text = trimmed ?? plainText(column);
      const inArray = replaceEach(`to_json(array(${text}))`, escapeFixes(), literal);
      const hasEscapes = `${text} RLIKE ${literal('[\\x00-\\x1f"\\\\]')}`;
      return {
        fits: `${hasType(column, 'string|char|varchar')} AND is_valid_utf8(${text})`,
        text: `if(${hasEscapes}, btrim(${inArray}, '[]'), concat('"', ${text}, '"'))`,
      };
    },
    uuid(column) {
      // rtrim drops the padding of a CHAR.
      const text = `lower(rtrim(${plainText(column)}))`;
      return {
        fits: `${hasType(column, 'string|char|varchar')} AND ${text} RLIKE ${literal(`${UUID_PATTERN}\\z`)}`,
        text: withConcat(uuidGroups(`replace(${text}, '-', '')`)),
      };
    },
    int: (column) => ({
      fits: `${hasType(column, `${EXACT_NUMBERS}|float|double`)} AND ${isWhole(column)} AND ${isSafeInteger(`CAST(${column} AS double)`)}`,
      text: asText(`CAST(${column} AS bigint)`),
    }),
    bigint: (column) => ({
      fits: `${hasType(column, EXACT_NUMBERS)} AND ${isWhole(column)}`,
      text: asText(`CAST(${column} AS decimal(38, 0))`),
    }),
    decimal: (column) => ({
      fits: hasType(column, EXACT_NUMBERS),
      // Without ANSI mode, CAST writes a small decimal with an exponent. try_cast does not.
      text: `regexp_replace(try_cast(${column} AS string), ${literal(TRAILING_ZEROS)}, ${literal('$1')})`,
    }),
    boolean: (column) => ({ fits: hasType(column, 'boolean'), text: asText(column) }),
    date(column) {
      // The text of a time drops its trailing zeros. One more microsecond keeps them, and is cut off.
      const text = asText(`timestampadd(MICROSECOND, 1, ${inUtc(column)})`);
      // The pattern refuses microseconds, the year 0, and the sign that other years out of range have.
      const isExact = `${text} RLIKE ${literal('^(?!0000)[0-9].{22}001$')}`;
      return {
        fits: `${hasType(column, 'timestamp|date')} AND ${isExact}`,
        text: `replace(left(${text}, 23), ' ', 'T')`,
      };
    },
    instant(column, { digits }) {
      const text = asText(inUtc(column));
      return {
        fits: `${hasType(column, 'timestamp|date')} AND ${text} RLIKE ${literal('^(?!0000)[0-9]')}`,
        // The text of a time has a point only if it has a fraction. A second point does no harm.
        text: cutTime(`concat(replace(${text}, ' ', 'T'), '.')`, digits),
      };
    },
    day: (column) => ({
      fits: `${hasType(column, 'date')} AND ${column} BETWEEN DATE '0001-01-01' AND DATE '9999-12-31'`,
      text: asText(column),
    }),
    bytes: (column) => ({ fits: hasType(column, 'binary'), text: base64url(column) }),
  },
  writeObject: sparkObject,
  forms: {
    json: (text) => text,
    token: (text) => base64url(asBytes(text)),
    sha256,
    uuid: (text) =>
      uuidOfHex(
        sha256(text),
        (inner, start, length, part) => `overlay(${inner}, ${part}, ${start}, ${length})`,
        literal,
      ),
  },
};
