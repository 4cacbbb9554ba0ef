import { MINUS } from '../../canonical/characters.js';
import { isDate, isoText } from '../../canonical/tags/date.js';
import { type DeclaredType, fixForObject } from './declared-type.js';
import { digitOf } from './numeral.js';

const DAY_MS = 86_400_000;
/** Every day but 29 February, which needs a look at the year. */
const SURE_DAY =
  /^\d{4}-(?:(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30)|(?:0[13578]|1[02])-31)$/;
const DAY = /^(\d{4})[-/](\d\d)[-/](\d\d)$/;
const DAYS_IN_MONTH = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

/** January is month 1. */
export function isDayOfCalendar(year: number, month: number, day: number): boolean {
  const isLeapYear = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  return day >= 1 && day <= (month === 2 && isLeapYear ? 29 : DAYS_IN_MONTH[month - 1]);
}

function twoDigits(bytes: Uint8Array, at: number): number {
  return 10 * digitOf(bytes[at]) + digitOf(bytes[at + 1]);
}

function dayText(year: number, month: number, day: number): string | undefined {
  if (!(year >= 0 && year <= 9999 && isDayOfCalendar(year, month, day))) return undefined;
  return `${`${year}`.padStart(4, '0')}-${month < 10 ? '0' : ''}${month}-${day < 10 ? '0' : ''}${day}`;
}

/** The day that starts at `time`, in UTC or in the process's zone. No instant starts two days. */
function dayStartingAt(time: number): string | undefined {
  const date = new Date(time);
  if (time % DAY_MS === 0) {
    return dayText(date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate());
  }
  // Where the clocks skip midnight, a day starts at 01:00. Where they skip a whole day, as Samoa's
  // did in 2011, a driver gives one Date for two days, and so that Date is refused.
  const followsDayBefore = (new Date(time - 1).getDay() + 1) % 7 === date.getDay();
  return followsDayBefore
    ? dayText(date.getFullYear(), date.getMonth() + 1, date.getDate())
    : undefined;
}

export const dayType: DeclaredType<string> = {
  expected: 'a day with the year first and no time, such as 2026-03-20',
  readText(text) {
    if (SURE_DAY.test(text)) return text;
    const match = DAY.exec(text.trim());
    return match ? dayText(Number(match[1]), Number(match[2]), Number(match[3])) : undefined;
  },
  isOwnValue(bytes, start, end) {
    if (end - start !== 10 || bytes[start + 4] !== MINUS || bytes[start + 7] !== MINUS)
      return false;
    const year = 100 * twoDigits(bytes, start) + twoDigits(bytes, start + 2);
    return (
      year >= 0 && isDayOfCalendar(year, twoDigits(bytes, start + 5), twoDigits(bytes, start + 8))
    );
  },
  readValue: (given) =>
    isDate(given) ? dayStartingAt(Date.prototype.getTime.call(given)) : undefined,
  fixFor: (given) =>
    isDate(given)
      ? `That Date is ${isoText(given) ?? 'invalid'}, and must be the start of exactly one day, in UTC or in this process's time zone. Pass the day as text, or use the type date for an instant.`
      : fixForObject(given),
};
