// The types of what `defineKey` returns.
import type { DecodeOptions } from '../../canonical/read/token.js';
import type { KeyDeclaration } from '../../declaration/declaration.js';
import type { CompositeKey } from '../composite-key.js';
import type { Flat } from '../types.js';
import type { TypedRow, TypedValues } from './typed-rows.js';

/** No value has this type. Its name tells the reader of a compiler's error what is wrong. */
type NotAFieldOfThisKey = { readonly 'leave it out, or declare it': true };

/** Makes a member that `Wanted` lacks a type error, also where `Given` is not a literal. */
type WithoutExtra<Given, Wanted> = Given & {
  [Name in Exclude<keyof Given, Wanted extends unknown ? keyof Wanted : never>]: NotAFieldOfThisKey;
};

/** An object whose names are known only at run time, such as a `Record<string, string>`. */
export type Dictionary<Name extends string> = string extends Name ? Record<Name, unknown> : never;

export type ExtraChoice = 'refuse' | 'ignore';

/** The argument of a definition's methods. */
type Accepted<Given, Input, Extra> = [Extra] extends ['ignore']
  ? Given
  : WithoutExtra<Given, Input>;

/** The part of that argument that goes into the key. */
type Kept<Given, Input, Extra> = [Extra] extends ['ignore']
  ? Flat<Pick<Given, keyof Input & keyof Given>>
  : Given;

export type NamedFields<Name extends string> = Record<Name, NonNullable<unknown> | null>;

/**
 * One kind of key, whose fields are checked. If only the names are declared, `Output` is `never`,
 * and a key has the types of the values that made it. `Extra` is the option of that name.
 *
 * @example
 * const User: KeyDefinition<{ id: number }, { id: number }> = defineKey(z.object({ id: z.int() }));
 */
export interface KeyDefinition<
  Input extends object,
  Output extends object = never,
  Extra extends ExtraChoice = 'refuse',
> {
  /** The same key, after a check of its fields. */
  from(key: CompositeKey<Input>): CompositeKey<[Output] extends [never] ? Input : Output>;
  /** The key of these fields. */
  from<Given extends Input, Name extends string = never>(
    fields: Accepted<Given, Input, Extra> | Dictionary<Name>,
  ): CompositeKey<[Output] extends [never] ? Kept<Given, Input, Extra> : Output>;
  /** The key in a token, which must have exactly these fields. */
  decode(
    token: string,
    options?: DecodeOptions,
  ): CompositeKey<[Output] extends [never] ? Input : Output>;
  /** The token: the canonical text in base64url, which `decode` reverses. */
  encode<Given extends Input = Input, Name extends string = never>(
    fields: Accepted<Given, Input, Extra> | CompositeKey<Input> | Dictionary<Name>,
  ): string;
  /** XXH64, as 16 hex digits. Not for keys that an adversary chooses. */
  digest<Given extends Input = Input, Name extends string = never>(
    fields: Accepted<Given, Input, Extra> | CompositeKey<Input> | Dictionary<Name>,
  ): string;
  /** The digest as a signed 64-bit integer, as a BIGINT column takes it. */
  digestInt64<Given extends Input = Input, Name extends string = never>(
    fields: Accepted<Given, Input, Extra> | CompositeKey<Input> | Dictionary<Name>,
  ): bigint;
  /** SHA-256, as 64 hex digits. */
  sha256<Given extends Input = Input, Name extends string = never>(
    fields: Accepted<Given, Input, Extra> | CompositeKey<Input> | Dictionary<Name>,
  ): string;
  /** A UUID of version 8, made from the SHA-256. */
  uuid<Given extends Input = Input, Name extends string = never>(
    fields: Accepted<Given, Input, Extra> | CompositeKey<Input> | Dictionary<Name>,
  ): string;
}

/**
 * A kind of key that is declared by the types of its fields.
 *
 * @example
 * const User: TypedKeyDefinition<{ id: 'bigint' }> = defineKey({ id: 'bigint' });
 */
export interface TypedKeyDefinition<
  Fields extends KeyDeclaration = KeyDeclaration,
  Extra extends ExtraChoice = 'refuse',
> extends KeyDefinition<TypedRow<Fields>, TypedValues<Fields>, Extra> {
  /** The declaration, ready for `JSON.stringify`. */
  readonly fields: Fields;
}
