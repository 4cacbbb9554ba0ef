// Finds a declared field in a row, under its name or its column.
import { equals } from '../../canonical/equal.js';
import type { Members } from '../../canonical/members.js';
import type { DeclaredField } from '../../declaration/declaration.js';
import { type ValueReader, valueReader } from '../../declaration/read-value.js';
import type { DeclaredType } from '../../declaration/types/declared-type.js';
import { TYPES } from '../../declaration/types/index.js';
import { describe, KeyError } from '../../errors.js';
import { fieldOfRow, isDirectName } from '../row-field.js';
import { checkFieldNames } from './named-fields.js';

/** Where a field stands in a row, and how its value is read. */
export interface Source {
  readonly name: string;
  /** Only if it is not the name. */
  readonly column: string | undefined;
  readonly optional: boolean;
  /** Whether `isDirectName` holds for the name and the column. */
  readonly isDirect: boolean;
  readonly read: ValueReader;
  readonly isOwnValue: DeclaredType['isOwnValue'];
}

export function sourceOf(field: DeclaredField, names: readonly string[]): Source {
  const { name, optional } = field;
  const column =
    field.column === undefined || field.column === name
      ? undefined
      : checkFieldNames([field.column])[0];
  if (column !== undefined && names.includes(column)) {
    const message = `the column ${describe(column)} is also the name of another field, so a row's ${describe(column)} could mean either. Give that field another name, or the column an alias.`;
    throw new KeyError('INVALID_ARGUMENT', message, { path: [name] });
  }
  const isDirect = isDirectName(name) && isDirectName(column ?? name);
  return {
    name,
    column,
    optional,
    isDirect,
    read: valueReader(field),
    isOwnValue: TYPES[field.type].isOwnValue,
  };
}

/** What the row has for the field. It is `undefined` only for an optional field. */
export function findGiven(
  { name, column, optional, isDirect, read }: Source,
  row: Members,
): unknown {
  let named = isDirect ? row[name] : undefined;
  let stored = isDirect && column !== undefined ? row[column] : undefined;
  if (named === undefined && stored === undefined) {
    named = fieldOfRow(row, name);
    if (column !== undefined) stored = fieldOfRow(row, column);
  }
  if (named === undefined && stored === undefined) {
    if (optional) return undefined;
    const also = column === undefined ? '' : `, and so is its column ${describe(column)}`;
    const message = `this field is missing or undefined${also}. Give it a value, or declare it with optional: true.`;
    throw new KeyError('MISSING_FIELD', message, { path: [] });
  }
  if (named === undefined || stored === undefined) return named === undefined ? stored : named;
  if (equals(read(named) ?? null, read(stored) ?? null)) return named;
  const message = `the row has ${describe(named)} under this name, and ${describe(stored)} under its column ${describe(column)}. Leave one of them out.`;
  throw new KeyError('INVALID_FIELD', message);
}
