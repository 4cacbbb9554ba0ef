import type { Members } from '../../canonical/members.js';
import { asToken, type DecodeOptions, readToken } from '../../canonical/read/token.js';
import { valueOfText } from '../../canonical/read/value.js';
import { asHeldText } from '../../canonical/write/scratch.js';
import { asSha256, asUuid } from '../../codec/sha256.js';
import { xxh64Hex, xxh64Signed } from '../../codec/xxh64.js';
import type { FieldDeclaration, KeyDeclaration } from '../../declaration/declaration.js';
import { ROW_FIELDS } from '../../declaration/definition-mark.js';
import type { TypeName } from '../../declaration/type-names.js';
import { checkOptions } from '../../options.js';
import { ignoresExtra } from '../../rows/field-of-row.js';
import { type CompositeKey, keyOfText } from '../composite-key.js';
import { checkRecord } from '../fields.js';
import type { StandardSchema } from '../schema/standard-schema.js';
import type { AnyFields, Flat } from '../types.js';
import { kindOf } from './kinds.js';
import type { TypedRow, TypedValues } from './typed-rows.js';

// Do not export these helper types. A user's declaration file spells out a type that is not exported,
// but it would try to import an exported one from this file, which the package does not allow.

/** No value has this type. Its name tells the reader of a compiler's error what is wrong. */
type NotAFieldOfThisKey = { readonly 'leave it out, or declare it': true };

/** Makes a member that `Wanted` lacks a type error, also where `Given` is not a literal. */
type WithoutExtra<Given, Wanted> = Given & {
  [Name in Exclude<keyof Given, Wanted extends unknown ? keyof Wanted : never>]: NotAFieldOfThisKey;
};

/** An object whose names are known only at run time, such as a `Record<string, string>`. */
type Dictionary<Name extends string> = string extends Name ? Record<Name, unknown> : never;

type ExtraChoice = 'refuse' | 'ignore';

/** The argument of a definition's methods. */
type Accepted<Given, Input, Extra> = [Extra] extends ['ignore']
  ? Given
  : WithoutExtra<Given, Input>;

/** The part of that argument that goes into the key. */
type Kept<Given, Input, Extra> = [Extra] extends ['ignore']
  ? Flat<Pick<Given, keyof Input & keyof Given>>
  : Given;

type NamedFields<Name extends string> = Record<Name, NonNullable<unknown> | null>;

// If no overload of `defineKey` fits, TypeScript explains only the last one that has as many parameters.
// So when such an overload gets none of its own kind of definition, it takes the other kinds, and the
// error is about the real mistake. Those overloads come too late to match a call that is right.

/** The `Input` of an argument that is not a schema. */
type NoSchema = 'no schema';

/** A declaration. It has no inner alias for the names of the types, so that an error lists them. */
type SpeltOut = {
  readonly [name: string]: `${TypeName}${'' | '-or-null'}` | Extract<FieldDeclaration, object>;
};

/**
 * One kind of key, whose fields are checked. If only the names are declared, `Output` is `never`,
 * and a key has the types of the values that made it. `Extra` is the option of that name, and
 * `KeyFields` is what a CompositeKey must hold for the methods to take it.
 *
 * @example
 * const User: KeyDefinition<{ id: number }, { id: number }> = defineKey(z.object({ id: z.int() }));
 */
export interface KeyDefinition<
  Input extends object,
  Output extends object = never,
  Extra extends ExtraChoice = 'refuse',
  KeyFields extends object = Input,
