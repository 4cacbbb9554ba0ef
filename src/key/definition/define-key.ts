import { isPlainObject, type Members } from '../../canonical/members.js';
import { asToken, type DecodeOptions, readToken } from '../../canonical/read/token.js';
import { valueOfText } from '../../canonical/read/value.js';
import { asHeldText } from '../../canonical/write/scratch.js';
import { asSha256, asUuid } from '../../codec/sha256.js';
import { xxh64Hex, xxh64Signed } from '../../codec/xxh64.js';
import { type KeyDeclaration, readDeclaration } from '../../declaration/declaration.js';
import { isDefinition, ROW_FIELDS } from '../../declaration/definition-mark.js';
import { invalidArgument } from '../../errors.js';
import { checkOptions } from '../../options.js';
import { keyOfText } from '../composite-key.js';
import { checkRecord, membersOf } from '../fields.js';
import { ignoresExtra } from '../row-field.js';
import { checkStored, schemaFields } from '../schema/schema-fields.js';
import { isStandardSchema, type StandardSchema } from '../schema/standard-schema.js';
import type { AnyFields } from '../types.js';
import type {
  ExtraChoice,
  KeyDefinition,
  NamedFields,
  TypedKeyDefinition,
} from './key-definition.js';
import {
  checkFieldNames,
  type DefinedFields,
  exactNames,
  type FieldsWriter,
  namesOfRows,
} from './named-fields.js';
import { refuseSpelling, typedFields } from './typed-fields.js';

/** What differs between the three ways to declare a key. */
interface Kind extends DefinedFields {
  /** Writes the fields of a token. A token with more fields is another key, whatever `extra` says. */
  readonly writeStored: FieldsWriter;
  /** Runs if the fields of a token are written back as other fields. */
  readonly checkStored: (stored: Members, written: Members) => void;
  readonly members?: { readonly fields: unknown };
}

function bySchema(schema: StandardSchema, takesRows: boolean): Kind {
  if (takesRows) {
    const expected = 'an array of names or an object of types';
    throw invalidArgument("With extra: 'ignore', a definition", expected, schema);
  }
  const writeMembers = schemaFields(schema);
  const write: FieldsWriter = (fields, consume) => writeMembers(membersOf(fields), consume);
  return { write, writeStored: write, checkStored };
}

function byNames(declared: readonly string[], takesRows: boolean): Kind {
  const names = checkFieldNames(declared);
  const exact = exactNames(names);
  return { ...(takesRows ? namesOfRows(names) : exact), writeStored: exact.write, checkStored };
}

function byTypes(declaration: Members, takesRows: boolean): Kind {
  const fields = readDeclaration(declaration);
  // A token has the names of the fields, and never those of their columns.
  const stored = fields.map((field) => ({ ...field, column: undefined }));
  const copies = Object.entries(declaration).map(([name, field]) => [
    name,
    isPlainObject(field) ? Object.freeze({ ...field }) : field,
  ]);
  return {
    ...typedFields(fields, takesRows),
    writeStored: typedFields(stored, false).write,
    checkStored: refuseSpelling,
    members: { fields: Object.freeze(Object.fromEntries(copies)) },
  };
}

function kindOf(definition: unknown, takesRows: boolean): Kind {
  if (isStandardSchema(definition)) return bySchema(definition, takesRows);
  if (Array.isArray(definition)) return byNames(definition, takesRows);
  if (isPlainObject(definition) && !isDefinition(definition)) return byTypes(definition, takesRows);
  const expected = 'an object of types, an array of names or a Standard Schema';
  throw invalidArgument('A definition', expected, definition);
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
export function defineKey<
  const Fields extends KeyDeclaration,
  Extra extends ExtraChoice = 'refuse',
>(fields: Fields, options?: { extra?: Extra | undefined }): TypedKeyDefinition<Fields, Extra>;
/** Declares a kind of key by a Standard Schema, such as one of zod, valibot or arktype. */
export function defineKey<Input, Output extends object>(
  schema: StandardSchema<Input, Output>,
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
  return Object.freeze(Object.defineProperty(methods, ROW_FIELDS, { value: kind.rows }));
}
