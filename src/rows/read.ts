// Reads the fields of a plan from a row. `extra`, `column` and `optional` are applied here.

import { symbolFault } from '../canonical/fault.js';
import { isObject, type Members, symbolMember } from '../canonical/members.js';
import type { ValueReader } from '../canonical/write/known-field.js';
import { hasSameText } from '../canonical/write/scratch.js';
import type { DeclaredField } from '../declaration/declaration.js';
import { missingField } from '../declaration/missing-field.js';
import { describe, invalidArgument, KeyError, prefixPath } from '../errors.js';
import {
  fieldOfRow,
  hasEntryFor,
  hiddenFields,
  isDirectName,
  isKeyOrClone,
  isWrapper,
} from './field-of-row.js';
import type { FieldFinder, RowField, RowPlan } from './plan.js';

/**
 * Plain objects that hold the fields of a key. Unlike a row, such an object may lack a field that has
 * `optional: 'if-null'`, because its key has left that field out.
 */
export const keyCopies: WeakSet<object> = /* @__PURE__ */ new WeakSet();

function checkRow(row: unknown): Members {
  if (isObject(row)) return row as Members;
  throw invalidArgument('A row', 'an object', row);
}

/** The object in which the fields of a row are to be found. It throws for what is not a row. */
export function openRow({ open }: RowPlan, row: unknown): Members {
  return open === undefined ? checkRow(row) : open(row);
}

/** The names and the columns of these fields. */
export function propertiesOf(fields: readonly RowField[]): string[] {
  return fields.flatMap(({ name, column }) => (column ? [name, column] : [name]));
}

/**
 * For `extra: 'ignore'` with optional fields. It returns a function that refuses a row which holds
 * them in another way than as properties, because its key would leave them out.
 */
export function containerCheck(fields: readonly RowField[]): (row: unknown) => Members {
  const properties = propertiesOf(fields);
  const isAllOptional = fields.every(({ optional }) => optional);
  return (given) => {
    const row = checkRow(given);
    const isEmpty = isAllOptional && !properties.some((name) => name in row);
    if ((isEmpty && isWrapper(row)) || hasEntryFor(row, properties)) throw hiddenFields(row);
    return row;
  };
}

/**
 * For `extra: 'refuse'`. It returns a function that throws if a plain object has a member that is not
 * among `known`. With `needsAll`, that function also throws for a missing one, and gives their values.
 */
export function exactReader(
  known: readonly string[],
  needsAll: boolean,
): (row: Members) => unknown[] {
  /** For each position in the last row, the place of its name. Most callers keep one order. */
  const guesses = known.map((_, place) => place);
  return (row) => {
    const symbol = symbolMember(row);
    if (symbol !== undefined) throw symbolFault(symbol).toError();
    const values = new Array<unknown>(known.length);
    let count = 0;
    for (const name in row) {
      // biome-ignore lint/suspicious/noPrototypeBuiltins: V8 makes only this spelling free in for-in
      if (!Object.prototype.hasOwnProperty.call(row, name)) continue;
      const isGuessed = count < known.length && known[guesses[count]] === name;
      const place = isGuessed ? guesses[count] : known.indexOf(name);
      const value = needsAll || place < 0 ? row[name] : null;
      if (value === undefined) continue;
      if (place < 0) {
        const message = 'this field is not part of the key. Leave it out, or declare it.';
        throw new KeyError('UNEXPECTED_FIELD', message, { path: [name] });
      }
      guesses[count++] = place;
      values[place] = value;
    }
    if (!needsAll || count === known.length) return values;
    throw missingField(known.filter((_, place) => !(place in values)).slice(0, 1));
  };
}

/** The finder of a field with a type. The field's name is put before the path of its errors later. */
export function typedFinder(
  { name, optional }: DeclaredField,
  column: string | undefined,
  { read }: ValueReader,
): FieldFinder {
  const isDirect = column !== undefined && isDirectName(name) && isDirectName(column);
  return (row, direct) => {
    let named = direct;
    let stored = isDirect ? row[column] : undefined;
    if (!isDirect || (named === undefined && stored === undefined)) {
      if (named === undefined) named = fieldOfRow(row, name, []);
      if (column !== undefined) stored = fieldOfRow(row, column, []);
    }
    if (named === undefined) {
      const isLeftOut =
        stored === undefined && optional === 'if-null' && (keyCopies.has(row) || isKeyOrClone(row));
      return isLeftOut ? null : stored;
    }
    if (
      stored === undefined ||
      named === stored ||
      hasSameText(read(named) ?? null, read(stored) ?? null)
    )
      return named;
    const message = `the row has ${describe(named)} under this name, and ${describe(stored)} under its column ${describe(column)}. Leave one of them out.`;
    throw new KeyError('INVALID_FIELD', message);
  };
}

/** A field's value in the key of an opened row. It is `undefined` if it is left out, or missing with no type. */
export function readField(field: RowField, row: Members): unknown {
  const { reader } = field;
  if (reader === undefined) return field.find(row);
  try {
    return reader.read(field.find(row));
  } catch (error) {
    throw prefixPath([field.name], error);
  }
}

/** Throws for the first required field that an opened row lacks, if it lacks one. */
export function checkComplete({ fields }: RowPlan, row: Members): void {
  const missing = fields.find((field) => !field.reader && field.find(row) === undefined);
  if (missing) throw missingField([missing.name]);
}

/** The value of each field in the row's key, or `undefined` where the key leaves it out. */
export function readValues(plan: RowPlan, given: unknown): unknown[] {
  const row = openRow(plan, given);
  const values = plan.fields.map((field) => readField(field, row));
  if (values.includes(undefined)) checkComplete(plan, row);
  return values;
}
