// Turns what arrived for a field into its value in the key.

import { isObject, type Members } from '../canonical/members.js';
import { finalValue } from '../canonical/stand-ins.js';
import { DECLINED, type ValueReader } from '../canonical/write/known-field.js';
import { describe, describeSpelling, KeyError } from '../errors.js';
import type { DeclaredField } from './declaration.js';
import { VALUE_OPTIONS } from './field-options.js';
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
  const { expected, readText, readValue, fixFor } = type;
  const hasOptions = VALUE_OPTIONS.some((name) => declared[name] !== undefined);
  const writeCommon = (!hasOptions && type.writeCommon) || declines;
  const emptyIsNull = (orNull || optional) && type.empty !== '';

  function missing(): KeyError {
    const { name, column = name } = declared;
    const also = column === name ? '' : `, and so is its column ${describe(column)}`;
    return missingField(
      [],
      also,
      optional
        ? ' or null, and check that the query selects it'
        : ', or declare it with optional: true',
    );
  }

  function refusal(given: unknown): KeyError {
    const nullFix = `If that means NULL, use the type '${declared.type}${OR_NULL}', or set optional: true or 'if-null' to leave the field out.`;
    const fix =
      options.fixFor?.(given) ??
      (given === null || given === '' ? nullFix : fixFor?.(given, declared));
    const message = `expected ${expected}, got ${describeSpelling(given)}.${fix ? ` ${fix}` : ''}`;
    return new KeyError('INVALID_FIELD', message);
  }

  /**
   * An object whose `toJSON` gives a text is read as that text. A Date is not such an object, and nor
   * is a typed array: the text of Arrow's decimal is its digits without their scale.
   */
  function readOther(given: unknown): unknown {
    const value = readValue?.(given, declared);
    if (value !== undefined || !isObject(given) || type.refusesTextOf?.(given as Members))
      return value;
    const [text] = finalValue(given);
    if (typeof text !== 'string' || ArrayBuffer.isView(given)) return undefined;
    const ofText = readText(text, declared, options);
    if (ofText === undefined) throw refusal(text);
    return ofText;
  }

  function read(given: unknown): unknown {
    let value: unknown;
    if (given === null || given === undefined || (emptyIsNull && given === '')) {
      if (given === undefined && optional !== true) throw missing();
      if (optional) return undefined;
      if (orNull) return null;
    } else {
      value = typeof given === 'string' ? readText(given, declared, options) : readOther(given);
    }
    if (value === undefined) throw refusal(given);
    return value;
  }

  return { declared, type, read, writeCommon };
}
