import { isDate } from '../../canonical/tags/date.js';
import { type DeclaredType, fixForObject } from './declared-type.js';
import { fitsDigits, parseTime, startOfSecond } from './time.js';

export const MILLISECOND_DIGITS = 3;

export function fixForTime(given: unknown): string | undefined {
  if (isDate(given)) return 'That Date is invalid. Check the text that it was made from.';
  if (typeof given !== 'number' && typeof given !== 'bigint') return fixForObject(given);
  return 'A number could count seconds or milliseconds. Pass a Date.';
}

export const dateType: DeclaredType<Date> = {
  expected:
    'a date with the year first, such as 2026-03-20, or a time in whole milliseconds, such as 2026-03-20T10:30:00Z (for a finer time, use instant)',
  readText(text, field, options) {
    const time = parseTime(text);
    if (!time || !fitsDigits(time.fraction, MILLISECOND_DIGITS)) return undefined;
    const milliseconds = time.fraction.slice(0, MILLISECOND_DIGITS).padEnd(MILLISECOND_DIGITS, '0');
    return new Date(startOfSecond(time, field, options) + Number(milliseconds));
  },
  readValue: (given) =>
    isDate(given) && !Number.isNaN(Date.prototype.getTime.call(given)) ? given : undefined,
  fixFor: fixForTime,
};
