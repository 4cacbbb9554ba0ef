import { DOT } from '../../canonical/characters.js';
import type { Members } from '../../canonical/members.js';
import { numberToText } from '../../codec/language.js';
import { describe, KeyError } from '../../errors.js';
import { type DeclaredType, fixForObject } from './declared-type.js';
import { digitOf, readNumeral } from './numeral.js';

const PLAIN = /^(?:-?(?:[1-9]\d*(?:\.\d*[1-9])?|0\.\d*[1-9])|0)$/;
const PADDED = /^(?:-?[1-9]\d*|0)\.\d+$/;
/** Without a limit, a text as short as `1e999999999` would ask for a gigabyte of zeros. */
const MAX_ADDED_ZEROS = 10_000;

function withoutPadding(text: string): string {
  let end = text.length;
  while (text[end - 1] === '0') end--;
  return text.slice(0, text[end - 1] === '.' ? end - 1 : end);
}

function readText(text: string): string | undefined {
  if (PLAIN.test(text)) return text;
  // A column with a scale pads its values with zeros.
  if (PADDED.test(text)) return withoutPadding(text);
  const numeral = readNumeral(text);
  if (!numeral) return undefined;
  const { sign, digits, exponent } = numeral;
  if (digits === '') return '0';
  if (Math.abs(exponent) > text.length + MAX_ADDED_ZEROS) {
    const message = `the exponent of ${describe(text)} is too large to write the decimal out. Keep it between -10000 and 10000.`;
    throw new KeyError('INVALID_FIELD', message);
  }
  if (exponent >= 0) return sign + digits + '0'.repeat(exponent);
  const padded = digits.padStart(1 - exponent, '0');
  return `${sign}${padded.slice(0, exponent)}.${padded.slice(exponent)}`;
}

/**
 * All the digits of a decimal of decimal.js, big.js, bson or DuckDB's driver, whatever precision its
 * library is set to.
 */
function textOfObject(given: Members): unknown {
  if (typeof given.toExponential === 'function' && 's' in given && 'e' in given) {
    return given.toExponential();
  }
  if (given._bsontype === 'Decimal128') return String(given);
  const { value, scale, width } = given;
  const isOfDuckDb =
    typeof value === 'bigint' && Number.isInteger(scale) && Number.isInteger(width);
  return isOfDuckDb ? `${numberToText(value)}e${-(scale as number)}` : undefined;
}

export const decimalType: DeclaredType<string> = {
  expected: 'a decimal such as 19.90, with a decimal point and no comma',
  readText,
  // This knows only decimals of 1 or more. `readText` takes the others.
  isOwnValue(bytes, start, end) {
    let at = start;
    while (at < end && digitOf(bytes[at]) >= 0) at++;
    if (!(digitOf(bytes[start]) > 0)) return false;
    if (at === end) return true;
    if (bytes[at++] !== DOT) return false;
    while (at < end && digitOf(bytes[at]) >= 0) at++;
    return at === end && digitOf(bytes[end - 1]) > 0;
  },
  readValue(given) {
    if (typeof given === 'number' || typeof given === 'bigint')
      return readText(numberToText(given));
    const text = typeof given === 'object' ? textOfObject(given as Members) : undefined;
    return typeof text === 'string' ? readText(text) : undefined;
  },
  fixFor: (given) =>
    ArrayBuffer.isView(given)
      ? "Arrow's decimals have lost their scale. Cast the column to text in the query."
      : fixForObject(given),
};
