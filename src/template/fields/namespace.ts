// The functions of `field`. As the exports of a module, and not the members of an object, a bundler
// can drop those that a program does not call, and with them the hashes.
import { KeyError } from '../../errors.js';
import { sortingOf } from '../spelling/sorting.js';
import { booleanField } from './boolean.js';
import { dayField } from './day.js';
import {
  type AnyField,
  type Field,
  fieldTypeOf,
  type InputOf,
  type OptionalField,
  type OutputOf,
  toField,
} from './field.js';
import type { DeclaredFieldType } from './field-type.js';
import { instantField } from './instant.js';
import { bigintField, intField } from './integer.js';
import { numberField } from './number.js';
import { oneOfField } from './one-of.js';
import { optionalField } from './optional.js';
import { paddedField } from './padded.js';
import { rawField, stringField } from './string.js';
import { uuidField } from './uuid.js';
import { digestField, sha256Field, tokenField } from './whole-key.js';

function declare<Made>(type: DeclaredFieldType): Made {
  return toField(() => type);
}

/** A string and nothing else. With `case: 'lower'`, `'Ann'` is written `ann`. */
export function string(options?: { readonly case?: 'keep' | 'lower' | 'upper' }): Field<string> {
  return declare(stringField(options));
}

/** A safe integer of either sign: `42` is written `42`, and `b42` in a sort key. */
export function int(): Field<number> {
  return declare(intField());
}

/** An integer from 0 that fits in `width` digits: with a width of 4, `42` is written `0042`. */
export function padded(width: number): Field<number> {
  return declare(paddedField(width));
}

/** A finite number: `0.5` is written `0.5`, and `bfe0000000000000` in a sort key. */
export function number(): Field<number> {
  return declare(numberField());
}

/** A bigint: `42n` is written `42`, and `b42` in a sort key. */
export function bigint(): Field<bigint> {
  return declare(bigintField());
}

/** A boolean, written `false` or `true`. */
export function boolean(): Field<boolean> {
  return declare(booleanField());
}

/** A day of the calendar, given and written as `2026-03-20`. */
export function day(): Field<string> {
  return declare(dayField());
}

/** A valid Date, written `2026-03-20T09:30:00.000Z`. */
export function instant(): Field<Date> {
  return declare(instantField());
}

/** A UUID of any version, written in lower case. */
export function uuid(): Field<string> {
  return declare(uuidField());
}

/** One of these strings, as in `field.oneOf(['draft', 'live'])`. */
export function oneOf<const Value extends string>(values: readonly Value[]): Field<Value> {
  return declare(oneOfField(values));
}

/** A string that is not escaped, such as `a/b c`. Only a template's last placeholder can be raw. */
export function raw(): Field<string> {
  return declare(rawField());
}

/** A whole key as its token, which parses back: `{ a: 1 }` is written `eyJhIjoxfQ`. */
export function token<Value = unknown>(): Field<Value> {
  return declare(tokenField());
}

// The overloads with no argument come last, because `Parameters` and `ReturnType` see only the last.

/** A whole key as its 64-bit digest. Building refuses every string, even one of hex digits. */
export function digest<Value extends object = object>(options: {
  readonly acceptHash: false;
}): Field<Value, string>;
export function digest<Value extends object = object>(
  options: { readonly acceptHash?: boolean | undefined } | undefined,
): Field<Value | string, string>;
/**
 * A whole key as its 64-bit digest: `{}` is written `2e1472b57af294d1`. Parsing gives those
 * digits, and building takes them back. Where an adversary chooses the values, use `sha256`.
 */
export function digest<Value extends object = object>(): Field<Value | string, string>;
export function digest(...given: unknown[]): unknown {
  return declare(digestField(given));
}

/** A whole key as its SHA-256. Building refuses every string, even one of hex digits. */
export function sha256<Value extends object = object>(options: {
  readonly acceptHash: false;
}): Field<Value, string>;
export function sha256<Value extends object = object>(
  options: { readonly acceptHash?: boolean | undefined } | undefined,
): Field<Value | string, string>;
/**
 * Like `digest`, with the 64 hex digits of the key's SHA-256. For a value from a request, pass
 * `{ acceptHash: false }`. Otherwise a request can send a hash, and so choose another value's key.
 */
export function sha256<Value extends object = object>(): Field<Value | string, string>;
export function sha256(...given: unknown[]): unknown {
  return declare(sha256Field(given));
}

/**
 * The same field, which may also be `null` or absent. A template writes those as `%null` and
 * `%absent`. In a sort key, absent comes first, then `null`, then the values. To select the keys in
 * which it is absent, pass it as `undefined`: one that is left out means any.
 *
 * @example
 * const list = template('list:%tag%', { fields: { tag: field.optional(field.string()) } });
 * list({}); // => 'list:%absent'
 */
export function optional<Declared extends AnyField>(
  inner: Declared,
): Field<InputOf<Declared> | null | undefined, OutputOf<Declared> | null | undefined, true> {
  return toField((inSortKey) =>
    optionalField(fieldTypeOf('The argument of field.optional', inner, inSortKey)),
  );
}

/** In a sort key, the same field with the greatest value first: `field.desc(field.instant())`. */
export function desc<Declared extends AnyField>(
  ascending: Declared,
): Field<InputOf<Declared>, OutputOf<Declared>, Declared extends OptionalField ? true : boolean> {
  const type = fieldTypeOf('The argument of field.desc', ascending, true);
  if (type.isDescending || !sortingOf(type).descending) {
    const reason = type.isDescending ? 'is descending already' : 'has no order';
    const message = `This ${type.kind} field ${reason}. Use it without field.desc().`;
    throw new KeyError('INVALID_ARGUMENT', message);
  }
  return toField(() => ({ ...type, isDescending: true }));
}
