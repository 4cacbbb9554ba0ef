import { describe, KeyError, type Path } from '../errors.js';
import type { DeclaredField } from './declaration.js';

/** `declared` is given for a field that has a type. */
export function missingField(path: Path, declared?: DeclaredField): KeyError {
  const hasColumn = declared?.column !== undefined && declared.column !== declared.name;
  const also = hasColumn ? `, and so is its column ${describe(declared.column)}` : '';
  const fix =
    declared?.optional === false ? ', or declare it with optional: true' : '; null is one';
  const message = `this field is missing or undefined${also}. Give it a value${fix}.`;
  return new KeyError('MISSING_FIELD', message, { path });
}