> {
  /** The same key, after a check of its fields. */
  from(key: CompositeKey<KeyFields>): CompositeKey<[Output] extends [never] ? Input : Output>;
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
    fields: Accepted<Given, Input, Extra> | CompositeKey<KeyFields> | Dictionary<Name>,
  ): string;
  /** XXH64, as 16 hex digits. Not for keys that an adversary chooses. */
  digest<Given extends Input = Input, Name extends string = never>(
    fields: Accepted<Given, Input, Extra> | CompositeKey<KeyFields> | Dictionary<Name>,
  ): string;
  /** The digest as a signed 64-bit integer, as a BIGINT column takes it. */
  digestInt64<Given extends Input = Input, Name extends string = never>(
    fields: Accepted<Given, Input, Extra> | CompositeKey<KeyFields> | Dictionary<Name>,
  ): bigint;
  /** SHA-256, as 64 hex digits. */
  sha256<Given extends Input = Input, Name extends string = never>(
    fields: Accepted<Given, Input, Extra> | CompositeKey<KeyFields> | Dictionary<Name>,
  ): string;
  /** A UUID of version 8, made from the SHA-256. */
  uuid<Given extends Input = Input, Name extends string = never>(
    fields: Accepted<Given, Input, Extra> | CompositeKey<KeyFields> | Dictionary<Name>,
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
> extends KeyDefinition<
    TypedRow<Fields>,
    TypedValues<Fields>,
    Extra,
    TypedRow<Fields> | TypedValues<Fields>
  > {
  /** The declaration, ready for `JSON.stringify`. */
  readonly fields: Fields;
}

/**
 * Declares a kind of key by its names. A missing, `undefined` or unexpected
 * field throws, also in a decoded token. With `extra: 'ignore'`, the names are read from any object,
 * such as a row or an entity, and the rest of it is ignored.
 *
 * @example
 * const MatchKey = defineKey(['seasonId', 'matchId'], { extra: 'ignore' });
 * MatchKey.digest({ seasonId: '45045054', matchId: '66724565', goals: 3 }); // => '100d969e4f7af112'
 */
export function defineKey<const Name extends string>(
  names: readonly Name[],
  options: { extra: 'ignore' },
): KeyDefinition<NamedFields<Name>, never, 'ignore'>;
export function defineKey<const Name extends string>(
  names: readonly Name[],
  options?: { extra?: ExtraChoice | undefined },
): KeyDefinition<NamedFields<Name>>;
// An argument of type `any` takes the first overload, and `defineKey` as a callback the last.
/**
 * Declares a kind of key by the types of its fields. A type gives one value for every spelling that
 * a driver, a CSV file or a request may use, and throws on anything else. With `extra: 'ignore'`,
 * the fields are read from any object, such as a row, and the rest of it is ignored.
 *
 * @example
 * const Sale = defineKey({ userId: { type: 'bigint', column: 'user_id' }, price: 'decimal' });
 * Sale.uuid({ user_id: '7', price: '19.90' }) === Sale.uuid({ userId: 7, price: 19.9 }); // => true
 */
export function defineKey<const Fields extends SpeltOut, Extra extends ExtraChoice = 'refuse'>(
  fields: Fields | (KeyDeclaration extends Fields ? readonly string[] : never),
  options?: { extra?: Extra | undefined },
): TypedKeyDefinition<Fields, Extra>;
/** Declares a kind of key by a Standard Schema, such as one of zod, valibot or arktype. */
export function defineKey<Input = NoSchema, Output extends object = object>(
  schema:
    | StandardSchema<Input, Output>
    | (NoSchema extends Input ? ([Input] extends [NoSchema] ? SpeltOut : never) : never),
): KeyDefinition<Input extends object ? Input : AnyFields, Output>;
export function defineKey(
  definition: unknown,
  options?: { extra?: ExtraChoice | undefined },
): unknown {
  // In `schemas.map(defineKey)`, the second argument is an index.
  if (typeof options !== 'number') checkOptions(options, ['extra']);
  const kind = kindOf(definition, ignoresExtra(options?.extra));
  const { write } = kind;
  const methods = {
    ...kind.members,
    from: (fields: unknown) => keyOfText(write(fields, asHeldText)),
    encode: (fields: unknown) => write(fields, asToken),
    digest: (fields: unknown) => write(fields, xxh64Hex),
    digestInt64: (fields: unknown) => write(fields, xxh64Signed),
    sha256: (fields: unknown) => write(fields, asSha256),
    uuid: (fields: unknown) => write(fields, asUuid),
    decode(token: string, decodeOptions?: DecodeOptions) {
      const { text, value } = readToken(token, decodeOptions);
      const fields = checkRecord(value, 'INVALID_TOKEN', 'It is a token of another kind.');
      const written = kind.writeStored(fields, asHeldText);
      if (written !== text) {
        kind.checkStored(valueOfText(text) as Members, valueOfText(written) as Members);
      }
      return keyOfText(text);
    },
  };
  return Object.freeze(Object.defineProperty(methods, ROW_FIELDS, { value: kind.plan }));
}
