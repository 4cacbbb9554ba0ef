import { isPlainObject } from '../../canonical/members.js';
import { describe, invalidArgument, KeyError } from '../../errors.js';
import { isStandardSchema, type StandardSchema } from '../../key/standard-schema.js';
import { booleanField } from './boolean.js';
import { dayField } from './day.js';
import type { DirectedFieldType, FieldTypes } from './field-type.js';
import { instantField } from './instant.js';
import { bigintField, intField } from './integer.js';
import { numberField } from './number.js';
import { oneOfField } from './one-of.js';
import { paddedField } from './padded.js';
import { schemaField } from './schema.js';
import { rawField, stringField } from './string.js';
import { uuidField } from './uuid.js';
import { digestField, sha256Field, tokenField } from './whole-key.js';

declare const types: unique symbol;

/**
 * The type of a placeholder, made by {@link field}: what building takes, and what parsing gives.
 *
 * @example
 * const id: Field<number> = field.int();
 * template('post:%id%', { fields: { id } })({ id: 7 }); // => 'post:7'
 */
export interface Field<Input = unknown, Output = Input> {
  readonly [types]: { readonly input: Input; readonly output: Output };
}

export type AnyField = Field | StandardSchema<unknown, unknown>;

export type InputOf<Declared> =
  Declared extends Field<infer Input, unknown>
    ? Input
    : Declared extends StandardSchema<infer Input, infer _Output>
      ? Input
      : never;

export type OutputOf<Declared> =
  Declared extends Field<unknown, infer Output>
    ? Output
    : Declared extends StandardSchema<infer _Input, infer Output>
      ? Output
      : never;

// A field shows users nothing of its type, so that the type can change between releases.
const fieldTypes = /* @__PURE__ */ new WeakMap<object, DirectedFieldType>();

function toField<Input, Output = Input>(type: DirectedFieldType): Field<Input, Output> {
  const declared = Object.freeze({ kind: type.kind });
  fieldTypes.set(declared, type);
  return declared as unknown as Field<Input, Output>;
}

function fieldTypeOf(name: string, declared: unknown, inSortKey: boolean): DirectedFieldType {
  const type = fieldTypes.get(declared as object);
  if (type) return type;
  if (isStandardSchema(declared)) return schemaField(declared, inSortKey);
  throw invalidArgument(name, 'a field, such as field.int(), or a Standard Schema', declared);
}

/** Reads the option `fields`. */
export function readFieldTypes(fields: unknown, inSortKey: boolean): FieldTypes {
  if (fields === undefined) return new Map();
  if (!isPlainObject(fields)) throw invalidArgument('fields', 'a plain object', fields);
  return new Map(
    Object.entries(fields).map(([name, declared]) => [
      name,
      fieldTypeOf(`The field ${describe(name)}`, declared, inSortKey),
    ]),
  );
}

/**
 * The types that a placeholder can be given. A Standard Schema can stand in for any of them.
 *
 * @example
 * const visits = template('visits:%on%', { fields: { on: field.day() } });
 * visits({ on: '2026-03-20' }); // => 'visits:2026-03-20'
 */
export const field = {
  /** A string and nothing else. With `case: 'lower'`, `'Ann'` is written `ann`. */
  string: (options?: { readonly case?: 'keep' | 'lower' | 'upper' }): Field<string> =>
    toField(stringField(options)),

  /** A safe integer of either sign: `42` is written `42`, and `b42` in a sort key. */
  int: (): Field<number> => toField(intField()),

  /** An integer from 0 that fits in `width` digits: with a width of 4, `42` is written `0042`. */
  padded: (width: number): Field<number> => toField(paddedField(width)),

  /** A finite number: `0.5` is written `0.5`, and `bfe0000000000000` in a sort key. */
  number: (): Field<number> => toField(numberField()),

  /** A bigint: `42n` is written `42`, and `b42` in a sort key. */
  bigint: (): Field<bigint> => toField(bigintField()),

  /** A boolean, written `false` or `true`. */
  boolean: (): Field<boolean> => toField(booleanField()),

  /** A day of the calendar, given and written as `2026-03-20`. */
  day: (): Field<string> => toField(dayField()),

  /** A valid Date, written `2026-03-20T09:30:00.000Z`. */
  instant: (): Field<Date> => toField(instantField()),

  /** A UUID of any version, written in lower case. */
  uuid: (): Field<string> => toField(uuidField()),

  /** One of these strings, as in `field.oneOf(['draft', 'live'])`. */
  oneOf: <const Value extends string>(values: readonly Value[]): Field<Value> =>
    toField(oneOfField(values)),

  /**
   * A string that is not escaped, such as `a/b c`. Only a template's last placeholder can be raw.
   */
  raw: (): Field<string> => toField(rawField()),

  /** A whole key as its token, which parses back: `{ a: 1 }` is written `eyJhIjoxfQ`. */
  token: <Value = unknown>(): Field<Value> => toField(tokenField()),

  /**
   * A whole key as its 64-bit digest: `{}` is written `2e1472b57af294d1`. Parsing gives those
   * digits, and building takes them back. Where an adversary chooses the values, use `sha256`.
   */
  digest: <Value extends object = object>(): Field<Value | string, string> =>
    toField(digestField()),

  /** Like `digest`, with the 64 hex digits of the key's SHA-256. */
  sha256: <Value extends object = object>(): Field<Value | string, string> =>
    toField(sha256Field()),

  /** In a sort key, the same field with the greatest value first: `field.desc(field.instant())`. */
  desc<Declared extends AnyField>(
    ascending: Declared,
  ): Field<InputOf<Declared>, OutputOf<Declared>> {
    const type = fieldTypeOf('The argument of field.desc', ascending, true);
    if (type.isDescending || !type.inSortKey.descending) {
      const reason = type.isDescending ? 'is descending already' : 'has no order';
      const message = `This ${type.kind} field ${reason}. Use it without field.desc().`;
      throw new KeyError('INVALID_ARGUMENT', message);
    }
    return toField({ ...type, isDescending: true });
  },
};
