// A field that may also be `null` or absent. Its marks are stored, so they never change.
import { describe, KeyError } from '../../errors.js';
import type { Marks } from '../spelling/spelling.js';
import type { DeclaredFieldType, FieldType } from './field-type.js';

// No escape starts with "%a" or "%n". So a value needs no mark, and keeps the key that it has in a
// field that is not optional.
const inTemplate: Marks = { absent: '%absent', null: '%null', value: '' };
// Nothing sorts below the empty string, so in a sort key a value needs a mark too.
const ascending: Marks = { absent: '0', null: '1', value: '=' };
const descending: Marks = { value: '=', null: 'y', absent: 'z' };

/** Only a text that is not escaped can imitate a mark. */
function writeUnlikeMarks(type: FieldType, value: unknown, name: string): string {
  const text = type.write(value, name);
  if (text !== inTemplate.absent && text !== inTemplate.null) return text;
  const message = `The raw value ${describe(text)} is the mark of no value. Use field.string().`;
  throw new KeyError('AMBIGUOUS_KEY', message, { path: [name] });
}

export function optionalField(type: DeclaredFieldType): DeclaredFieldType {
  if (type.isDescending) {
    const fix = 'Write field.desc(field.optional(…)): the values, then null, then absent.';
    throw new KeyError('INVALID_ARGUMENT', `field.optional takes no descending field. ${fix}`);
  }
  const optional = { ...type, optional: { inTemplate, ascending, descending } };
  if (typeof type.inTemplate !== 'object') return optional;
  return { ...optional, write: (value, name) => writeUnlikeMarks(type, value, name) };
}
