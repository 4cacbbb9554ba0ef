// The objects that users declare placeholders with, and the field types behind them.
import { isPlainObject } from '../../canonical/members.js';
import { describe, invalidArgument } from '../../errors.js';
import { isStandardSchema, type StandardSchema } from '../../key/schema/standard-schema.js';
import type { DeclaredFieldType, FieldTypes } from './field-type.js';
import { schemaField } from './schema.js';

declare const types: unique symbol;

/**
 * The type of a placeholder, made by {@link field}: what building takes, and what parsing gives.
 * `Optional` is `true` if the parameter may be left out.
 *
 * @example
 * const id: Field<number> = field.int();
 * template('post:%id%', { fields: { id } })({ id: 7 }); // => 'post:7'
 */
export interface Field<Input = unknown, Output = Input, Optional extends boolean = boolean> {
  // `input` is a method, so that an annotation may name a narrower input than the field takes.
  readonly [types]: {
    input(value: Input): void;
    readonly output: Output;
    readonly optional: Optional;
  };
}

export type AnyField = Field | StandardSchema<unknown, unknown>;

export type OptionalField = Field<unknown, unknown, true>;

// The type is the schema's own, so it may include `undefined` and `null`. Building throws for those
// two before the schema runs, because a schema that coerces would make a key of a missing value.
export type InputOf<Declared> =
  Declared extends Field<infer Input, unknown>
    ? Input
    : Declared extends StandardSchema<infer Input, infer _Output>
      ? Input
      : never;

export type OutputOf<Declared> =
  Declared extends Field<unknown, infer Output>
    ? Output
    : Declared extends StandardSchema<infer _Input, infer Output>
      ? Exclude<Output, null | undefined>
      : never;

/** It is a function because a schema may give other values in a template than in a sort key. */
type TypeFinder = (inSortKey: boolean) => DeclaredFieldType;

// A field shows users nothing of its type, so that the type can change between releases.
const finders = /* @__PURE__ */ new WeakMap<object, TypeFinder>();

export function toField<Made>(find: TypeFinder): Made {
  const declared = Object.freeze({ kind: find(false).kind });
  finders.set(declared, find);
  return declared as Made;
}

export function fieldTypeOf(
  name: string,
  declared: unknown,
  inSortKey: boolean,
): DeclaredFieldType {
  const find = finders.get(declared as object);
  if (find) return find(inSortKey);
  if (isStandardSchema(declared)) return schemaField(declared, inSortKey);
  throw invalidArgument(name, 'a field, such as field.int(), or a Standard Schema', declared);
}

/** Reads the option `fields`. */
export function readFieldTypes(fields: unknown, inSortKey: boolean): FieldTypes {
  if (fields === undefined) return new Map();
  if (!isPlainObject(fields)) throw invalidArgument('fields', 'a plain object', fields);
  return new Map(
    Object.entries(fields).map(([name, declared]) => [
      name,
      fieldTypeOf(`The field ${describe(name)}`, declared, inSortKey),
    ]),
  );
}
