// Reads the fields of a key that is declared by their types.
import { equals } from '../../canonical/equal.js';
import { symbolFault } from '../../canonical/fault.js';
import { isObject, type Members, symbolMember } from '../../canonical/members.js';
import { RESERVED_NAME } from '../../canonical/tags/tag.js';
import { declareNames, writeDeclared } from '../../canonical/write/declared.js';
import type { Writer } from '../../canonical/write/output.js';
import { withWritten } from '../../canonical/write/scratch.js';
import { writeValue } from '../../canonical/write/value.js';
import type { DeclaredField } from '../../declaration/declaration.js';
import { type ValueReader, valueReader } from '../../declaration/read-value.js';
import { describe, invalidArgument, KeyError, prefixPath } from '../../errors.js';
import { membersOf } from '../fields.js';
import { fieldOfRow, isDirectName } from '../row-field.js';
import { type DefinedFields, missingField, unexpectedField } from './named-fields.js';

/** Where a field stands in a row, and how its value is read. */
interface Source {
  readonly name: string;
  /** Only if it is not the name. */
  readonly column: string | undefined;
  readonly optional: boolean;
  /** Whether `isDirectName` holds for the name and the column. */
  readonly isDirect: boolean;
  readonly read: ValueReader;
}

function sourceOf(field: DeclaredField, names: readonly string[]): Source {
  const { name, optional } = field;
  const column = field.column === name ? undefined : field.column;
  if (column !== undefined && names.includes(column)) {
    const message = `the column ${describe(column)} is also the name of another field, so a row's ${describe(column)} could mean either. Give that field another name, or the column an alias.`;
    throw new KeyError('INVALID_ARGUMENT', message, { path: [name] });
  }
  const isDirect = isDirectName(name) && isDirectName(column ?? name);
  return { name, column, optional, isDirect, read: valueReader(field) };
}

function readSource({ name, column, optional, isDirect, read }: Source, row: Members): unknown {
  let named = isDirect ? row[name] : undefined;
  let stored = isDirect && column !== undefined ? row[column] : undefined;
  if (named === undefined && stored === undefined) {
    named = fieldOfRow(row, name);
    if (column !== undefined) stored = fieldOfRow(row, column);
  }
  if (named === undefined && stored === undefined) {
    if (optional) return undefined;
    if (column === undefined) throw missingField([]);
    const message = `the row has neither this field nor its column ${describe(column)}. Give it one of them.`;
    throw new KeyError('MISSING_FIELD', message, { path: [] });
  }
  if (named === undefined || stored === undefined)
    return read(named === undefined ? stored : named);
  const value = read(named);
  if (equals(value ?? null, read(stored) ?? null)) return value;
  const message = `the row has ${describe(named)} under this name, and ${describe(stored)} under its column ${describe(column)}. Leave one of them out.`;
  throw new KeyError('INVALID_FIELD', message);
}

/** Throws if `fields` has a member that is neither a name nor a column. */
function checkNoExtra(fields: Members, known: ReadonlySet<string | undefined>): void {
  const symbol = symbolMember(fields);
  if (symbol !== undefined) throw symbolFault(symbol);
  for (const name of Object.keys(fields)) {
    if (!known.has(name) && fields[name] !== undefined) throw unexpectedField([name]);
  }
}

/** With `ignoresExtra` it takes any object. Otherwise it takes a plain object or a key. */
export function typedFields(
  fields: readonly DeclaredField[],
  ignoresExtra: boolean,
): DefinedFields {
  const names = fields.map(({ name }) => name);
  const sources = fields.map((field) => sourceOf(field, names));
  const known = new Set(sources.flatMap(({ name, column }) => [name, column]));

  function read(given: unknown): unknown[] {
    if (ignoresExtra && !isObject(given)) throw invalidArgument('A row', 'an object', given);
    const row = ignoresExtra ? (given as Members) : membersOf(given);
    if (!ignoresExtra) checkNoExtra(row, known);
    const values = new Array<unknown>(sources.length);
    let i = 0;
    try {
      for (; i < sources.length; i++) values[i] = readSource(sources[i], row);
    } catch (error) {
      throw prefixPath([names[i]], error);
    }
    return values;
  }

  const declaration = declareNames(names);
  // A reserved name is spelt in another way when it is the only one left, which `writeValue` knows.
  const write: Writer<unknown> = names.some((name) => RESERVED_NAME.test(name))
    ? (out, at, row) =>
        writeValue(out, at, Object.fromEntries(read(row).map((value, i) => [names[i], value])), 0)
    : (out, _at, row) => writeDeclared(out, declaration, row as Members, read(row));
  return {
    write: (row, consume) => withWritten(write, row, consume),
    rows: { names, optional: fields.map(({ optional }) => optional), read },
  };
}

/** Throws for a token that spells a value in another way than the definition would. */
export function refuseSpelling(stored: Members, written: Members): never {
  const name = Object.keys(stored).find(
    (one) => !Object.hasOwn(written, one) || !equals(stored[one], written[one]),
  ) as string;
  const message = `this definition never writes ${describe(stored[name])} here, so the token is of another kind. Read it with CompositeKey.decode.`;
  throw new KeyError('INVALID_FIELD', message, { path: [name] });
}
