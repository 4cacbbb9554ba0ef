// What `int` and `bigint` share.
import { fixForObject } from './declared-type.js';

/** A `numeric` column writes a whole number as `5.00`. */
const INTEGER = /^([+-]?\d+)(?:\.0+)?$/;

/** The minus sign and the digits of the text of a whole number, without leading zeros. */
export function integerDigits(text: string): string | undefined {
  return INTEGER.exec(text.trim())?.[1].replace(/^(?:\+|(-))?0*(?=\d)/, '$1');
}

export function fixForInteger(given: unknown): string | undefined {
  if (typeof given !== 'number' || !Number.isFinite(given)) return fixForObject(given);
  return Number.isInteger(given)
    ? 'A number this large may have been rounded. Use the type bigint, and have the driver return text or a bigint (in mysql2, set supportBigNumbers: true).'
    : 'For a fraction, use the type decimal.';
}
