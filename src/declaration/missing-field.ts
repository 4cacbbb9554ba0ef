import { KeyError, type Path } from '../errors.js';

/** A field with a type says more: where else it was sought, and what else to do. */
export function missingField(path: Path, also = '', otherFix = '; null is one'): KeyError {
  const message = `this field is missing or undefined${also}. Give it a value${otherFix}.`;
  return new KeyError('MISSING_FIELD', message, { path });
}
