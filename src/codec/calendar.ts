// The Gregorian calendar, for all years. January is month 1.

export const DAY_MS = 86_400_000;
const DAYS_IN_MONTH = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

export function isDayOfCalendar(year: number, month: number, day: number): boolean {
  const isLeapYear = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  return day >= 1 && day <= (month === 2 && isLeapYear ? 29 : DAYS_IN_MONTH[month - 1]);
}

/** The day of a count of days since 1970, as the number YYYYMMDD. It holds for the years 1 to 9999. */
export function dayNumberOf(days: number): number {
  const DAYS_BEFORE_1970 = 719_468;
  const DAYS_IN_400_YEARS = 146_097;
  const DAYS_IN_4_YEARS = 1461;
  const DAYS_IN_5_MONTHS = 153;
  // Years are counted from 1 March of the year 0, so that a leap day is the last day of its year.
  const quarterDays = 4 * (days + DAYS_BEFORE_1970) + 3;
  const century = (quarterDays / DAYS_IN_400_YEARS) | 0;
  const inCentury = (quarterDays % DAYS_IN_400_YEARS) | 3;
  const year = 100 * century + ((inCentury / DAYS_IN_4_YEARS) | 0);
  const fifthDays = 5 * ((inCentury % DAYS_IN_4_YEARS) >> 2) + 2;
  const month = 3 + ((fifthDays / DAYS_IN_5_MONTHS) | 0);
  const day = 1 + (((fifthDays % DAYS_IN_5_MONTHS) / 5) | 0);
  return month > 12
    ? 10_000 * (year + 1) + 100 * (month - 12) + day
    : 10_000 * year + 100 * month + day;
}
