import { checkInteger } from '../../options.js';
import { mirrorDigits, orderedBy } from '../spelling/sorting.js';
import { fixedWidth, verbatim } from '../spelling/spelling.js';
import { converting, type FieldType } from './field-type.js';

const MAX_PADDED_WIDTH = 64;

export function paddedField(width: number): FieldType {
  checkInteger('width', width, 1, MAX_PADDED_WIDTH);
  // This avoids `10 ** width`, which the language lets an engine round.
  const max = Math.min(Number('9'.repeat(width)), Number.MAX_SAFE_INTEGER);
  const fits = (value: number): boolean => Number.isInteger(value) && value >= 0 && value <= max;
  const pad = (value: unknown): string => `${value}`.padStart(width, '0');
  const end = fixedWidth(width);
  return {
    kind: 'padded',
    ...converting({
      expected: `an integer from 0 to ${max}`,
      fix: 'field.int() takes any safe integer.',
      toText: (value) => (fits(value as number) ? pad(value) : undefined),
      toValue: Number,
    }),
    inTemplate: end,
    inSortKey: orderedBy(verbatim(end), mirrorDigits),
    textStarts: undefined,
    texts: 'open',
    samples: [pad(1), pad(max)],
    minLength: width,
    takesAnyString: false,
    hash: undefined,
  };
}
