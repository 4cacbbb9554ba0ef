// A time of any precision. Its value is text in UTC with no needless zero, as in 2026-03-20T10:30:00.1234Z.
import { isDate, isoText } from '../../canonical/tags/date.js';
import { MAX_DIGITS, type ValueOptions } from '../field-options.js';
import { fixForTime, MILLISECOND_DIGITS } from './date.js';
import type { DeclaredType } from './declared-type.js';
import { fitsDigits, parseTime, startOfSecond } from './time.js';

const ISO_LENGTH = 24;
const POINT = 19;

/** `iso` is the ISO text of a Date. The `fraction`, if given, takes the place of its milliseconds. */
function instantText(
  iso: string | undefined,
  { digits = MAX_DIGITS }: ValueOptions,
  fraction = iso?.slice(POINT + 1, -1),
): string | undefined {
  // A year outside 0 to 9999 makes that text longer.
  if (iso?.length !== ISO_LENGTH) return undefined;
  const kept = fraction?.slice(0, digits).replace(/0+$/, '');
  return `${iso.slice(0, POINT)}${kept && '.'}${kept}Z`;
}

const takesDate = ({ digits = MAX_DIGITS }: ValueOptions) => digits <= MILLISECOND_DIGITS;

export const instantType: DeclaredType<string> = {
  expected: 'a time such as 2026-03-20T10:30:00.123456Z, with at most 9 digits after the point',
  readText(text, field, options) {
    const time = parseTime(text);
    if (!time || (field.digits === undefined && !fitsDigits(time.fraction, MAX_DIGITS)))
      return undefined;
    return instantText(
      isoText(new Date(startOfSecond(time, field, options))),
      field,
      time.fraction,
    );
  },
  readValue: (given, field) =>
    takesDate(field) && isDate(given) ? instantText(isoText(given), field) : undefined,
  fixFor(given, field) {
    if (takesDate(field) || typeof given === 'string') return fixForTime(given);
    return 'A driver may cut a Date to milliseconds. Select the column as text, or declare digits: 3 and pass a Date.';
  },
};
