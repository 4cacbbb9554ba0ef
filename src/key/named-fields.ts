// The fields of a key that is declared by its names.
import { symbolFault } from '../canonical/fault.js';
import { type Members, symbolMember } from '../canonical/members.js';
import { type BytesConsumer, formOf, type Writer } from '../canonical/write/scratch.js';
import { newShape } from '../canonical/write/shapes.js';
import { writeMembers } from '../canonical/write/value.js';
import { KeyError, type Path } from '../errors.js';
import { fieldsOfEntries } from './fields.js';

export function missingField(path: Path): KeyError {
  const message = 'this field is missing or undefined. Give it a value; null is one.';
  return new KeyError('MISSING_FIELD', message, { path });
}

export function unexpectedField(path: Path): KeyError {
  const message = 'this field is not part of the key. Leave it out, or declare it.';
  return new KeyError('UNEXPECTED_FIELD', message, { path });
}

export function namedFields(declared: readonly string[]) {
  // Names that have been an object's are interned, and compare by pointer.
  const names = Object.keys(fieldsOfEntries(Array.from(declared, (name) => [name, 0])));
  const shape = { ...newShape(names), recurs: true };
  /** For each position in the last object, the place of its name: most callers keep one order. */
  const guesses = names.map((_, place) => place);

  const write: Writer<Members> = (out, at, fields, depth) => {
    const values = new Array<unknown>(names.length);
    let count = 0;
    for (const name in fields) {
      // biome-ignore lint/suspicious/noPrototypeBuiltins: V8 makes only this spelling free in for-in
      if (!Object.prototype.hasOwnProperty.call(fields, name)) continue;
      const value = fields[name];
      if (value === undefined) continue;
      let place = count < names.length ? guesses[count] : 0;
      if (names[place] !== name) {
        place = 0;
        while (place < names.length && names[place] !== name) place++;
        if (place === names.length) throw unexpectedField([name]);
        guesses[count] = place;
      }
      values[place] = value;
      count++;
    }
    if (count < names.length)
      throw missingField([names[names.findIndex((_, place) => !(place in values))]]);
    const symbol = symbolMember(fields);
    if (symbol !== undefined) throw symbolFault(symbol);
    return writeMembers(out, at, fields, shape, values, depth);
  };
  return <Result>(fields: Members, form: BytesConsumer<Result>): Result =>
    formOf(write, fields, form);
}
