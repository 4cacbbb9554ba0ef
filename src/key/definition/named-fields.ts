// Reads the fields of a key that is declared by its names.
import { symbolFault } from '../../canonical/fault.js';
import { type Members, symbolMember } from '../../canonical/members.js';
import { declareNames, INCOMPLETE, writeDeclared } from '../../canonical/write/declared.js';
import type { Writer } from '../../canonical/write/output.js';
import { type BytesConsumer, withWritten } from '../../canonical/write/scratch.js';
import type { RowFields } from '../../declaration/definition-mark.js';
import { invalidArgument, KeyError, type Path } from '../../errors.js';
import { fieldsOfEntries, membersOf } from '../fields.js';
import { fieldOfRow, isDirectName } from '../row-field.js';

/** Checks a key's fields, writes them, and returns what `consume` makes of the bytes. */
export type FieldsWriter = <Result>(fields: unknown, consume: BytesConsumer<Result>) => Result;

/** The two ways in which a definition reads its argument. */
export interface DefinedFields {
  readonly write: FieldsWriter;
  /** For `dedupe` and `groupBy`. */
  readonly rows?: RowFields;
}

/** Gives the value of each declared name, in the declared order. */
type RowReader = (row: Members) => unknown[];

export function missingField(path: Path): KeyError {
  const message = 'this field is missing or undefined. Give it a value; null is one.';
  return new KeyError('MISSING_FIELD', message, { path });
}

export function unexpectedField(path: Path): KeyError {
  const message = 'this field is not part of the key. Leave it out, or declare it.';
  return new KeyError('UNEXPECTED_FIELD', message, { path });
}

/** A checked copy of a list of names. */
export function checkFieldNames(declared: readonly string[]): string[] {
  // A name that has been a property of an object is interned, and so is faster to look up.
  return Object.keys(fieldsOfEntries(Array.from(declared, (name) => [name, 0])));
}

/** Reads these names from any object, and looks at nothing else in it. */
function rowReader(names: readonly string[]): RowReader {
  const isDirect = names.map(isDirectName);
  return (row) => {
    if (typeof row !== 'object' || row === null) throw invalidArgument('A row', 'an object', row);
    const values = new Array<unknown>(names.length);
    for (let i = 0; i < values.length; i++) {
      let value = isDirect[i] ? row[names[i]] : undefined;
      if (value === undefined) value = fieldOfRow(row, names[i]);
      if (value === undefined) throw missingField([names[i]]);
      values[i] = value;
    }
    return values;
  };
}

/** Reads a plain object that must have exactly these names. */
function exactReader(names: readonly string[]): RowReader {
  /** For each position in the last object, the place of its name: most callers keep one order. */
  const guesses = names.map((_, place) => place);
  return (fields) => {
    const symbol = symbolMember(fields);
    if (symbol !== undefined) throw symbolFault(symbol);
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
    if (count < names.length) {
      throw missingField([names[names.findIndex((_, place) => !(place in values))]]);
    }
    return values;
  };
}

/** Takes a plain object or a key that has exactly these names. */
export function exactNames(names: readonly string[]): DefinedFields {
  const declaration = declareNames(names);
  const read = exactReader(names);
  const write: Writer<Members> = (out, _at, row) => writeDeclared(out, declaration, row, read(row));
  return {
    write: (fields, consume) => withWritten(write, membersOf(fields), consume),
    rows: { names, optional: [], read: (fields) => read(membersOf(fields)) },
  };
}

/** Takes these names from any object, and ignores the rest of it. */
export function namesOfRows(names: readonly string[]): DefinedFields {
  const declaration = declareNames(names);
  const read = rowReader(names);
  const allDirect = names.every(isDirectName);
  const write: Writer<Members> = (out, _at, row) => {
    // Reading each field as it is written saves a tenth of the time. The reader takes over for
    // what is left: a missing field, a key, and a value that is no object.
    if (allDirect && typeof row === 'object' && row !== null) {
      const end = writeDeclared(out, declaration, row, undefined);
      if (end !== INCOMPLETE) return end;
    }
    return writeDeclared(out, declaration, row, read(row));
  };
  return {
    write: (row, consume) => withWritten(write, row as Members, consume),
    rows: { names, optional: [], read: (row) => read(row as Members) },
  };
}
