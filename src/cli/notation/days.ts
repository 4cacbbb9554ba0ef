// Reads a day, and a time after it, as a spreadsheet writes them.
import { isDayOfCalendar } from '../../codec/calendar.js';

export const DATE_ORDERS = ['dmy', 'mdy'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

const MONTHS =
  'january february march april may june july august september october november december'.split(
    ' ',
  );

/** After the year, which has two or four digits, comes nothing or a time. */
const YEAR_AND_REST = String.raw`(?<year>\d{4}|\d\d)(?:(?:,?\s+|T)(?<rest>\d.*))?$`;
const NUMBERS = new RegExp(
  String.raw`^(?<first>\d\d?)(?<mark>[/-]|\. ?)(?<second>\d\d?)\k<mark>${YEAR_AND_REST}`,
);
const DAY = String.raw`(?<day>\d\d?)(?:st|nd|rd|th|\.)?`;
const MONTH = String.raw`(?<month>[a-z]{3,9})\.?`;
const WITH_NAME = [`${DAY}[ /-]?${MONTH}(?:, |[ /-])?`, `${MONTH}[ /-]${DAY}(?:, ?|[ /-])`].map(
  (start) => new RegExp(`^${start}${YEAR_AND_REST}`, 'i'),
);
const CLOCK = /^(\d\d?)(:\d\d(?::\d\d(?:[.,]\d+)?)?)(?:\s?([ap])m)?(.*)$/i;

/** A year of two digits stays as it is, so that the caller can refuse it. */
export interface WrittenDay {
  readonly year: string;
  readonly month: number;
  readonly day: number;
  /** What follows the day. */
  readonly rest: string | undefined;
}

/** A name may be whole, or have its first three letters. "Sept" is common too. */
function monthNamed(name: string): number {
  const word = name.toLowerCase().replace(/^sept$/, 'sep');
  return 1 + MONTHS.findIndex((month) => word === month || word === month.slice(0, 3));
}

/** A day with an English month name needs no `order`. */
export function findDay(text: string, order: DateOrder | undefined): WrittenDay | undefined {
  const trimmed = text.trim();
  const numbers = order && NUMBERS.exec(trimmed)?.groups;
  if (numbers) {
    const { first, second, year, rest } = numbers;
    const [day, month] = order === 'dmy' ? [first, second] : [second, first];
    return { year, month: Number(month), day: Number(day), rest };
  }
  const named = (WITH_NAME[0].exec(trimmed) ?? WITH_NAME[1].exec(trimmed))?.groups;
  const month = named ? monthNamed(named.month) : 0;
  return named && month > 0
    ? { year: named.year, month, day: Number(named.day), rest: named.rest }
    : undefined;
}

export function isRealDay({ year, month, day }: WrittenDay): boolean {
  return year.length === 4 && isDayOfCalendar(Number(year), month, day);
}

const twoDigits = (value: number) => String(value).padStart(2, '0');

/** A time such as `9:05 PM` on a clock of 24 hours. What is no such time stays, for the type to refuse. */
function respellTime(text: string): string {
  const [, hours, minutes, half, zone] = CLOCK.exec(text) ?? [];
  const hour = Number(hours);
  if (hours === undefined || (half && (hour < 1 || hour > 12))) return text;
  const afterNoon = half?.toLowerCase() === 'p' ? 12 : 0;
  return `${twoDigits(half ? (hour % 12) + afterNoon : hour)}${minutes.replace(',', '.')}${zone}`;
}

/** The text with the year first, which the types read. */
export function respellDay({ year, month, day, rest }: WrittenDay): string {
  return `${year}-${twoDigits(month)}-${twoDigits(day)}${rest ? ` ${respellTime(rest)}` : ''}`;
}
