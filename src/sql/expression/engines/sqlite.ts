// A column of SQLite holds values of any type, so each value is checked. A generated column takes
// no subquery, and so no loop.
import type { Engine, Guarded, WriterOptions } from '../engine.js';
import {
  backticksUnlessPlaceholder,
  caseOfField,
  caseOfKey,
  hexOf,
  isNull,
  isSafeInteger,
  literalOr,
  replaceEach,
  uuidGroups,
  withPipes,
} from '../syntax.js';

const textOfHex = (hex: string): string => `CAST(X'${hex}' AS text)`;
const literal = (text: string): string => literalOr(() => textOfHex(hexOf(text)), text);
const size = (text: string): string => `length(CAST(${text} AS blob))`;

/** The error for a bad JSON path shows the path. */
const failure = (message: string): string => `json_extract('0', '${message}')`;

/**
 * Looks for broken UTF-8. GLOB reads a surrogate and most broken sequences as U+FFFD, and a stray byte
 * as U+0080 to U+00BF. Valid characters that GLOB would also read as those are replaced first.
 */
function isUnicode(text: string): string {
  const spared = [...'\ufffd\ufffe\uffff'].map((character) => [character, '.'] as const);
  const rest = `replace(${replaceEach(text, spared, literal)}, ${textOfHex('c2')}, ${textOfHex('c3')})`;
  return `${rest} NOT GLOB '*[' || char(128, 45, 191, 65533) || ']*'`;
}

function wholeNumber(column: string): Guarded {
  const integer = `CAST(${column} AS integer)`;
  return {
    fits: `typeof(${column}) IN ('integer', 'real') AND ${isSafeInteger(column)} AND ${column} = ${integer}`,
    text: `CAST(${integer} AS text)`,
  };
}

/** GLOB and length stop at U+0000, so the text must have as many characters as bytes. */
const isAsciiText = (column: string): string =>
  `typeof(${column}) = 'text' AND length(${column}) = ${size(column)}`;

function uuid(column: string): Guarded {
  const digits = `lower(replace(${column}, '-', ''))`;
  const text = withPipes(uuidGroups(digits));
  const isHex = `length(${digits}) = 32 AND ${digits} NOT GLOB '*[^0-9a-f]*'`;
  return {
    fits: `${isAsciiText(column)} AND ${isHex} AND lower(${column}) IN (${digits}, ${text})`,
    text,
  };
}

/** Only integers and text are exact. A column that is declared DECIMAL keeps a fraction as a double. */
function decimal(column: string): Guarded {
  const text = `CAST(${column} AS text)`;
  const isNumeral = [
    `(${text} GLOB '[0-9]*' OR ${text} GLOB '-[0-9]*')`,
    `substr(${text}, 2) NOT GLOB '*[^0-9.]*'`,
    `${text} NOT GLOB '*.*.*'`,
  ].join(' AND ');
  const trimmed = `CASE WHEN instr(${text}, '.') THEN rtrim(rtrim(${text}, '0'), '.') ELSE ${text} END`;
  const sign = `CASE WHEN ${text} GLOB '-*[1-9]*' THEN '-' ELSE '' END`;
  const zero = `CASE WHEN ltrim(${text}, '-0') GLOB '[1-9]*' THEN '' ELSE '0' END`;
  return {
    fits: `(typeof(${column}) = 'integer' OR ${isAsciiText(column)} AND ${isNumeral})`,
    text: withPipes([sign, zero, `ltrim(${trimmed}, '-0')`]),
    expected: 'an integer, or text such as 19.90',
  };
}

/** date() accepts 30 February. Adding 0 days turns it into a day in March, which then differs. */
const isDay = (text: string): string =>
  `${text} GLOB '[0-9][0-9][0-9][0-9]-*' AND date(${text}, '+0 days') = ${text} COLLATE BINARY AND ${text} >= '0001-'`;

/** Whether the text starts with a day, and perhaps a time. strftime would take other texts too. */
const startsAsTime = (column: string): string[] => [
  isAsciiText(column),
  isDay(`substr(${column}, 1, 10)`),
  `(length(${column}) = 10 OR substr(${column}, 11) GLOB '[ T][0-2][0-9]:[0-5][0-9]*')`,
];

const inUtc = (text: string): string =>
  `strftime(${literal('%Y-%m-%dT%H:%M:%f')}, ${text}, '+0 days')`;

