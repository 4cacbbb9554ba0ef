import { MAX_BYTES, pastLimit } from '../../canonical/limits.js';
import type { Members } from '../../canonical/members.js';
import { DECLINED } from '../../canonical/write/known-field.js';
import { isLongerThan, numberToText } from '../../codec/language.js';
import { readNumeral } from '../../codec/numeral.js';
import { describeSpelling, KeyError } from '../../errors.js';
import { copyNumeral, quote } from './common.js';
import { type DeclaredType, fixForObject } from './declared-type.js';

const PLAIN = /^(?:-?(?:[1-9]\d*(?:\.\d*[1-9])?|0\.\d*[1-9])|0)$/;
const PADDED = /^(?:-?[1-9]\d*|0)\.\d+$/;
/** Without a limit, a text as short as `1e999999999` would ask for a gigabyte of zeros. */
const MAX_ADDED_ZEROS = 10_000;

function withoutPadding(text: string): string {
  let end = text.length;
  while (text[end - 1] === '0') end--;
  return text.slice(0, text[end - 1] === '.' ? end - 1 : end);
}

/** The text of a number with no exponent and no needless zero. */
export function plainDecimal(text: string): string | undefined {
  if (PLAIN.test(text)) return text;
  // A column with a scale pads its values with zeros.
  if (PADDED.test(text)) return withoutPadding(text);
  const numeral = readNumeral(text);
  if (!numeral) return undefined;
  const { sign, digits, exponent } = numeral;
  if (digits === '') return '0';
  if (Math.abs(exponent) > text.length + MAX_ADDED_ZEROS) {
    const message = `the exponent of ${describeSpelling(text)} is too large to write the decimal out. Keep it between -10000 and 10000.`;
    throw new KeyError('INVALID_FIELD', message);
  }
  if (exponent >= 0) return sign + digits + '0'.repeat(exponent);
  const padded = digits.padStart(1 - exponent, '0');
  return `${sign}${padded.slice(0, exponent)}.${padded.slice(exponent)}`;
}

function digitsOf(value: bigint): string {
  if (isLongerThan(value, MAX_BYTES)) throw pastLimit('TOO_LARGE');
  return numberToText(value);
}

/**
 * All the digits of a decimal of decimal.js, big.js, bson or DuckDB's driver, whatever precision its
 * library is set to.
 */
export function textOfDecimal(given: Members): unknown {
  if (typeof given.toExponential === 'function' && 's' in given && 'e' in given) {
    return given.toExponential();
  }
  if (given._bsontype === 'Decimal128') return String(given);
  const { value, scale, width } = given;
  const isOfDuckDb =
    typeof value === 'bigint' && Number.isInteger(scale) && Number.isInteger(width);
  return isOfDuckDb ? `${digitsOf(value)}e${-(scale as number)}` : undefined;
}

export const decimalType: DeclaredType<string> = {
  expected: 'a decimal such as 19.90, with a decimal point and no comma',
  readText: plainDecimal,
  writeCommon: (out, at, given) =>
    typeof given === 'string' ? quote(out, at, copyNumeral(out, at + 1, given, false)) : DECLINED,
  readValue(given) {
    if (typeof given === 'number') return plainDecimal(numberToText(given));
    if (typeof given === 'bigint') return digitsOf(given);
    const text = typeof given === 'object' ? textOfDecimal(given as Members) : undefined;
    return typeof text === 'string' ? plainDecimal(text) : undefined;
  },
  fixFor: (given) =>
    ArrayBuffer.isView(given)
      ? "Arrow's decimals have lost their scale. Cast the column to text in the query."
      : fixForObject(given),
};
