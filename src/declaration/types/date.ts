import { isDate } from '../../canonical/tags/date.js';
import { isDayOfCalendar } from '../../codec/calendar.js';
import { describeSpelling, KeyError } from '../../errors.js';
import { type DeclaredType, fixForObject, type TextOptions } from './declared-type.js';

/** A day, then perhaps a time and its zone. A Date holds milliseconds, so further digits must be zeros. */
const INSTANT =
  /^(\d{4})[-/](\d\d)[-/](\d\d)(?:[T ]((?:[01]\d|2[0-3]):[0-5]\d)(?::([0-5]\d)(?:\.(\d{1,3})0*)?)?( ?(?:Z|UTC|([+-]\d\d)(?::?(\d\d)(?::([0-5]\d))?)?))?)?$/i;

function ifValid(date: Date): Date | undefined {
  return Number.isNaN(Date.prototype.getTime.call(date)) ? undefined : date;
}

function readText(text: string, { zone, fixForNoZone }: TextOptions): Date | undefined {
  const match = INSTANT.exec(text.trim());
  if (!match) return undefined;
  const [, year, month, day, time, seconds = '00', fraction = '', ownZone, ...offset] = match;
  // Date would turn 30 February into a day of March.
  if (!isDayOfCalendar(Number(year), Number(month), Number(day))) return undefined;
  const local = `${year}-${month}-${day}T${time ?? '00:00'}:${seconds}.${fraction.padEnd(3, '0')}`;
  if (ownZone || (!zone && !time)) {
    // PostgreSQL writes the offsets of old local times with seconds, which Date cannot read.
    const [hours = '+00', minutes = '00', offsetSeconds = '00'] = offset;
    const time = Date.parse(`${local}${hours}:${minutes}`);
    return ifValid(new Date(time - 1000 * Number(hours[0] + offsetSeconds)));
  }
  const instants = zone?.instantsAt(Date.parse(`${local}Z`));
  if (instants?.length === 1) return new Date(instants[0]);
  const problem = zone
    ? `${instants?.length ? 'comes twice' : 'does not exist'} in ${zone.name}, as the clocks were changed. Write it with its offset, or export it in UTC.`
    : `has no time zone. ${fixForNoZone ?? 'Add Z or an offset such as +01:00, or pass a Date.'}`;
  throw new KeyError('INVALID_FIELD', `the time ${describeSpelling(text)} ${problem}`);
}

export const dateType: DeclaredType<Date> = {
  expected:
    'a date with the year first, such as 2026-03-20, or a time in whole milliseconds, such as 2026-03-20T10:30:00Z',
  readText,
  readValue: (given) => (isDate(given) ? ifValid(given) : undefined),
  fixFor(given) {
    if (isDate(given)) return 'That Date is invalid. Check the text that it was made from.';
    if (typeof given !== 'number' && typeof given !== 'bigint') return fixForObject(given);
    return 'A number could count seconds or milliseconds. Pass a Date.';
  },
};
