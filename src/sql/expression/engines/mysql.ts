// The text is put together as bytes, so that the session's character set and collation cannot change
// it. Nothing is written as '' or joined with ||, whose meanings depend on the SQL mode.
import type { Engine, Guarded, WriterOptions } from '../engine.js';
import {
  backticksUnlessPlaceholder,
  caseOfKey,
  cutTime,
  hexOf,
  isSafeInteger,
  replaceEach,
  UUID_PATTERN,
  uuidGroups,
  uuidOfHex,
  withConcat,
} from '../syntax.js';

const NOTHING = "left(_ascii'x', 0)";
const unhex = (text: string): string => `unhex(_ascii'${hexOf(text)}')`;

/**
 * The server prints the expression of a generated column and parses it again. Under
 * NO_BACKSLASH_ESCAPES that breaks a literal that has a quote, even one that was written as X'22'.
 */
export function literal(text: string): string {
  if (text === '') return NOTHING;
  return /^[\w-]+$/.test(text) ? `_ascii'${text}'` : unhex(text);
}

const ascii = (value: string): string => `CONVERT(${value} USING ascii)`;
const binary = (value: string): string => `CAST(${value} AS binary)`;

/**
 * Adding to the largest integer is an error in every SQL mode, and the error shows the expression.
 * `unhex` only makes the type binary. This is kept short, as MariaDB limits a table's definition.
 */
const failure = (message: string): string => `unhex(ascii(_ascii'${message}') + ~0)`;

/** A function gives NULL, with only a warning, for a result past max_allowed_packet. */
const orTooLong = (text: string): string =>
  `coalesce(${text}, ${failure('canonkey: a key must fit max_allowed_packet')})`;

function base64url(bytes: string): string {
  const without = (inner: string, text: string) =>
    `replace(${inner}, ${literal(text)}, ${NOTHING})`;
  const base64 = without(without(binary(ascii(`to_base64(${bytes})`)), '\n'), '=');
  const urlSafe = [
    ['+', '-'],
    ['/', '_'],
  ] as const;
  return orTooLong(replaceEach(base64, urlSafe, literal));
}

const sha256 = (text: string): string => ascii(`sha2(${text}, 256)`);

/** Only numbers, times and NULL have a coercibility above 4, which is that of a literal. */
const isNumberOrTime = (column: string): string => `coercibility(${column}) > 4`;

/** A time fails this test: the day 2026-03-20 is 20260320 as a number, but its text is read as 2026. */
const isNumber = (column: string): string =>
  `${isNumberOrTime(column)} AND ${ascii(column)} + 0 = ${column} + 0`;

const isWholeNumber = (column: string): string =>
  `${isNumber(column)} AND ${column} = floor(${column})`;

/** A floating-point type loses the 1 in this sum. */
const hasExactType = (column: string): string =>
  `${column} * 0 + 9007199254740993 - 9007199254740992 = 1`;

/** In a WHERE clause, IS NULL is also true of the date 0000-00-00. */
const isNull = (column: string): string => `${column} <=> NULL`;

const isText = (column: string): string => `${ascii(`charset(${column})`)} <> _ascii'binary'`;

function uuid(column: string): Guarded {
  const text = `lower(${ascii(`rtrim(${column})`)})`;
  const hyphen = literal('-');
  return {
    fits: `${isText(column)} AND ${text} REGEXP ${ascii(literal(`${UUID_PATTERN}\\z`))}`,
    text: withConcat(uuidGroups(`replace(${text}, ${hyphen}, ${NOTHING})`, hyphen)),
    expected: 'a UUID as text',
  };
}

function decimal(column: string): Guarded {
  // Adding 0 drops the padding of ZEROFILL.
  const text = ascii(`${column} + 0`);
  const trimmed = `trim(TRAILING _ascii'.' FROM trim(TRAILING _ascii'0' FROM ${text}))`;
  // isNumber lets the time 00:00:00 and the day 0000-00-00 through, as both are 0 either way.
  const isNoTime = `locate(${literal(':')}, ${ascii(column)}) + locate(${literal('-')}, ${ascii(column)}, 2) = 0`;
  return {
    fits: `${isNumber(column)} AND ${isNoTime} AND ${hasExactType(column)}`,
    text: `CASE WHEN ${column} = 0 THEN _ascii'0' WHEN locate(_ascii'.', ${text}) THEN ${trimmed} ELSE ${text} END`,
  };
}

/** A lax SQL mode lets a column hold a month of 0, or 31 February. */
const isOnRealDay = (column: string): string =>
  `${isNumberOrTime(column)} AND year(${column}) > 0 AND ${ascii(`from_days(to_days(${column}))`)} = left(${ascii(column)}, 10)`;

export function quotedString(
  column: string,
  { trimmed }: WriterOptions,
  fixEscapes = (quoted: string) => quoted,
): Guarded {
  const value = trimmed ?? column;
  const utf8 = `CONVERT(${value} USING utf8mb4)`;
  // A surrogate, or a byte that is no character, does not survive the way to UTF-16: it becomes `?`.
  const known = (text: string) => `char_length(replace(${text}, char(63 USING ascii), ${NOTHING}))`;
  const survives = `${known(value)} <=> ${known(`CONVERT(CONVERT(${value} USING utf16) USING utf8mb4)`)}`;
  return {
    fits: `${isText(column)} AND ${survives}`,
    text: orTooLong(fixEscapes(binary(`json_quote(${utf8})`))),
  };
}

