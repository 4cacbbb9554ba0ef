// Turns what arrived for a field into its value in the key.
import { DECLINED, type ValueReader } from '../canonical/write/known-field.js';
import { describeSpelling, KeyError } from '../errors.js';
import type { DeclaredField } from './declaration.js';
import { missingField } from './missing-field.js';
import { OR_NULL } from './type-names.js';
import type { DeclaredType, TextOptions } from './types/declared-type.js';
import { TYPES } from './types/index.js';

/** `read` throws `INVALID_FIELD` or `MISSING_FIELD`, and its caller adds the field's name to the path. */
export interface FieldReader extends ValueReader {
  readonly declared: DeclaredField;
  readonly type: DeclaredType;
}

const declines = () => DECLINED;

/** Empty text is NULL where the field allows NULL, unless it is a value of the type. */
export function fieldReader(declared: DeclaredField, options: TextOptions = {}): FieldReader {
  const { orNull, optional } = declared;
  const type = TYPES[declared.type];
  const { expected, readText, readValue, fixFor, writeCommon = declines } = type;
  const emptyIsNull = (orNull || optional) && type.empty !== '';

  function refusal(given: unknown): KeyError {
    const nullFix = `If that means NULL, use the type '${declared.type}${OR_NULL}', or set optional: true to leave the field out.`;
    const fix =
      options.fixFor?.(given) ?? (given === null || given === '' ? nullFix : fixFor?.(given));
    const message = `expected ${expected}, got ${describeSpelling(given)}.${fix ? ` ${fix}` : ''}`;
    return new KeyError('INVALID_FIELD', message);
  }

  function read(given: unknown): unknown {
    let value: unknown;
    if (given === null || given === undefined || (emptyIsNull && given === '')) {
      if (optional) return undefined;
      if (given === undefined) throw missingField([], declared);
      if (orNull) return null;
    } else {
      value = typeof given === 'string' ? readText(given, options) : readValue?.(given);
    }
    if (value === undefined) throw refusal(given);
    return value;
  }

  return { declared, type, read, writeCommon };
}
