// Reads the text of a number exactly.
import { numberToText } from './language.js';

const NUMERAL = /^(?:\+|(-))?(?=\.?\d)(\d*)(?:\.(\d+))?(?:e([+-]?\d+))?$/i;

/** The number `sign digits × 10^exponent`. Zero has no sign and no digits. */
export interface Numeral {
  readonly sign: string;
  /** They neither start nor end with a zero. */
  readonly digits: string;
  readonly exponent: number;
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
  const written = numberToText(value);
  if (written === text) return false;
  const [given, kept] = [text, written].map(readNumeral);
  return given?.digits !== kept?.digits || given?.exponent !== kept?.exponent;
}

/**
 * Whether `text` is an integer that a double would round, and so perhaps another id than `value`,
 * which is its double. A fraction stands for the nearest double, unless it is too large for any.
 */
export function changesInteger(text: string, value: number): boolean {
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return false;
  if (!Number.isFinite(value)) return true;
  return (readNumeral(text) as Numeral).exponent >= 0 && isRoundedByDouble(text);
}
