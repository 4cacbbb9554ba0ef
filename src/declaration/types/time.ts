// Reads the text of a time, for `date`, `instant` and `day`.
import { isDayOfCalendar } from '../../codec/calendar.js';
import { describeSpelling, KeyError } from '../../errors.js';
import type { ValueOptions } from '../field-options.js';
import type { TextOptions } from './declared-type.js';

/** A day, then perhaps a time and its zone. Temporal adds the zone's name in brackets. */
const TIME =
  /^(\d{4})[-/](\d\d)[-/](\d\d)(?:[T ]((?:[01]\d|2[0-3]):[0-5]\d)(?::([0-5]\d)(?:\.(\d+))?)?(?:( ?(?:Z|UTC|([+-]\d\d)(?::?(\d\d)(?::([0-5]\d))?)?))(?:\[!?[\w/+:-]+\])?)?)?$/i;

const FIX_FOR_NO_ZONE =
  "Add Z or an offset such as +01:00. If all such times are in UTC, declare zone: 'UTC'.";

export interface WrittenTime {
  readonly text: string;
  /** Such as `2026-03-20`. */
  readonly day: string;
  /** Such as `10:30:00`. A day alone has none. */
  readonly clock: string | undefined;
  /** The digits after the point of the seconds. */
  readonly fraction: string;
  /** The milliseconds by which its zone is ahead of UTC, if it names one. */
  readonly offset: number | undefined;
}

export function parseTime(text: string): WrittenTime | undefined {
  const match = TIME.exec(text.trim());
  if (!match) return undefined;
  const [, year, month, day, time, second = '00', fraction = '', zone, ...parts] = match;
  // PostgreSQL writes the offsets of old local times with seconds.
  const [hours, minutes, seconds] = parts.map((part) => Math.abs(Number(part ?? 0)));
  if (!isDayOfCalendar(Number(year), Number(month), Number(day)) || hours > 23 || minutes > 59)
    return undefined;
  const size = 1000 * (3600 * hours + 60 * minutes + seconds);
  const offset = zone === undefined ? undefined : zone.includes('-') ? -size : size;
  return {
    text,
    day: `${year}-${month}-${day}`,
    clock: time && `${time}:${second}`,
    fraction,
    offset,
  };
}

/** Whether a fraction has only zeros after this many digits. */
export function fitsDigits(fraction: string, digits: number): boolean {
  return !/[1-9]/.test(fraction.slice(digits));
}

/** The milliseconds since 1970 at the start of a time's second. The field's own `zone` comes first. */
export function startOfSecond(
  { text, day, clock, offset }: WrittenTime,
  field: ValueOptions,
  { zone, fixForNoZone = FIX_FOR_NO_ZONE }: TextOptions,
): number {
  const local = Date.parse(`${day}T${clock ?? '00:00:00'}Z`);
  if (offset !== undefined) return local - offset;
  if (field.zone || !(zone || clock)) return local;
  if (zone) return zone(local, text);
  throw new KeyError(
    'INVALID_FIELD',
    `the time ${describeSpelling(text)} has no time zone. ${fixForNoZone}`,
  );
}
