import { isDayOfCalendar } from '../../codec/calendar.js';
import { mirrorDigits, orderedBy } from '../spelling/sorting.js';
import { fixedWidth, verbatim } from '../spelling/spelling.js';
import { converting, type FieldType, hexStarts } from './field-type.js';

const DAY_WIDTH = 10;

function isDay(value: unknown): value is string {
  if (typeof value !== 'string' || !/^\d{4}-\d\d-\d\d$/.test(value)) return false;
  const [year, month, day] = [value.slice(0, 4), value.slice(5, 7), value.slice(8)];
  return isDayOfCalendar(Number(year), Number(month), Number(day));
}

export const dayField = (): FieldType => ({
  kind: 'day',
  ...converting({
    expected: 'a day of the calendar as "YYYY-MM-DD"',
    fix: 'For a Date, pass date.toISOString().slice(0, 10) or declare field.instant().',
    toText: (value) => (isDay(value) ? value : undefined),
    toValue: String,
  }),
  inTemplate: fixedWidth(DAY_WIDTH),
  inSortKey: orderedBy(verbatim(fixedWidth(DAY_WIDTH)), mirrorDigits),
  textStarts: hexStarts(DAY_WIDTH),
  texts: 'open',
  samples: ['2001-01-01'],
  minLength: DAY_WIDTH,
  takesAnyString: false,
  hash: undefined,
});
