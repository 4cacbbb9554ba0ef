// The fields of a key and where a row has them. A name is a field with no type.

import type { Members } from '../canonical/members.js';
import { addMember } from '../canonical/read/json.js';
import { DECLINED, type KnownField, type ValueReader } from '../canonical/write/known-field.js';
import type { SharedPlan } from '../declaration/definition-mark.js';
import { invalidArgument } from '../errors.js';
import { isDirectName } from './field-of-row.js';
import { findWithCare, readValues } from './read.js';

/** This is a class so that V8 inlines `find` into the writers. */
export class RowField implements KnownField {
  readonly name: string;
  readonly reader: ValueReader | undefined;
  /** Whether a key may leave the field out. Only a field with a reader can be optional. */
  readonly optional: boolean;
  /** Another name under which a row may have the field. */
  readonly column: string | undefined;
  /** Whether `isDirectName` holds for the name and the column. */
  readonly isDirect: boolean;
  /** If the plan opens a row as the array of its values, the field's index there. */
  place: number | undefined;

  constructor(name: string, reader?: ValueReader, optional = false, column?: string) {
    this.name = name;
    this.reader = reader;
    this.optional = optional;
    this.column = column;
    this.isDirect = isDirectName(name) && isDirectName(column ?? name);
  }

  // This is short so that V8 inlines it. The rare cases are in a function of their own.
  find(row: Members): unknown {
    if (this.place !== undefined) return row[this.place];
    const value = this.isDirect ? row[this.name] : undefined;
    return value !== undefined && this.column === undefined
      ? value
      : findWithCare(this, row, value);
  }
}

export class RowPlan implements SharedPlan {
  readonly fields: readonly RowField[];
  readonly names: readonly string[];
  readonly optional: readonly boolean[];
  /** The names and the columns. */
  readonly properties: string[];
  readonly hasOptional: boolean;
  /** Whether a row with none of the fields has a key. */
  readonly isAllOptional: boolean;
  /** If the plan does not take any object as it is, this gives the object that has a row's fields. */
  readonly open: ((row: unknown) => Members) | undefined;
  readonly read = (row: unknown): unknown[] => readValues(this, row);

  constructor(fields: readonly RowField[], open?: RowPlan['open']) {
    this.fields = fields;
    this.names = fields.map(({ name }) => name);
    this.optional = fields.map(({ optional }) => optional);
    this.properties = [...this.names];
    for (const { column } of fields) if (column) this.properties.push(column);
    this.hasOptional = this.optional.includes(true);
    this.isAllOptional = this.hasOptional && !this.optional.includes(false);
    this.open = open;
  }
}

/** A checked copy of a list of names. */
export function checkNames(names: readonly unknown[]): string[] {
  const members: Members = {};
  for (const name of names) {
    if (typeof name !== 'string') throw invalidArgument("A field's name", 'a string', name);
    addMember(members, name, 0);
  }
  // A name that has been a property of an object is interned, and so is faster to look up.
  return Object.keys(members);
}

export function planOfNames(names: readonly unknown[]): RowPlan {
  return new RowPlan(checkNames(names).map((name) => new RowField(name)));
}

/** The reader of an optional field whose value has been read already. */
const ALREADY_READ: ValueReader = { read: (given) => given, writeCommon: () => DECLINED };

/** The plan of rows for which `valuesOf` gives what the key holds, with `undefined` where it has nothing. */
export function planOfValues(
  names: readonly string[],
  optional: readonly boolean[],
  valuesOf: (row: never) => readonly unknown[],
): RowPlan {
  const fields = names.map((name, place) => {
    const field = new RowField(name, optional[place] ? ALREADY_READ : undefined, optional[place]);
    field.place = place;
    return field;
  });
  return new RowPlan(fields, valuesOf as never);
}