const timeText = (time: string): string => ascii(`CAST(${time} AS datetime(6))`);

/** `utc` is the time of `column` in UTC. A time with no zone is read as UTC. */
export function dateOfUtc(column: string, utc: string): Guarded {
  return {
    fits: `${isOnRealDay(column)} AND mod(microsecond(${column}), 1000) = 0`,
    text: `insert(left(${timeText(utc)}, 23), 11, 1, _ascii'T')`,
  };
}

export function instantOfUtc(column: string, utc: string, digits: number | undefined): Guarded {
  return {
    fits: isOnRealDay(column),
    text: cutTime(`insert(${timeText(utc)}, 11, 1, _ascii'T')`, digits, '_ascii'),
  };
}

/** 1970-01-01. MariaDB refuses a cast from text to a time in a generated column. */
export const EPOCH = 'from_days(719528)';

const DAY_SECONDS = 86_400;
/** The last second that a TIMESTAMP can hold. */
const LAST_SECOND = 2 ** 31 - 1;

/**
 * A TIMESTAMP is read as a time on the session's clock, and no function that a generated column may
 * use undoes that. So the clock must show UTC at that time, and must not show that time twice.
 */
function ifClockIsUtc(column: string, { fits, text }: Guarded, expected: string): Guarded {
  const secondsOf = (time: string) => `timestampdiff(SECOND, ${EPOCH}, ${time})`;
  const clockAt = (instant: string) => secondsOf(`from_unixtime(${instant})`);
  const seconds = secondsOf(column);
  const dayBefore = `greatest(${seconds} - ${DAY_SECONDS}, 0)`;
  const dayAfter = `least(${seconds} + ${DAY_SECONDS}, ${LAST_SECOND})`;
  // If the clock goes back from UTC by the next day, it may show this time again.
  const setBack = `${dayAfter} - ${clockAt(dayAfter)}`;
  const isShownOnce = `(${setBack} <= 0 OR ${clockAt(`${seconds} + ${setBack}`)} <> ${seconds})`;
  const isUtc = `${clockAt(seconds)} = ${seconds} AND ${clockAt(dayBefore)} = ${dayBefore} AND ${isShownOnce}`;
  const type = ascii(`json_type(CAST(${column} AS json))`);
  return {
    fits: `${fits} AND (${type} <> _ascii'TIMESTAMP' OR ${isUtc})`,
    text,
    expected: `${expected}. A TIMESTAMP needs a session in UTC`,
  };
}

export const mysql: Engine = {
  identifier: backticksUnlessPlaceholder,
  literal,
  concat: (parts) => orTooLong(withConcat(parts)),
  isNull,
  trim: (column) => `trim(${column})`,
  // The bytes are read in a character set that takes every byte, and whose only letters with a case
  // are A to Z. That is one pass, where `replace` would need 26.
  lowerAscii: (quoted) => `lower(CONVERT(${quoted} USING hebrew))`,
  field: (column, { fits, text }, message) =>
    `CASE WHEN ${isNull(column)} THEN ${unhex('null')} WHEN ${fits} THEN ${binary(text)} ELSE ${failure(message)} END`,
  require: (key, message) => caseOfKey(key, failure(message)),
  size: (text) => `octet_length(${text})`,
  columnSize: (column) => `octet_length(${column})`,
  values: {
    string: quotedString,
    uuid,
    int: (column) => ({
      fits: `${isWholeNumber(column)} AND ${isSafeInteger(column)}`,
      text: ascii(`CAST(${column} AS signed)`),
    }),
    bigint: (column) => ({
      fits: `${isWholeNumber(column)} AND ${hasExactType(column)}`,
      text: ascii(`CAST(${column} AS decimal(65, 0))`),
    }),
    decimal,
    // The hex of text has two digits for each byte, so only a number or a BIT can have one digit.
    boolean: (column) => ({
      fits: `char_length(hex(${column})) = 1 AND ${column} IN (0, 1)`,
      text: `if(${column} = 1, ${literal('true')}, ${literal('false')})`,
    }),
    date: (column) =>
      ifClockIsUtc(column, dateOfUtc(column, column), 'a time in whole milliseconds'),
    instant: (column, { digits }) =>
      ifClockIsUtc(column, instantOfUtc(column, column, digits), 'a time'),
    day: (column) => ({
      fits: `${isOnRealDay(column)} AND char_length(${column}) = 10`,
      text: ascii(column),
    }),
    bytes: (column) => ({
      fits: `${ascii(`charset(${column})`)} = _ascii'binary' AND NOT (${isNumberOrTime(column)})`,
      // In MariaDB's ORACLE mode, a replacement in empty text gives NULL.
      text: `if(octet_length(${column}) = 0, ${NOTHING}, ${base64url(column)})`,
    }),
  },
  forms: {
    json: binary,
    token: base64url,
    sha256: (text) => `(${sha256(text)} COLLATE ascii_bin)`,
    uuid(text) {
      const uuid = uuidOfHex(sha256(text), (...parts) => `insert(${parts.join(', ')})`, literal);
      return `(${ascii(uuid)} COLLATE ascii_bin)`;
    },
  },
};
