// Pieces of SQL that several engines write alike.
import { toHex } from '../../codec/hex.js';
import { utf8Encode } from '../../codec/utf8.js';
import type { Engine, Guarded } from './engine.js';

/**
 * Text that means the same between single quotes to every engine, driver and template language.
 * It has nothing that is escaped, and nothing like `?`, `$1`, `%s`, `@name`, `:name` or `{{`.
 */
const PLAIN = /^(?:[\w ",.+/=}-]|:(?!\w)|\{(?!\{))*$/;

/** Text in single quotes if it is plain, and otherwise what `encode` makes of it. */
export function literalOr(encode: (text: string) => string, text: string): string {
  return PLAIN.test(text) ? `'${text}'` : encode(text);
}

export const hexOf = (text: string): string => toHex(utf8Encode(text));

/** Replaces each UTF-16 code unit that is not a letter, digit or space by `prefix` and its hex. */
export function escapeUnits(text: string, prefix: string): string {
  return text.replace(
    /[^\w ]/g,
    (unit) => prefix + unit.charCodeAt(0).toString(16).padStart(4, '0'),
  );
}

export function quoted(quote: string, name: string): string {
  return quote + name.replaceAll(quote, quote + quote) + quote;
}

/** For engines that have no escapes in names, and drivers that look for placeholders themselves. */
export function backticksUnlessPlaceholder(name: string): string | undefined {
  return /\?|:\w|\$\d/.test(name) ? undefined : quoted('`', name);
}

export const withPipes = (parts: readonly string[]): string => `(${parts.join(' || ')})`;

export const withConcat = (parts: readonly string[]): string => `concat(${parts.join(', ')})`;

export const isNull = (column: string): string => `${column} IS NULL`;

/** The `field` of an engine that computes only the branch of a CASE that it takes. */
export function caseOfField(failure: (message: string, column: string) => string): Engine['field'] {
  return (column, { fits, text }, message) =>
    `CASE WHEN ${isNull(column)} THEN 'null' WHEN ${fits} THEN ${text} ELSE ${failure(message, column)} END`;
}

export function caseOfKey({ fits, text }: Guarded, failure: string): string {
  return `CASE WHEN ${fits} THEN ${text} ELSE ${failure} END`;
}

export const isSafeInteger = (value: string): string =>
  `${value} BETWEEN ${Number.MIN_SAFE_INTEGER} AND ${Number.MAX_SAFE_INTEGER}`;

/** Matches the start of a UUID in lower case, which has either all of its hyphens or none. */
export const UUID_PATTERN = '^([0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}|[0-9a-f]{32})';

/** The five groups of a UUID's 32 digits, with `hyphen` between them. */
export function uuidGroups(digits: string, hyphen = "'-'"): string[] {
  const groups = ['1, 8', '9, 4', '13, 4', '17, 4', '21, 12'];
  return groups.flatMap((group) => [hyphen, `substr(${digits}, ${group})`]).slice(1);
}

/** Matches the needless zeros after a decimal's point. Its one group is the part to keep. */
export const TRAILING_ZEROS = '([.][0-9]*[1-9])0+$|[.]0+$';

/**
 * A time with at most `digits` digits of fraction and no needless zero. The text `time` must have its
 * point, which keeps the zeros of its seconds. Cutting text goes toward the past in every year.
 */
export function cutTime(time: string, digits = 9, charset = ''): string {
  const cut = `substr(${time}, 1, ${'2026-03-20T10:30:00.'.length + digits})`;
  return `trim(TRAILING ${charset}'.' FROM trim(TRAILING ${charset}'0' FROM ${cut}))`;
}

/** The `lowerAscii` of an engine whose `lower` changes other letters too. */
export const translateAscii = (text: string): string =>
  `translate(${text}, 'ABCDEFGHIJKLMNOPQRSTUVWXYZ', 'abcdefghijklmnopqrstuvwxyz')`;

export type Replacements = readonly (readonly [from: string, to: string])[];

export function replaceEach(
  text: string,
  replacements: Replacements,
  literal: (text: string) => string,
): string {
  return replacements.reduce(
    (inner, [from, to]) => `replace(${inner}, ${literal(from)}, ${literal(to)})`,
    text,
  );
}

/**
 * Replacements that turn the upper-case hex of an engine's JSON escapes into the lower case of
 * format 1. Data that has a backslash followed by `u001F` must not change. So each escaped backslash
 * is first replaced by U+0001, which JSON text never holds, and is put back at the end.
 */
export function escapeFixes(others: Replacements = []): Replacements {
  const controls = ['0B', '0E', '0F', '1A', '1B', '1C', '1D', '1E', '1F'].map(
    (hex) => [`\\u00${hex}`, `\\u00${hex.toLowerCase()}`] as const,
  );
  return [['\\\\', '\x01'], ...controls, ...others, ['\x01', '\\\\']];
}

/**
 * Makes a version 8 UUID of a SHA-256 in hex, which it uses once. `splice` puts `text` in place of
 * `length` characters from `start`, which counts from 1.
 */
export function uuidOfHex(
  hex: string,
  splice: (inner: string, start: number, length: number, text: string) => string,
  literal: (text: string) => string,
): string {
  // The dash before the variant's digit is inserted first. A replacement can then find that digit.
  const variants = [...'01234567cdef'].map(
    (digit) => [`-${digit}`, `-${'89ab'[Number.parseInt(digit, 16) % 4]}`] as const,
  );
  const dash = literal('-');
  const varied = replaceEach(splice(`left(${hex}, 32)`, 17, 0, dash), variants, literal);
  return splice(splice(splice(varied, 22, 0, dash), 13, 1, literal('-8')), 9, 0, dash);
}
