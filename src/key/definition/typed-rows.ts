// What TypeScript knows of a declaration: the rows that it takes, and the fields of their keys.
import type { KeyDeclaration } from '../../declaration/declaration.js';
import type { TypeName } from '../../declaration/type-names.js';
import type { Flat } from '../types.js';

/** A decimal of decimal.js or big.js, of bson, or of DuckDB's driver. */
type DecimalObject =
  | { toExponential(): string; readonly s: unknown; readonly e: unknown }
  | { readonly _bsontype: 'Decimal128' }
  | { readonly value: bigint; readonly scale: number; readonly width: number };

/** An object whose `toJSON` gives a text, other than a Date or a decimal. Luxon's may give `null`. */
type WithText = {
  toJSON(): string | null;
  readonly getTime?: never;
  readonly toExponential?: never;
};

/** For each type, its value in a key, and what it takes besides text. */
interface Sides {
  string: [string, never];
  uuid: [string, never];
  int: [number, number | bigint];
  bigint: [bigint, number | bigint];
  decimal: [string, number | bigint | DecimalObject];
  number: [number, number];
  boolean: [boolean, boolean | number | bigint | Uint8Array];
  date: [Date, Date];
  instant: [string, never];
  day: [string, Date];
  bytes: [Uint8Array, Uint8Array | ArrayBuffer];
  object: [Record<string, unknown>, object];
}

type SpellingOf<Field> = Field extends { readonly type: infer Spelling } ? Spelling : Field;

type SidesOf<Spelling> = Sides[(Spelling extends `${infer Type}-or-null` ? Type : Spelling) &
  TypeName];

type NullOf<Spelling> = Spelling extends `${string}-or-null` ? null : never;

/** `true` if the field's `optional` is one of `Choices`, or may be, as when its type is `boolean`. Else `never`. */
type IsOptional<Field, Choices> = Field extends { readonly optional?: infer Choice }
  ? 'optional' extends keyof Field
    ? [Extract<Choices, Choice>] extends [never]
      ? never
      : true
    : never
  : never;

type NamesWith<Fields, Choices> = {
  [Name in keyof Fields]: [IsOptional<Fields[Name], Choices>] extends [never] ? never : Name;
}[keyof Fields];

/** The fields that a row may lack, and those that a key may lack. */
type AbsentFromRows<Fields> = NamesWith<Fields, true>;
type AbsentFromKeys<Fields> = NamesWith<Fields, true | 'if-null'>;

/** An `instant` takes a Date if its `digits` may be 3 or fewer. */
type DateFor<Field> = Field extends { readonly digits: infer Digits }
  ? [Extract<0 | 1 | 2 | 3, Digits>] extends [never]
    ? never
    : Date
  : never;

type ColumnOf<Fields, Name extends keyof Fields> = Fields[Name] extends {
  readonly column: infer Column extends string;
}
  ? string extends Column
    ? Name
    : Column
  : Name;

type Taken<Field> =
  | string
  | SidesOf<SpellingOf<Field>>[1]
  | NullOf<SpellingOf<Field>>
  | WithText
  | DateFor<Field>
  | ([IsOptional<Field, 'if-null'>] extends [never] ? never : null)
  | ([IsOptional<Field, true>] extends [never] ? never : null | undefined);

type ByName<Fields> = { -readonly [Name in keyof Fields]: Taken<Fields[Name]> };

type ByColumn<Fields> = {
  -readonly [Name in keyof Fields as ColumnOf<Fields, Name>]: Taken<Fields[Name]>;
};

/** The members of `Needed`, and perhaps any other name or column. */
type RowWith<Needed, Fields> = Flat<
  Needed & Partial<Omit<ByName<Fields> & ByColumn<Fields>, keyof Needed>>
>;

/**
 * A row that has the required fields, all under their names or all under their columns. Listing
 * every mix would double the type for each column.
 */
export type TypedRow<Fields extends KeyDeclaration> = string extends keyof Fields
  ? Record<string, unknown> | object
  :
      | RowWith<ByName<Omit<Fields, AbsentFromRows<Fields>>>, Fields>
      | RowWith<ByColumn<Omit<Fields, AbsentFromRows<Fields>>>, Fields>;

/** The fields of a key. */
export type TypedValues<Fields extends KeyDeclaration> = string extends keyof Fields
  ? Record<string, unknown>
  : Flat<
      {
        -readonly [Name in Exclude<keyof Fields, AbsentFromKeys<Fields>>]:
          | SidesOf<SpellingOf<Fields[Name]>>[0]
          | NullOf<SpellingOf<Fields[Name]>>;
      } & { -readonly [Name in AbsentFromKeys<Fields>]?: SidesOf<SpellingOf<Fields[Name]>>[0] }
    >;
