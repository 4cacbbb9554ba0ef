// Gives a field the reader of its type, with advice that names options in place of functions.
import { isPlainObject } from '../../canonical/members.js';
import type { DeclaredField } from '../../declaration/declaration.js';
import { valueReader } from '../../declaration/read-value.js';
import { OR_NULL, type TypeName } from '../../declaration/type-names.js';
import type { Zone } from '../../declaration/types/declared-type.js';
import type { FieldType } from '../job.js';

const NULL_WORD = /^(null|\\N|N\/?A)$/i;
const FIX_FOR_NO_ZONE = 'Name one with --zone, as in --zone UTC or --zone Europe/Berlin.';

function fixFor(given: unknown): string | undefined {
  if (given === null || given === '') return undefined;
  if (isPlainObject(given)) return 'For an object, use the type object.';
  const isNullWord = typeof given === 'string' && NULL_WORD.test(given);
  return isNullWord ? `If that is how a CSV file writes NULL, pass --null '${given}'.` : '';
}

/** The type of a field of `--key`. It reads a value as `defineKey` does. */
export function declaredType(field: DeclaredField, zone: Zone | undefined): FieldType {
  return {
    name: field.type,
    allowsNull: field.orNull || field.optional,
    read: valueReader(field, { zone, fixForNoZone: FIX_FOR_NO_ZONE, fixFor }),
  };
}

/**
 * A type from `--types`. It differs from a declared type in two ways: every type lets `null` through,
 * and `string-or-null` reads the empty string as `null`.
 */
export function listedType(
  { type, orNull }: { type: TypeName; orNull: boolean },
  zone?: Zone,
): FieldType {
  const fixForEmpty = `If an empty cell is null, use the type ${type}${OR_NULL}.`;
  const read = valueReader(
    { type, orNull, optional: false },
    {
      zone,
      fixForNoZone: FIX_FOR_NO_ZONE,
      fixFor: (given) => (given === '' ? fixForEmpty : fixFor(given)),
    },
  );
  return {
    name: type,
    allowsNull: true,
    read: (given) => (given === null || (orNull && given === '') ? null : read(given)),
  };
}
