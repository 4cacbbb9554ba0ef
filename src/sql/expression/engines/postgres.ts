// A generated column takes only immutable functions. That rules out to_json, to_char, concat,
// convert_to, pg_typeof and a date's cast to text, so types are checked by the operators they have.
import type { Engine } from '../engine.js';
import { functionName, postgresObject } from '../objects/postgres.js';
import {
  caseOfField,
  cutTime,
  escapeUnits,
  isNull,
  isSafeInteger,
  literalOr,
  withPipes,
} from '../syntax.js';

const asText = (value: string): string => `CAST(${value} AS text)`;

/**
 * A cast that fails shows its text. That text must depend on the row, or the planner would run the
 * cast even if no row needs it.
 */
const failure = (message: string, column: string): string =>
  asText(`CAST('${message}' || repeat(' ', num_nulls(${column})) AS integer)`);

const bytesOf = (text: string): string =>
  `decode(replace(${text}, chr(92), repeat(chr(92), 2)), 'escape')`;

const base64url = (bytes: string): string =>
  `translate(encode(${bytes}, 'base64'), '+/=' || chr(10), '-_')`;

function dayText(day: string): string {
  const part = (name: string, digits: number): string =>
    `lpad(${asText(`CAST(date_part('${name}', ${day}) AS integer)`)}, ${digits}, '0')`;
  return [part('year', 4), part('month', 2), part('day', 2)].join(" || '-' || ");
}

/**
 * The literal takes the column's type. So this gives the time in UTC for a timestamptz, and leaves a
 * timestamp or a date as it is.
 */
const inUtc = (column: string): string =>
  `CAST(DATE '1970-01-01' + (${column} - '1970-01-01 +00') AS timestamp)`;

const isInYears = (column: string): string =>
  `${column} >= '0001-01-01 +00' AND ${column} < '10000-01-01 +00'`;

/** The bits of the version and the variant, numbered as set_bit does: from the right of each byte. */
const UUID_BITS = ['55, 1', '54, 0', '53, 0', '52, 0', '71, 1', '70, 0'];

export const postgres: Engine = {
  identifier: (name) => (/^[\w ]+$/.test(name) ? `"${name}"` : `U&"${escapeUnits(name, '\\')}"`),
  // An E string is read alike with and without standard_conforming_strings.
  literal: (text) => literalOr(() => `E'${escapeUnits(text, '\\u')}'`, text),
  concat: withPipes,
  isNull,
  trim: (column) => `btrim(${asText(column)})`,
  lowerAscii: (quoted) => `lower(${quoted} COLLATE "C")`,
  field: /* @__PURE__ */ caseOfField(failure),
  require({ fits, text }, message) {
    // In a database that is not UTF8, chr(200) has one byte or is an error.
    const isUtf8 = 'octet_length(chr(200)) = 2';
    const verdict = `CASE WHEN ${isUtf8} AND ${fits} THEN 't' ELSE '${message}' END`;
    return `CASE WHEN CAST(${verdict} AS boolean) THEN ${text} END`;
  },
  rejectsWrongTypes: true,
  size: (text) => `octet_length(${text})`,
  columnSize: (column, type) =>
    `CAST(octet_length(${type === 'string' ? asText(column) : column}) AS bigint)`,
  values: {
    // json_object gives `{"" : "text"}`.
    string: (column, { trimmed }) => ({
      fits: 'true',
      text: `left(right(${asText(`json_object(ARRAY['', ${trimmed ?? asText(column)}])`)}, -6), -1)`,
    }),
    uuid: (column) => ({ fits: 'true', text: asText(`CAST(${column} AS uuid)`) }),
    int: (column) => ({
      fits: `${isSafeInteger(column)} AND ${column} = CAST(${column} AS bigint)`,
      text: asText(`CAST(${column} AS bigint)`),
    }),
    // A floating-point type has no mod, so it makes the statement invalid.
    bigint: (column) => ({
      fits: `mod(${column}, 1) = 0`,
      text: asText(`trunc(CAST(${column} AS numeric))`),
    }),
    // The mod of NaN or of an infinity is NaN, which PostgreSQL sorts after every number.
    decimal: (column) => ({
      fits: `mod(${column}, 1) < 1`,
      text: asText(`trim_scale(CAST(${column} AS numeric))`),
    }),
    boolean: (column) => ({
      fits: 'true',
      text: `CASE WHEN ${column} THEN 'true' ELSE 'false' END`,
    }),
    date(column) {
      const utc = inUtc(column);
      // The text of a time drops its trailing zeros. One more microsecond keeps them, and is cut off.
      const time = asText(`CAST(${utc} AS time) + INTERVAL '1 microsecond'`);
      return {
        fits: `${isInYears(column)} AND date_trunc('milliseconds', ${utc}) = ${utc}`,
        text: `${dayText(utc)} || 'T' || left(${time}, 12)`,
      };
    },
    instant(column, { digits }) {
      const utc = inUtc(column);
      // The text of a time has a point only if it has a fraction. A second point does no harm.
      const time = `${dayText(utc)} || 'T' || ${asText(`CAST(${utc} AS time)`)} || '.'`;
      return { fits: isInYears(column), text: cutTime(time, digits) };
    },
    // The difference is an integer only for a date, so a timestamp makes the statement invalid.
    day: (column) => ({
      fits: `${column} - DATE '0001-01-01' BETWEEN 0 AND 3652058`,
      text: dayText(column),
    }),
    bytes: (column) => ({ fits: 'true', text: base64url(column) }),
  },
  writeObject: postgresObject,
  functionName,
  forms: {
    json: (text) => `(${text} COLLATE "C")`,
    token: (text) => `(${base64url(bytesOf(text))} COLLATE "C")`,
    sha256: (text) => `encode(sha256(${bytesOf(text)}), 'hex')`,
    uuid(text) {
      const start = `substr(sha256(${bytesOf(text)}), 1, 16)`;
      const bytes = UUID_BITS.reduce((inner, bit) => `set_bit(${inner}, ${bit})`, start);
      return `CAST(encode(${bytes}, 'hex') AS uuid)`;
    },
  },
};
