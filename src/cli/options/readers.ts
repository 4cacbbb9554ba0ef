// Gives a field the reader of its type, with advice that names options in place of functions.
import { isPlainObject } from '../../canonical/members.js';
import type { DeclaredField } from '../../declaration/declaration.js';
import { type FieldReader, fieldReader } from '../../declaration/field-reader.js';
import { OR_NULL } from '../../declaration/type-names.js';
import type { Zone } from '../../declaration/types/declared-type.js';

const NULL_WORD = /^(null|\\N|N\/?A)$/i;
const FIX_FOR_NO_ZONE = 'Name one with --zone, as in --zone UTC or --zone Europe/Berlin.';

function fixFor(given: unknown): string | undefined {
  if (given === null || given === '') return undefined;
  if (isPlainObject(given)) return 'For an object, use the type object.';
  const isNullWord = typeof given === 'string' && NULL_WORD.test(given);
  return isNullWord ? `If that is how a CSV file writes NULL, pass --null '${given}'.` : '';
}

/** The reader of a field of `--key`. It reads a value as `defineKey` does. */
export function declaredReader(field: DeclaredField, zone: Zone | undefined): FieldReader {
  return fieldReader(field, { zone, fixForNoZone: FIX_FOR_NO_ZONE, fixFor });
}

/**
 * The reader of a type from `--types`. It differs from a declared type in two ways: every type lets
 * `null` through, and `string-or-null` reads the empty string as `null`.
 */
export function listedReader(field: DeclaredField, zone?: Zone): FieldReader {
  const fixForEmpty = `If an empty cell is null, use the type ${field.type}${OR_NULL}.`;
  const reader = fieldReader(field, {
    zone,
    fixForNoZone: FIX_FOR_NO_ZONE,
    fixFor: (given) => (given === '' ? fixForEmpty : fixFor(given)),
  });
  const isNull = (given: unknown) => given === null || (field.orNull && given === '');
  return { ...reader, read: (given) => (isNull(given) ? null : reader.read(given)) };
}
