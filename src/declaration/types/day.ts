import { MINUS, ZERO } from '../../canonical/characters.js';
import { isDate, isoText } from '../../canonical/tags/date.js';
import { DECLINED } from '../../canonical/write/known-field.js';
import { writeDigits } from '../../canonical/write/number.js';
import type { Output } from '../../canonical/write/output.js';
import { DAY_MS, dayNumberOf, isDayOfCalendar } from '../../codec/calendar.js';
import { codeAt, quote } from './common.js';
import { type DeclaredType, fixForObject } from './declared-type.js';
import { fitsDigits, parseTime } from './time.js';

const DAY_LENGTH = 10;
/** From 1973 on, the offset of every zone is a whole number of minutes. */
const START_OF_1973 = 94_694_400_000;
const START_OF_9999 = 253_370_764_800_000;

/** Setting a Date takes less time than making one. */
const justBefore = /* @__PURE__ */ new Date(0);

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

/** The day of a text such as `2026-03-20`, as the number 20260320. It is 0 for any other text. */
function commonDayOfText(text: string): number {
  if (text.length !== DAY_LENGTH) return 0;
  let number = 0;
  for (let i = 0; i < DAY_LENGTH; i++) {
    const code = codeAt(text, i);
    const isHyphen = i === 4 || i === 7;
    if (isHyphen ? code !== MINUS : code < ZERO || code > ZERO + 9) return 0;
    if (!isHyphen) number = 10 * number + code - ZERO;
  }
  return isDayOfCalendar((number / 10_000) | 0, ((number / 100) | 0) % 100, number % 100)
    ? number
    : 0;
}

/** The same for a Date at an ordinary midnight, at which the clocks were not changed. */
function commonDayOfDate(date: Date): number {
  const time = Date.prototype.getTime.call(date);
  if (!(time >= START_OF_1973 && time < START_OF_9999)) return 0;
  // Dividing is several times as fast as `%` on numbers of this size.
  let days = time / DAY_MS;
  if (!Number.isInteger(days)) {
    const minutes = Date.prototype.getTimezoneOffset.call(date);
    justBefore.setTime(time - 1);
    days = (time - 60_000 * minutes) / DAY_MS;
    if (!Number.isInteger(days) || justBefore.getTimezoneOffset() !== minutes) return 0;
  }
  return dayNumberOf(days | 0);
}

function writeCommon(out: Output, at: number, given: unknown): number {
  const number =
    typeof given === 'string' ? commonDayOfText(given) : isDate(given) ? commonDayOfDate(given) : 0;
  if (number === 0) return DECLINED;
  const { bytes, view } = out.block;
  writeDigits(view, at + 1, number, false);
  // The day and then the month move up, to make room for the hyphens.
  view.setInt16(at + 9, view.getInt16(at + 7));
  view.setInt16(at + 6, view.getInt16(at + 5));
  bytes[at + 5] = MINUS;
  bytes[at + 8] = MINUS;
  return quote(out, at, at + 1 + DAY_LENGTH);
}

export const dayType: DeclaredType<string> = {
  expected: 'a day with the year first and no time, such as 2026-03-20',
  readText(text) {
    if (commonDayOfText(text) !== 0) return text;
    const time = parseTime(text);
    const isMidnight =
      time && (time.clock ?? '00:00:00') === '00:00:00' && fitsDigits(time.fraction, 0);
    return isMidnight ? time.day : undefined;
  },
  writeCommon,
  readValue: (given) =>
    isDate(given) ? dayStartingAt(Date.prototype.getTime.call(given)) : undefined,
  fixFor: (given) =>
    isDate(given)
      ? `That Date is ${isoText(given) ?? 'invalid'}, and must be the start of exactly one day, in UTC or in this process's time zone. Pass the day as text, or use the type date for a time.`
      : fixForObject(given),
};
