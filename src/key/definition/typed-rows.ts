// What TypeScript knows of a declaration: the rows that it takes, and the fields of their keys.
import type { KeyDeclaration } from '../../declaration/declaration.js';
import type { TypeName } from '../../declaration/type-names.js';
import type { Flat } from '../types.js';

/** A decimal of decimal.js or big.js, of bson, or of DuckDB's driver. */
type DecimalObject =
  | { toExponential(): string; readonly s: unknown; readonly e: unknown }
  | { readonly _bsontype: 'Decimal128' }
  | { readonly value: bigint; readonly scale: number; readonly width: number };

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
  day: [string, Date];
  bytes: [Uint8Array, Uint8Array | ArrayBuffer];
  object: [Record<string, unknown>, object];
}

type SpellingOf<Field> = Field extends { readonly type: infer Spelling } ? Spelling : Field;

type SidesOf<Spelling> = Sides[(Spelling extends `${infer Type}-or-null` ? Type : Spelling) &
  TypeName];

type NullOf<Spelling> = Spelling extends `${string}-or-null` ? null : never;

/** `true` if the field is optional, or may be, as when its `optional` has the type `boolean`. Else `never`. */
type MayBeAbsent<Field> = Field extends { readonly optional?: infer Flag }
  ? 'optional' extends keyof Field
    ? true extends Flag
      ? true
      : never
    : never
  : never;

type OptionalNames<Fields> = {
  [Name in keyof Fields]: [MayBeAbsent<Fields[Name]>] extends [never] ? never : Name;
}[keyof Fields];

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
  | ([MayBeAbsent<Field>] extends [never] ? never : null | undefined);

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
      | RowWith<ByName<Omit<Fields, OptionalNames<Fields>>>, Fields>
      | RowWith<ByColumn<Omit<Fields, OptionalNames<Fields>>>, Fields>;

/** The fields of a key. */
export type TypedValues<Fields extends KeyDeclaration> = string extends keyof Fields
  ? Record<string, unknown>
  : Flat<
      {
        -readonly [Name in Exclude<keyof Fields, OptionalNames<Fields>>]:
          | SidesOf<SpellingOf<Fields[Name]>>[0]
          | NullOf<SpellingOf<Fields[Name]>>;
      } & { -readonly [Name in OptionalNames<Fields>]?: SidesOf<SpellingOf<Fields[Name]>>[0] }
    >;
