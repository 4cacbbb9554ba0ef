import type { Members } from '../canonical/members.js';
import { asToken, type DecodeOptions, readToken } from '../canonical/read/token.js';
import { valueOfText } from '../canonical/read/value.js';
import { asHeldText, type BytesConsumer } from '../canonical/write/scratch.js';
import { xxh64Hex } from '../codec/xxh64.js';
import { invalidArgument } from '../errors.js';
import { type CompositeKey, keyOfText } from './composite-key.js';
import { checkRecord, membersOf } from './fields.js';
import { namedFields } from './named-fields.js';
import { checkStored, schemaFields } from './schema-fields.js';
import { isStandardSchema, type StandardSchema } from './standard-schema.js';
import type { AnyFields } from './types.js';

/** Makes a member that `Wanted` lacks a type error, also where `Given` is not a literal. */
type Exact<Given, Wanted> = Given & {
  [Name in Exclude<keyof Given, Wanted extends unknown ? keyof Wanted : never>]: never;
};

/**
 * One kind of key, whose fields are checked. `Output` is `never` where only the names are declared,
 * and a key has the types of the values that made it.
 *
 * @example
 * const User: KeyDefinition<{ id: number }, { id: number }> = defineKey(z.object({ id: z.int() }));
 */
export interface KeyDefinition<Input extends object, Output extends object = never> {
  from(key: CompositeKey<Input>): CompositeKey<[Output] extends [never] ? Input : Output>;
  from<Given extends Input>(
    fields: Exact<Given, Input>,
  ): CompositeKey<[Output] extends [never] ? Given : Output>;
  /** The key in a token, if it has these fields. */
  decode(
    token: string,
    options?: DecodeOptions,
  ): CompositeKey<[Output] extends [never] ? Input : Output>;
  encode<Given extends Input = Input>(fields: Exact<Given, Input> | CompositeKey<Input>): string;
  digest<Given extends Input = Input>(fields: Exact<Given, Input> | CompositeKey<Input>): string;
}

/** Checks fields, and makes a form of them. */
export type FieldsWriter = <Result>(fields: Members, form: BytesConsumer<Result>) => Result;

/**
 * Declares a kind of key by its names or by a Standard Schema. A missing, `undefined` or unexpected
 * field is refused, also in a decoded token.
 *
 * @example
 * const MatchKey = defineKey(['seasonId', 'matchId']);
 * MatchKey.digest({ seasonId: '45045054', matchId: '66724565' }); // => '100d969e4f7af112'
 */
export function defineKey<const Name extends string>(
  names: readonly Name[],
): KeyDefinition<Record<Name, NonNullable<unknown> | null>>;
export function defineKey<Input, Output extends object>(
  schema: StandardSchema<Input, Output>,
): KeyDefinition<Input extends object ? Input : AnyFields, Output>;
export function defineKey(definition: readonly string[] | StandardSchema): unknown {
  const bySchema = isStandardSchema(definition);
  if (!bySchema && !Array.isArray(definition)) {
    throw invalidArgument('A definition', 'an array of names or a Standard Schema', definition);
  }
  const write: FieldsWriter = bySchema ? schemaFields(definition) : namedFields(definition);
  return Object.freeze({
    from: (fields: unknown) => keyOfText(write(membersOf(fields), asHeldText)),
    encode: (fields: unknown) => write(membersOf(fields), asToken),
    digest: (fields: unknown) => write(membersOf(fields), xxh64Hex),
    decode(token: string, options?: DecodeOptions) {
      const { text, value } = readToken(token, options);
      const fields = checkRecord(value, 'INVALID_TOKEN', 'It is a token of another kind.');
      const checked = write(fields, asHeldText);
      if (checked !== text)
        checkStored(valueOfText(text) as Members, valueOfText(checked) as Members);
      return keyOfText(text);
    },
  });
}