function date(column: string): Guarded {
  const utc = inUtc(column);
  const hasMicroseconds = `substr(${column}, 20) GLOB '.[0-9][0-9][0-9]*' AND ltrim(substr(${column}, 24), '0') GLOB '[1-9]*'`;
  const checks = [...startsAsTime(column), `NOT (${hasMicroseconds})`, `${utc} >= '0001-'`];
  const expected = 'ISO 8601 text in whole milliseconds, in the years 1 to 9999';
  return { fits: checks.join(' AND '), text: utc, expected };
}

/** strftime rounds to milliseconds, so it gets the time without its fraction, which is copied as text. */
function instant(column: string, { digits }: WriterOptions): Guarded {
  const hasFraction = `substr(${column}, 17) GLOB ':[0-5][0-9].[0-9]*'`;
  const zone = `ltrim(substr(${column}, 21), '0123456789')`;
  const whole = `CASE WHEN ${hasFraction} THEN substr(${column}, 1, 19) || ${zone} ELSE ${column} END`;
  const fraction = `CASE WHEN ${hasFraction} THEN substr(${column}, 21, length(${column}) - 20 - length(${zone})) ELSE '' END`;
  const checks = [
    ...startsAsTime(column),
    `NOT instr(${whole}, '.')`,
    `${inUtc(whole)} >= '0001-'`,
    ...(digits === undefined ? [`substr(${fraction}, 10) NOT GLOB '*[1-9]*'`] : []),
  ];
  const time = `substr(${inUtc(whole)}, 1, 20) || substr(${fraction}, 1, ${digits ?? 9})`;
  return {
    fits: checks.join(' AND '),
    text: `rtrim(rtrim(${time}, '0'), '.')`,
    expected: 'ISO 8601 text in whole nanoseconds, in the years 1 to 9999',
  };
}

/** SQLite has no base64, so each character is written out. This many bytes hold a SHA-512. */
const MOST_BYTES = 64;
const BASE64URL = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_';

function bytes(column: string): Guarded {
  // Past the last digit, substr gives ''. instr finds that at position 1, so it counts as the digit 0.
  const digit = (at: number): string =>
    `(instr('0123456789ABCDEF', substr(hex(${column}), ${at}, 1)) - 1)`;
  const character = (index: string): string => `substr('${BASE64URL}', 1 + ${index}, 1)`;
  // Three hex digits make two characters.
  const pairs = Array.from({ length: Math.ceil((2 * MOST_BYTES) / 3) }, (_, index) => {
    const [high, middle, low] = [1, 2, 3].map((offset) => digit(3 * index + offset));
    return withPipes([
      character(`${high} * 4 + ${middle} / 4`),
      character(`(${middle} & 3) * 16 + ${low}`),
    ]);
  });
  return {
    fits: `typeof(${column}) = 'blob' AND length(${column}) <= ${MOST_BYTES}`,
    text: `substr(${pairs.join(' || ')}, 1, (length(${column}) * 4 + 2) / 3)`,
    expected: `a blob of at most ${MOST_BYTES} bytes`,
  };
}

export const sqlite: Engine = {
  // In double quotes, the name of a column that does not exist would be taken for a string.
  identifier: backticksUnlessPlaceholder,
  literal,
  concat: withPipes,
  isNull,
  trim: (column) => `trim(${column})`,
  // SQLite's own `lower` changes only A to Z. The extension ICU replaces it with one that changes É too.
  lowerAscii: (quoted) =>
    caseOfKey(
      { fits: 'lower(char(201)) = char(201)', text: `lower(${quoted})` },
      failure('canonkey: ignoreCase needs the lower of SQLite itself, and not that of ICU'),
    ),
  field: /* @__PURE__ */ caseOfField(failure),
  // A database may also be in UTF-16.
  require: ({ fits, text }, message) =>
    caseOfKey({ fits: `${size("'a'")} = 1 AND ${fits}`, text }, failure(message)),
  size,
  columnSize: size,
  values: {
    string(column, { trimmed }) {
      // Without `|| ''`, json_quote would leave the result of a JSON function as it is.
      const text = `json_quote(${trimmed ?? column} || '')`;
      return { fits: `typeof(${column}) = 'text' AND ${isUnicode(text)}`, text };
    },
    uuid,
    int: wholeNumber,
    bigint: (column) => ({
      fits: `typeof(${column}) = 'integer'`,
      text: `CAST(${column} AS text)`,
    }),
    decimal,
    boolean: (column) => ({
      fits: `typeof(${column}) = 'integer' AND ${column} IN (0, 1)`,
      text: `CASE WHEN ${column} THEN 'true' ELSE 'false' END`,
    }),
    date,
    instant,
    day: (column) => ({ fits: `typeof(${column}) = 'text' AND ${isDay(column)}`, text: column }),
    bytes,
  },
  forms: { json: (text) => text },
};
