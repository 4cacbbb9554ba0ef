// Turns what arrived for a field into its value in the key.
import { describe, KeyError } from '../errors.js';
import type { DeclaredField } from './declaration.js';
import { OR_NULL } from './type-names.js';
import type { DeclaredType, TextOptions } from './types/declared-type.js';
import { TYPES } from './types/index.js';

/** Returns the value in the key, or `undefined` if the field is left out of the key. */
export type ValueReader = (given: unknown) => unknown;

/**
 * The reader throws `INVALID_FIELD`, and its caller adds the field's name to the path. Empty text
 * is NULL where the field allows NULL, except for a `string`, for which it is a value.
 */
export function valueReader(
  { type, orNull, optional }: Pick<DeclaredField, 'type' | 'orNull' | 'optional'>,
  options: TextOptions = {},
): ValueReader {
  const { expected, readText, readValue, fixFor }: DeclaredType = TYPES[type];
  const allowsNull = orNull || optional;
  const emptyIsNull = allowsNull && type !== 'string';

  function refusal(given: unknown): KeyError {
    const nullFix = `If that means NULL, use the type '${type}${OR_NULL}', or set optional: true to leave the field out.`;
    const fix =
      options.fixFor?.(given) ?? (given === null || given === '' ? nullFix : fixFor?.(given));
    const message = `expected ${expected}, got ${describe(given)}.${fix ? ` ${fix}` : ''}`;
    return new KeyError('INVALID_FIELD', message);
  }

  return (given) => {
    let value: unknown;
    if (given === null || given === undefined || (emptyIsNull && given === '')) {
      if (optional) return undefined;
      if (orNull && given !== undefined) return null;
    } else {
      value = typeof given === 'string' ? readText(given, options) : readValue?.(given);
    }
    if (value === undefined) throw refusal(given);
    return value;
  };
}
