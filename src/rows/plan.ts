// The fields of a key and where a row has them. A name is a field with no type.

import type { Members } from '../canonical/members.js';
import { addMember } from '../canonical/read/json.js';
import { DECLINED, type KnownField, type ValueReader } from '../canonical/write/known-field.js';
import type { DeclaredField } from '../declaration/declaration.js';
import type { SharedPlan } from '../declaration/definition-mark.js';
import { invalidArgument } from '../errors.js';
import { fieldOfRow, isDirectName } from './field-of-row.js';
import { readValues } from './read.js';

/** Finds a field under its column too, and applies `optional`. `direct` is as in `RowField.find`. */
export type FieldFinder = (row: Members, direct: unknown) => unknown;

/** What a field with a type has besides its name. */
interface Typing {
  readonly reader: ValueReader;
  readonly optional: DeclaredField['optional'];
  readonly column?: string | undefined;
  readonly finder?: FieldFinder;
}

/** This is a class so that V8 inlines `find` into the writers. */
export class RowField implements KnownField {
  readonly name: string;
  readonly reader: ValueReader | undefined;
  /** Whether a key may leave the field out. Only a field with a reader can be optional. */
  readonly optional: DeclaredField['optional'];
  /** Another name under which a row may have the field. */
  readonly column: string | undefined;
  /** If the plan opens a row as the array of its values, the field's index there. */
  readonly place: number | undefined;
  readonly #isDirect: boolean;
  readonly #finder: FieldFinder;

  constructor(name: string, typing?: Typing, place?: number) {
    this.name = name;
    this.reader = typing?.reader;
    this.optional = typing?.optional ?? false;
    this.column = typing?.column;
    this.place = place;
    this.#isDirect = isDirectName(name);
    this.#finder = typing?.finder ?? ((row) => fieldOfRow(row, name));
  }

  find(row: Members): unknown {
    if (this.place !== undefined) return row[this.place];
    const direct = this.#isDirect ? row[this.name] : undefined;
    return direct !== undefined && this.column === undefined ? direct : this.#finder(row, direct);
  }
}

export class RowPlan implements SharedPlan {
  readonly fields: readonly RowField[];
  readonly names: readonly string[];
  readonly optional: readonly boolean[];
  /** If the plan does not take any object as it is, this gives the object that has a row's fields. */
  readonly open: ((row: unknown) => Members) | undefined;
  readonly read = (row: unknown): unknown[] => readValues(this, row);

  constructor(fields: readonly RowField[], open?: RowPlan['open']) {
    this.fields = fields;
    this.names = fields.map(({ name }) => name);
    this.optional = fields.map(({ optional }) => optional !== false);
    this.open = open;
  }
}

export function checkName(name: unknown): string {
  if (typeof name === 'string') return name;
  throw invalidArgument("A field's name", 'a string', name);
}

/** A checked copy of a list of names. */
export function checkNames(names: readonly unknown[]): string[] {
  const members: Members = {};
  for (const name of names) addMember(members, checkName(name), 0);
  // A name that has been a property of an object is interned, and so is faster to look up.
  return Object.keys(members);
}

export function planOfNames(names: readonly unknown[]): RowPlan {
  return new RowPlan(checkNames(names).map((name) => new RowField(name)));
}

/** For an optional field whose value has been read already. */
const ALREADY_READ: Typing = {
  reader: { read: (given) => given, writeCommon: () => DECLINED },
  optional: true,
};

/** The plan of rows for which `valuesOf` gives what the key holds, with `undefined` where it has nothing. */
export function planOfValues(
  names: readonly string[],
  optional: readonly boolean[],
  valuesOf: (row: never) => readonly unknown[],
): RowPlan {
  const fields = names.map(
    (name, place) => new RowField(name, optional[place] ? ALREADY_READ : undefined, place),
  );
  return new RowPlan(fields, valuesOf as never);
}
