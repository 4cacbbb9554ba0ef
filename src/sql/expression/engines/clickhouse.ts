// ClickHouse may compute both branches of a condition, so nothing here relies on one being skipped.
import type { Engine, Guarded, WriterOptions } from '../engine.js';
import { clickhouseObject } from '../objects/clickhouse.js';
import {
  cutTime,
  escapeFixes,
  hexOf,
  literalOr,
  replaceEach,
  TRAILING_ZEROS,
  UUID_PATTERN,
  uuidGroups,
  withConcat,
} from '../syntax.js';

const literal = (text: string): string => literalOr(() => `unhex('${hexOf(text)}')`, text);

/** Its value is 0 where it does not throw, so it can stand in a condition. */
const throwIf = (isBad: string, message: string): string => `throwIf(${isBad}, '${message}')`;

/** The value, without Nullable and LowCardinality. */
const plain = (column: string): string => `assumeNotNull(${column})`;

/** The type may be wrapped in LowCardinality, Nullable or SimpleAggregateFunction. */
const hasType = (column: string, pattern: string): string =>
  `match(toTypeName(${column}), '^(LowCardinality.|Nullable.|Simple[^,]+, )*(${pattern})')`;

const INTEGERS = 'UInt|Int[0-9]';

const isWhole = (column: string): string =>
  `if(${hasType(column, INTEGERS)}, 1, ${plain(column)} = floor(${plain(column)}))`;

const base64url = (bytes: string): string =>
  `replace(replace(replace(base64Encode(${bytes}), '=', ''), '+', '-'), '/', '_')`;

const OTHER_ESCAPES = [
  ['\\/', '/'],
  ['\\u2028', '\u2028'],
  ['\\u2029', '\u2029'],
] as const;

/** toString comes first, because a NULL enum hides a number that may have no label. */
const textOf = (column: string): string => plain(`toString(${column})`);

function string(column: string, { trimmed }: WriterOptions): Guarded {
  const text = trimmed ?? textOf(column);
  // Most text needs no escape, and translate finds that out much faster than match does.
  const escaped = String.fromCharCode(...Array(0x20).keys(), 0x22, 0x5c);
  const isPlain = `translate(${text}, ${literal(escaped)}, repeat('x', ${escaped.length})) = ${text}`;
  const quoted = replaceEach(`toJSONString(${text})`, escapeFixes(OTHER_ESCAPES), literal);
  return {
    fits: `${hasType(column, 'String|FixedString|UUID|Enum')} AND isValidUTF8(${text})`,
    text: `if(${isPlain}, concat('"', ${text}, '"'), ${quoted})`,
  };
}

/** ClickHouse prints a day outside these years as the nearest day inside them, so it must fail. */
const IN_YEARS = 'in the years 1900 to 2299';

const inMilliseconds = (column: string): string => `toDateTime64(${plain(column)}, 3, 'UTC')`;

const isTime = (column: string): string =>
  `${hasType(column, 'Date')} AND toUnixTimestamp64Milli(${inMilliseconds(column)}) BETWEEN -2208988800000 AND 10413791999999`;

function date(column: string): Guarded {
  const time = inMilliseconds(column);
  return {
    fits: `${isTime(column)} AND (NOT ${hasType(column, 'DateTime64')} OR ${time} = ${plain(column)})`,
    text: `replace(formatDateTimeInJodaSyntax(${time}, ${literal('yyyy-MM-dd HH:mm:ss.SSS')}), ' ', 'T')`,
    expected: `a time in whole milliseconds, ${IN_YEARS}`,
  };
}

function instant(column: string, { digits }: WriterOptions): Guarded {
  const time = `formatDateTimeInJodaSyntax(${plain(column)}, ${literal('yyyy-MM-dd HH:mm:ss.SSSSSSSSS')}, 'UTC')`;
  return {
    // isTime cuts to milliseconds toward 1970, and so lets the last moment of 1899 through.
    fits: `${isTime(column)} AND (NOT ${hasType(column, 'DateTime64')} OR ${plain(column)} >= toDateTime64(-2208988800, 0))`,
    text: cutTime(`replace(${time}, ' ', 'T')`, digits),
    expected: `a time ${IN_YEARS}`,
  };
}

