// How the names and types of parameters are inferred.
import type { Flat } from '../../key/types.js';
import type { AnyField, InputOf, OptionalField, OutputOf } from '../fields/field.js';

// Taking these types out of a tuple makes the compiler print them in full, and not by name. A
// package that exports its keyspace could not import those names into its own declarations.
export type Scalar = [string | number | bigint | boolean][0];
export type NoMembers = [Record<never, never>][0];
/** The option `extra`. As a type argument, the whole union means that the option is not set. */
export type ExtraOption = ['refuse' | 'ignore'][0];

/** The names of the placeholders, in order. */
export type NamesOf<Source extends string, Found extends string[] = []> = string extends Source
  ? string[]
  : Source extends `${string}%${infer Name}%${infer Rest}`
    ? NamesOf<Rest, [...Found, Name]>
    : Found;

export type FieldsFor<Source extends string> = {
  readonly [Name in NamesOf<Source>[number]]?: AnyField;
};

type OptionalNames<Fields> = {
  [Name in keyof Fields]: Fields[Name] extends OptionalField ? Name : never;
}[keyof Fields];

/** `Values`, in which the members whose fields are optional may be left out. */
type WithOptional<Values, Fields> = [OptionalNames<Fields>] extends [never]
  ? Values
  : Flat<Omit<Values, OptionalNames<Fields>> & Partial<Values>>;

export type Inputs<Names extends readonly string[], Fields, Fallback> = string extends Names[number]
  ? Record<string, unknown>
  : WithOptional<
      {
        [Name in Names[number]]: Name extends keyof Fields ? InputOf<Fields[Name]> : Fallback;
      } & {},
      Fields
    >;

export type Outputs<Names extends readonly string[], Fields> = string extends Names[number]
  ? Record<string, unknown>
  : WithOptional<
      { [Name in Names[number]]: Name extends keyof Fields ? OutputOf<Fields[Name]> : string } & {},
      Fields
    >;

/**
 * Rejects an extra member in a variable too. The compiler's own check sees only object literals.
 */
export type Exact<Given, Allowed extends PropertyKey> = Given & {
  readonly [Name in Exclude<keyof Given, Allowed>]: never;
};

/** `Given` as the argument that builds a whole key. */
export type WholeInput<Given, Input, Extra> = [Extra] extends ['ignore']
  ? Given
  : Exact<Given, keyof Input>;

/** What a template and a sort key share. */
export interface Builder<Names extends readonly string[], Input, Output, Extra> {
  <Given extends Input>(
    ...parameters: Names extends readonly []
      ? [parameters?: [Extra] extends ['ignore'] ? object : Record<string, never>]
      : [parameters: WholeInput<Given, Input, Extra>]
  ): string;
  /** The parameters of a key. It is `undefined` for a shortened key, and for any other text. */
  parse(text: string): Output | undefined;
  /** The start of the keys with these leading parameters. With all of them, the key itself. */
  prefix(leading?: Leading<Names, Input>): string;
  /** The template's text; in a keyspace, with the prefix and scopes before it. */
  readonly source: string;
}

/** The parameters `Taken`, and none of the others. */
export type Only<Input, Taken> = Flat<
  { [Name in Taken & keyof Input]: Input[Name] } & {
    [Name in Exclude<keyof Input, Taken>]?: never;
  }
>;

/** Each run of leading parameters, from none to all. */
type Leading<Names extends readonly string[], Input> = string extends Names[number]
  ? Partial<Input>
  :
      | Only<Input, Names[number]>
      | (Names extends readonly [...infer Before extends string[], string]
          ? Leading<Before, Input>
          : never);
