// Writes what `String(value)` gives, without making that string for the everyday numbers.
import { numberToText } from '../../codec/language.js';
import { DOT, MINUS } from '../characters.js';
import { unsupported } from '../fault.js';
import { type Output, writeAscii } from './output.js';

// The constants are declared inside the functions. A bundler may turn a top-level constant into a
// variable, and dividing by a variable is much slower.

/** The digits of an integer below 10,000, one in each byte, with the first in the lowest byte. */
function fourDigits(value: number): number {
  // Multiplying and shifting divides by 100, and then both halves at once by 10.
  const hundreds = Math.imul(value, 5243) >> 19;
  const pairs = hundreds | ((value - Math.imul(hundreds, 100)) << 16);
  const tens = (Math.imul(pairs, 103) >> 10) & 0x000f000f;
  return tens | ((pairs - Math.imul(tens, 10)) << 8);
}

/** Writes an integer below 10⁸ in eight digits, or with `trim` in as few as it needs. */
export function writeDigits(view: DataView, at: number, value: number, trim: boolean): number {
  const TEN_THOUSAND = 10_000;
  const FOUR_ZEROS = 0x30303030;
  const high = (value / TEN_THOUSAND) | 0;
  const low = fourDigits(value - Math.imul(high, TEN_THOUSAND));
  const isShort = trim && high === 0;
  const first = isShort ? low : fourDigits(high);
  // The lowest set bit gives the count of leading zeros. The last digit is marked so that 0 keeps it.
  const marked = trim ? first | 0x01000000 : 1;
  const zeros = (31 - Math.clz32(marked & ((~marked + 1) | 0))) >> 3;
  view.setInt32(at, (first | FOUR_ZEROS) >> (8 * zeros), true);
  at += 4 - zeros;
  if (isShort) return at;
  view.setInt32(at, low | FOUR_ZEROS, true);
  return at + 4;
}

export function writeNumber(out: Output, at: number, value: number): number {
  const TEN_THOUSAND = 10_000;
  const HUNDRED_MILLION = 100_000_000;
  const FOUR_ZEROS = 0x30303030;
  const { view } = out.block;
  const size = Math.abs(value);
  if (value < 0) view.setUint8(at++, MINUS);
  const whole = Math.floor(size);
  if (whole === size && size <= Number.MAX_SAFE_INTEGER) {
    if (size < HUNDRED_MILLION) return writeDigits(view, at, size | 0, true);
    const high = Math.floor(size / HUNDRED_MILLION);
    at = writeDigits(view, at, high | 0, true);
    return writeDigits(view, at, (size - high * HUNDRED_MILLION) | 0, false);
  }
  // If a decimal of at most 15 digits reads back as this double, no shorter spelling of it exists.
  const scaled = Math.round(size * TEN_THOUSAND);
  if (size < HUNDRED_MILLION && scaled / TEN_THOUSAND === size) {
    const fraction = fourDigits((scaled - whole * TEN_THOUSAND) | 0);
    at = writeDigits(view, at, whole | 0, true);
    view.setUint8(at, DOT);
    view.setInt32(at + 1, fraction | FOUR_ZEROS, true);
    return at + 5 - (Math.clz32(fraction) >> 3);
  }
  if (!Number.isFinite(value)) throw unsupported(value);
  return writeAscii(out, at, numberToText(size));
}