export const clickhouse: Engine = {
  identifier: (name) =>
    `\`${name.replace(/[^\w ]+/g, (run) => hexOf(run).replace(/../g, '\\x$&'))}\``,
  literal,
  concat: withConcat,
  isNull: (column) => `isNull(${column})`,
  trim: (column) => `trimBoth(${textOf(column)})`,
  lowerAscii: (quoted) => `lower(${quoted})`,
  field(column, { fits, text }, message) {
    const check = throwIf(`isNotNull(${column}) AND NOT (${fits})`, message);
    return `if(${check} OR isNull(${column}), 'null', ${text})`;
  },
  require: ({ fits, text }, message) =>
    `CAST(if(${throwIf(`NOT (${fits})`, message)}, '', ${text}) AS String)`,
  size: (text) => `length(${text})`,
  values: {
    string,
    uuid(column) {
      const text = `lower(${textOf(column)})`;
      return {
        fits: `${hasType(column, 'String|FixedString|UUID')} AND match(${text}, ${literal(`${UUID_PATTERN}$`)})`,
        text: withConcat(uuidGroups(`replace(${text}, '-', '')`)),
      };
    },
    int(column) {
      const value = plain(column);
      return {
        fits: `${hasType(column, `${INTEGERS}|Decimal|Float`)} AND ${isWhole(column)} AND abs(toFloat64(${value})) <= ${Number.MAX_SAFE_INTEGER}`,
        text: `toString(toInt64(${value}))`,
      };
    },
    bigint(column) {
      const value = plain(column);
      return {
        fits: `${hasType(column, `${INTEGERS}|Decimal`)} AND ${isWhole(column)}`,
        // A setting can give a decimal the zeros after its point.
        text: `substringIndex(toString(${value}), '.', 1)`,
      };
    },
    decimal: (column) => ({
      fits: hasType(column, `${INTEGERS}|Decimal`),
      // A setting can give a decimal the zeros at its end.
      text: `replaceRegexpOne(toString(${plain(column)}), ${literal(TRAILING_ZEROS)}, ${literal('\\1')})`,
    }),
    boolean: (column) => ({
      fits: `${hasType(column, 'Bool|UInt8')} AND toUInt8(${plain(column)}) < 2`,
      text: `if(${plain(column)}, 'true', 'false')`,
    }),
    date,
    instant,
    day: (column) => ({
      fits: `${hasType(column, 'Date')} AND NOT ${hasType(column, 'DateTime')} AND toInt32(${plain(column)}) BETWEEN -25567 AND 120529`,
      text: `toString(${plain(column)})`,
      expected: `a day ${IN_YEARS}`,
    }),
    bytes: (column) => ({
      fits: hasType(column, 'String|FixedString'),
      // Other ways from a FixedString to a String drop the zeros at its end.
      text: base64url(`unhex(hex(${plain(column)}))`),
    }),
    number: (column) => ({
      fits: `${hasType(column, 'Float64')} AND isFinite(${plain(column)})`,
      // Adding 0 turns -0 into 0. A positive exponent lacks its sign.
      text: `replace(replace(toString(${plain(column)} + 0), 'e', 'e+'), '+-', '-')`,
    }),
  },
  writeObject: clickhouseObject,
  forms: {
    json: (text) => text,
    token: base64url,
    sha256: (text) => `lower(hex(SHA256(${text})))`,
    uuid(text) {
      const bytes = (value: string): string => `toFixedString(${value}, 16)`;
      const kept = `bitAnd(${bytes(`substring(SHA256(${text}), 1, 16)`)}, ${bytes("unhex('ffffffffffff0fff3fffffffffffffff')")})`;
      return `toUUID(UUIDNumToString(bitOr(${kept}, ${bytes("unhex('00000000000080008000000000000000')")})))`;
    },
    digest: (text) => `reinterpretAsInt64(xxHash64(${text}))`,
  },
};
