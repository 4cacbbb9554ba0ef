// Reads the text of a number exactly, for `decimal`, `number` and `object`.
import { numberToText } from '../../codec/language.js';

const NUMERAL = /^(?:\+|(-))?(?=\.?\d)(\d*)(?:\.(\d+))?(?:e([+-]?\d+))?$/i;

/** The number `sign digits × 10^exponent`. Zero has no sign and no digits. */
export interface Numeral {
  readonly sign: string;
  /** They neither start nor end with a zero. */
  readonly digits: string;
  readonly exponent: number;
}

/** The value of the digit in a byte, or NaN. */
export function digitOf(byte: number): number {
  const ZERO = 0x30;
  return byte >= ZERO && byte <= ZERO + 9 ? byte - ZERO : Number.NaN;
}

export function readNumeral(text: string): Numeral | undefined {
  const match = NUMERAL.exec(text.trim());
  if (!match) return undefined;
  const [, sign = '', whole, fraction = '', power = '0'] = match;
  const all = (whole + fraction).replace(/^0+/, '');
  if (all === '') return { sign: '', digits: '', exponent: 0 };
  let end = all.length;
  while (all[end - 1] === '0') end--;
  const exponent = Number(power) - fraction.length + all.length - end;
  return { sign, digits: all.slice(0, end), exponent };
}

/** Whether JavaScript would write the number in `text` back as another number. */
export function isRoundedByDouble(text: string): boolean {
  const value = Number(text);
  if (!Number.isFinite(value)) return true;
  const given = readNumeral(text);
  const kept = readNumeral(numberToText(value));
  return given?.digits !== kept?.digits || given?.exponent !== kept?.exponent;
}
