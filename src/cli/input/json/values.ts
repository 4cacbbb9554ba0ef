// Takes the values of the key's fields out of a parsed JSON record, each as its type.
import { isPlainObject, type Members } from '../../../canonical/members.js';
import type { TypeName } from '../../../declaration/type-names.js';
import { decimalType } from '../../../declaration/types/decimal.js';
import { KeyError, prefixPath } from '../../../errors.js';
import { quoteName } from '../../failure.js';
import type { FieldType, Job, KeyField } from '../../job.js';
import { checkSameValue } from '../two-names.js';
import { namedFields, placesOf } from './places.js';
import { numberSearch, sourcesAt } from './sources.js';

const ARRAY_INDEX = /^(0|[1-9]\d*)$/;
/** A cell of these types has no exponent, but JSON may write a whole number as `1e3` or `1.0`. */
const WHOLE_TYPES: readonly TypeName[] = ['int', 'bigint', 'boolean'];

function missingFieldError({ steps, otherName }: KeyField, { isDeclared, isPairs }: Job): KeyError {
  const path = steps.join('.');
  const names = quoteName(path) + (otherName === undefined ? '' : ` or ${quoteName(otherName)}`);
  let fix = 'Give it one, null if need be, or leave it out of the key.';
  if (isDeclared) fix = isPairs ? fix : 'If it may be absent, give it "optional": true in --key.';
  else if (path.includes('[')) fix += ' For an element of an array, write --paths items.0.id.';
  else if (steps.length === 1 && path.includes('.')) fix += ' For a nested field, use --paths.';
  return new KeyError('MISSING_FIELD', `The record has no field ${names}. ${fix}`);
}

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

/** What a type is given: the text of a number, a boolean or a plain object, or else the value. */
function givenFor(value: unknown, { name }: FieldType, source: string | undefined): unknown {
  if (source?.startsWith('{')) return name === 'object' ? source : value;
  if (source !== undefined) {
    return WHOLE_TYPES.includes(name) ? decimalType.readText(source, {}) : source;
  }
  return typeof value === 'object' ? value : String(value);
}

/**
 * Returns a function that gives the value of each named field, in order. An optional field that is
 * absent or null has `undefined`.
 */
export function valuesReader(job: Job): (record: Members, text: string) => unknown[] {
  const fields = namedFields(job);
  const places = placesOf(job);
  const indexes = places.map(({ field }) => fields.findIndex(({ name }) => name === field.name));
  const searches = places.map(({ steps }) => numberSearch(steps[steps.length - 1]));
  return (record, text) => {
    const values = new Array<unknown>(fields.length);
    let sources: (string | undefined)[] | undefined;
    for (let i = 0; i < places.length; i++) {
      const { field, steps, type } = places[i];
      let value = valueAtSteps(record, steps);
      if (value === undefined) continue;
      if (type) {
        // The parsed value says less than its text: 19.9 may have been written as 19.90.
        let source = typeof value === 'number' ? searches[i](text, value) : undefined;
        if (source === undefined && (typeof value === 'number' || type.name === 'object')) {
          sources ??= sourcesAt(text, places);
          source = sources[i];
        }
        try {
          value = type.read(givenFor(value, type, source));
        } catch (error) {
          throw prefixPath(steps, error);
        }
      }
      if (indexes[i] in values) checkSameValue(field, values[indexes[i]], value);
      values[indexes[i]] = value;
    }
    const missing = fields.find(({ optional }, i) => !optional && values[i] === undefined);
    if (missing) throw missingFieldError(missing, job);
    return values;
  };
}
