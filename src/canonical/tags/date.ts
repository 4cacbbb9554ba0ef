import { dateToText } from '../../codec/language.js';
import { Fault, invalidTime } from '../fault.js';
import { builtInName } from '../members.js';
import { type Tag, type TagWriter, writeTag } from './tag.js';

/** The time of a Date, whatever a subclass has put in place of `getTime`. */
function timeOf(date: unknown): number {
  return Date.prototype.getTime.call(date);
}

export function isDate(value: unknown): value is Date {
  if (!(value instanceof Date) && builtInName(value) !== 'Date') return false;
  try {
    timeOf(value);
    return true;
  } catch {
    return false;
  }
}

/** The ISO 8601 text of a valid Date, or `undefined` for an invalid one. */
export function isoText(date: Date): string | undefined {
  return Number.isNaN(timeOf(date)) ? undefined : dateToText(date);
}

const PAST_MILLISECOND = /\d\d:\d\d:\d\d[.,]\d{3}0*[1-9]/;

/** Whether the date's own JSON text has digits past the millisecond, which its key would lose. */
export function isFinerThanMillisecond(date: Date): boolean {
  const { toJSON, toISOString } = Date.prototype;
  if (date.toJSON === toJSON && date.toISOString === toISOString) return false;
  try {
    return PAST_MILLISECOND.test(date.toJSON());
  } catch {
    // A subclass with no JSON text shows no such digits.
    return false;
  }
}

const TOO_FINE =
  'this Date has digits past the millisecond, which a key would lose. Have a normalizer convert it to date.toJSON(), or to a plain Date.';

export const dateTag: Tag<Date> = {
  name: '$:date',
  expected: 'a time such as "2026-03-20T00:00:00.000Z"',
  matches: isDate,
  read(content) {
    if (typeof content !== 'string') return undefined;
    const date = new Date(content);
    return isoText(date) === content ? date : undefined;
  },
};

export const writeDate: TagWriter<Date> = (out, at, date, depth) => {
  const text = isoText(date);
  if (text === undefined) throw invalidTime('Date');
  if (isFinerThanMillisecond(date)) throw new Fault('UNSUPPORTED_VALUE', TOO_FINE);
  return writeTag(out, at, dateTag, `"${text}"`, depth);
};

/** It is false if either Date cannot be written. */
export function isSameDate(a: Date, b: Date): boolean {
  return timeOf(a) === timeOf(b) && !isFinerThanMillisecond(a) && !isFinerThanMillisecond(b);
}
