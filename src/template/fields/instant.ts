import { isDate, isFinerThanMillisecond, isoText } from '../../canonical/tags/date.js';
import { HIGH_MARK, mirror, mirrorDigits, orderedBy } from '../spelling/sorting.js';
import type { EndFinder, Spelling } from '../spelling/spelling.js';
import { converting, type FieldType } from './field-type.js';

const INSTANT_WIDTH = 24;
/** A year outside 0000 to 9999 has a sign and six digits, in place of four digits. */
const LONG_YEAR_WIDTH = 7;
const LONG_INSTANT_WIDTH = 27;

const instantEnd: EndFinder = (key, start) =>
  start + (/\d/.test(key.charAt(start)) ? INSTANT_WIDTH : LONG_INSTANT_WIDTH);

const mirrorYear = (text: string): string =>
  mirrorDigits(text.slice(0, LONG_YEAR_WIDTH)) + text.slice(LONG_YEAR_WIDTH);

// ISO 8601 alone does not sort: "+" is below the digits, and the years before 0000 count backwards.
const sortableInstant: Spelling = {
  encode: (text) => (text[0] === '-' ? mirrorYear(text) : text.replace(/^\+/, HIGH_MARK)),
  decode: (written) => (written[0] === '-' ? mirrorYear(written) : written.replace(/^~/, '+')),
  end: instantEnd,
};

const mirrorSign = /* @__PURE__ */ mirror('-~');

const mirrorInstant = (text: string): string =>
  mirrorDigits(mirrorSign(text.slice(0, 1)) + text.slice(1));

export const instantField = (): FieldType => ({
  kind: 'instant',
  ...converting({
    expected: 'a valid Date',
    fix: 'If it has digits past the millisecond, pass new Date(date.getTime()) to drop them, or declare field.string() and pass date.toJSON().',
    toText: (value) =>
      isDate(value) && !isFinerThanMillisecond(value) ? isoText(value) : undefined,
    toValue: (text) => new Date(text),
  }),
  inTemplate: instantEnd,
  inSortKey: orderedBy(sortableInstant, mirrorInstant),
  textStarts: undefined,
  texts: 'open',
  samples: ['2001-01-01T00:00:00.000Z', '+010000-01-01T00:00:00.000Z'],
  minLength: INSTANT_WIDTH,
  takesAnyString: false,
  hash: undefined,
});
