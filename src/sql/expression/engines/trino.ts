// Trino's casts round, and its casts between times use the session's zone, so every type is checked.
import type { Engine, Guarded, WriterOptions } from '../engine.js';
import { trinoObject } from '../objects/trino.js';
import {
  caseOfField,
  caseOfKey,
  cutTime,
  hexOf,
  isNull,
  isSafeInteger,
  literalOr,
  quoted,
  TRAILING_ZEROS,
  translateAscii,
  UUID_PATTERN,
  withConcat,
} from '../syntax.js';

const literal = (text: string): string => literalOr(() => `from_utf8(X'${hexOf(text)}')`, text);
const failure = (message: string): string => `fail('${message}')`;
const asText = (value: string): string => `CAST(${value} AS varchar)`;
const matches = (text: string, pattern: string): string =>
  `regexp_like(${text}, ${literal(pattern)})`;

const MOST_ARGUMENTS = 127;

function concat(parts: readonly string[]): string {
  if (parts.length <= MOST_ARGUMENTS) return withConcat(parts);
  return concat([withConcat(parts.slice(0, MOST_ARGUMENTS)), ...parts.slice(MOST_ARGUMENTS)]);
}

/** `typeof` of the column itself would be computed for each row. This is computed once. */
const hasType = (column: string, pattern: string): string =>
  matches(`typeof(if(false, ${column}))`, `^(${pattern})`);

const EXACT_NUMBERS = 'tinyint|smallint|integer|bigint|decimal';
const TEXTS = 'varchar|char|uuid';

/** The text of a column, without the padding of a `char`. */
const unpadded = (column: string): string =>
  `if(${hasType(column, 'char')}, rtrim(${asText(column)}, ' '), ${asText(column)})`;

const base64url = (bytes: string): string => `rtrim(to_base64url(${bytes}), '=')`;
const sha256 = (text: string): string => `to_hex(sha256(to_utf8(${text})))`;

function string(column: string, { trimmed }: WriterOptions): Guarded {
  // Trino's JSON would also escape the characters past U+FFFF, so it gets one character at a time.
  const json = 'lower(json_format(CAST(found[1] AS json)))';
  const escaped = `regexp_replace(${trimmed ?? unpadded(column)}, ${literal('([\\x00-\\x1f"\\\\])')}, found -> substr(${json}, 2, length(${json}) - 2))`;
  return {
    fits: `${hasType(column, TEXTS)} AND from_utf8(to_utf8(${asText(column)})) = ${asText(column)}`,
    text: `concat('"', ${escaped}, '"')`,
  };
}

/** The text of a time in UTC, with twelve digits of fraction. It fits if the last `zeros` are 0. */
function time(column: string, zeros: number): Guarded {
  // A cast to a time with no zone drops the zone, and does not convert.
  const inUtc = `at_timezone(CAST(${column} AS timestamp(12) with time zone), 'UTC')`;
  const plain = (value: string): string => `CAST(${value} AS timestamp(12))`;
  const text = asText(`if(${hasType(column, '.*zone')}, ${plain(inUtc)}, ${plain(column)})`);
  // The pattern also refuses the year 0, and the sign that other years out of range have.
  return {
    fits: `${hasType(column, 'timestamp|date')} AND ${matches(text, `^(?!0000)[0-9].*0{${zeros}}$`)}`,
    text: `replace(${text}, ' ', 'T')`,
  };
}

export const trino: Engine = {
  // Every driver leaves placeholders to the engine's own parser.
  identifier: (name) => quoted('"', name),
  literal,
  concat,
  isNull,
  trim: (column) => `trim(BOTH ' ' FROM ${asText(column)})`,
  lowerAscii: translateAscii,
  field: /* @__PURE__ */ caseOfField(failure),
  require: (key, message) => caseOfKey(key, failure(message)),
  values: {
    string,
    uuid(column) {
      const text = `lower(${unpadded(column)})`;
      return {
        fits: `${hasType(column, TEXTS)} AND ${matches(text, `${UUID_PATTERN}\\z`)}`,
        text: asText(`CAST(from_hex(replace(${text}, '-')) AS uuid)`),
      };
    },
    int: (column) => ({
      fits: `${hasType(column, `${EXACT_NUMBERS}|real|double`)} AND ${column} = floor(${column}) AND ${isSafeInteger(`try_cast(${column} AS bigint)`)}`,
      text: asText(`CAST(${column} AS bigint)`),
    }),
    bigint: (column) => ({
      fits: `${hasType(column, EXACT_NUMBERS)} AND ${column} = floor(${column})`,
      text: asText(`floor(${column})`),
    }),
    decimal: (column) => ({
      fits: hasType(column, EXACT_NUMBERS),
      text: `regexp_replace(${asText(column)}, ${literal(TRAILING_ZEROS)}, ${literal('$1')})`,
    }),
    boolean: (column) => ({ fits: hasType(column, 'boolean'), text: asText(column) }),
    date(column) {
      const { fits, text } = time(column, 9);
      return { fits, text: `substr(${text}, 1, 23)` };
    },
    instant(column, { digits }) {
      const { fits, text } = time(column, digits === undefined ? 3 : 0);
      const expected = 'a time in whole nanoseconds, in the years 1 to 9999';
      return { fits, text: cutTime(text, digits), expected };
    },
    day: (column) => ({
      fits: `${hasType(column, 'date')} AND ${column} BETWEEN DATE '0001-01-01' AND DATE '9999-12-31'`,
      text: asText(column),
    }),
    bytes: (column) => ({ fits: hasType(column, 'varbinary'), text: base64url(column) }),
  },
  writeObject: (engine, column) => trinoObject(engine, column, unpadded),
  forms: {
    json: (text) => text,
    token: (text) => base64url(`to_utf8(${text})`),
    sha256: (text) => `lower(${sha256(text)})`,
    uuid(text) {
      // The lambda gets the parts of a hash that is computed once.
      const variant = "substr('89AB', mod(from_base(part[3], 16), 4) + 1, 1)";
      const hex = `regexp_replace(${sha256(text)}, ${literal('(.{12}).(...)(.)(.{15}).*')}, part -> concat(part[1], '8', part[2], ${variant}, part[4]))`;
      return `CAST(from_hex(${hex}) AS uuid)`;
    },
    digest: (text) => `from_big_endian_64(xxhash64(to_utf8(${text})))`,
  },
};
