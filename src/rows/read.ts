// Reads the fields of a plan from a row. `extra`, `column` and `optional` are applied here.
import { symbolFault } from '../canonical/fault.js';
import { isObject, type Members, symbolMember } from '../canonical/members.js';
import { hasSameText } from '../canonical/write/scratch.js';
import { missingField } from '../declaration/missing-field.js';
import { describe, invalidArgument, KeyError, prefixPath } from '../errors.js';
import { fieldOfRow, hasEntryFor, hiddenFields, isWrapper } from './field-of-row.js';
import type { RowField, RowPlan } from './plan.js';

/** Whether a key would leave out optional fields that `row` holds in another way than as properties. */
function hidesFields({ properties, isAllOptional }: RowPlan, row: object): boolean {
  const isEmpty = isAllOptional && !properties.some((name) => name in row);
  return (isEmpty && isWrapper(row)) || hasEntryFor(row, properties);
}

/** The object in which the fields of a row are to be found. It throws for what is not a row. */
export function openRow(plan: RowPlan, row: unknown): Members {
  if (plan.open !== undefined) return plan.open(row);
  if (!isObject(row)) throw invalidArgument('A row', 'an object', row);
  if (plan.hasOptional && hidesFields(plan, row)) throw hiddenFields(row);
  return row as Members;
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

/** Finds a field that has a column, or that is not a plain property. `direct` is that property. */
export function findWithCare(
  { name, column, reader, isDirect }: RowField,
  row: Members,
  direct: unknown,
): unknown {
  let named = direct;
  let stored = isDirect && column !== undefined ? row[column] : undefined;
  if (named === undefined && stored === undefined) {
    // The name of a field with a type is put before the path of every error about it.
    const path = reader && [];
    named = fieldOfRow(row, name, path);
    if (column !== undefined) stored = fieldOfRow(row, column, path);
  }
  if (named === undefined || stored === undefined) return named === undefined ? stored : named;
  if (named === stored || hasSameText(reader?.read(named) ?? null, reader?.read(stored) ?? null))
    return named;
  const message = `the row has ${describe(named)} under this name, and ${describe(stored)} under its column ${describe(column)}. Leave one of them out.`;
  throw new KeyError('INVALID_FIELD', message);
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
