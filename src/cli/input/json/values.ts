// Takes the values of the key's fields out of a parsed JSON record, each as its type.
import { isPlainObject, type Members } from '../../../canonical/members.js';
import type { FieldReader } from '../../../declaration/field-reader.js';
import { plainDecimal } from '../../../declaration/types/decimal.js';
import { prefixPath } from '../../../errors.js';
import { isOptional, type Job } from '../../job.js';
import { checkSameValue } from '../two-names.js';
import type { FieldWarnings } from './field-warnings.js';
import { missingFieldError } from './field-warnings.js';
import type { RecordParser } from './parser.js';

const ARRAY_INDEX = /^(0|[1-9]\d*)$/;

/** Returns `undefined` if the record has nothing there. */
function valueAtSteps(record: unknown, steps: readonly string[]): unknown {
  let value = record;
  for (const step of steps) {
    const canHaveStep = Array.isArray(value) ? ARRAY_INDEX.test(step) : isPlainObject(value);
    if (!canHaveStep || !Object.hasOwn(value as object, step)) return undefined;
    value = (value as Members)[step];
  }
  return value;
}

/** What a type is given. A value says less than its text: 19.9 may have been written as 19.90. */
function givenFor(value: unknown, text: string | undefined, { type }: FieldReader): unknown {
  if (text === undefined) return typeof value === 'object' ? value : String(value);
  return type.fromJson === 'whole number' ? plainDecimal(text) : text;
}

/**
 * Returns a function that gives the value of each named field of the record that `parser` has just
 * read, in order. An optional field that is absent or null has `undefined`.
 */
export function valuesReader(
  job: Job,
  parser: RecordParser,
  warnings: FieldWarnings,
): (record: Members) => unknown[] {
  const fields = job.namedFields;
  const { locations } = parser;
  const indexes = locations.map(({ field }) => fields.indexOf(field));
  return (record) => {
    const values = new Array<unknown>(fields.length);
    for (let i = 0; i < locations.length; i++) {
      const { field, steps } = locations[i];
      let value = valueAtSteps(record, steps);
      if (value === undefined) continue;
      if (field.reader) {
        const text = parser.texts[i];
        try {
          value = field.reader.read(givenFor(value, text, field.reader));
        } catch (error) {
          throw prefixPath(steps, error);
        }
        warnings.see(field, text);
      }
      if (indexes[i] in values) checkSameValue(field, values[indexes[i]], value);
      values[indexes[i]] = value;
    }
    const missing = fields.find((field, i) => !(i in values) && !isOptional(field));
    if (missing) throw missingFieldError(missing, job);
    return values;
  };
}
