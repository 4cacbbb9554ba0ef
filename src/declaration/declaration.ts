// Checks a declaration of fields, which `defineKey`, `keyExpression` and the command line share.
import { isPlainObject } from '../canonical/members.js';
import { invalidArgument, KeyError, withPathPrefix } from '../errors.js';
import { checkFlag, checkOptions, listChoices } from '../options.js';
import { isDefinition } from './definition-mark.js';
import { OR_NULL, splitType, TYPE_NAMES, type TypeName, type TypeSpelling } from './type-names.js';

/** A field's type, or its type and where its value comes from. */
export type FieldDeclaration =
  | TypeSpelling
  | {
      readonly type: TypeSpelling;
      /** If true, a missing, `undefined` or NULL value leaves the field out of the key. */
      readonly optional?: boolean;
      /** The column's name, if it is not the field's. SQL quotes it, so a dot is part of it. */
      readonly column?: string;
      /** In SQL, the table or alias that qualifies the column. It is quoted too. */
      readonly table?: string;
      readonly sql?: undefined;
    }
  | {
      readonly type: TypeSpelling;
      /** If true, a missing, `undefined` or NULL value leaves the field out of the key. */
      readonly optional?: boolean;
      /** SQL that gives the value. It is used as it is, so it must never come from user input. */
      readonly sql: string;
      readonly column?: undefined;
      readonly table?: undefined;
    };

/**
 * The fields of a key, each with its type. It is plain JSON.
 *
 * @example
 * const fields: KeyDeclaration = { day: 'day', userId: { type: 'bigint', column: 'user_id' } };
 */
export type KeyDeclaration = Readonly<Record<string, FieldDeclaration>>;

/** A field of a declaration that has been checked. */
export interface DeclaredField {
  readonly name: string;
  readonly type: TypeName;
  readonly orNull: boolean;
  readonly optional: boolean;
  readonly column?: string | undefined;
  readonly table?: string | undefined;
  readonly sql?: string | undefined;
}

function checkName(option: string, name: unknown): string | undefined {
  if (name === undefined || (typeof name === 'string' && name !== '')) return name;
  throw invalidArgument(option, 'a name', name);
}

/** Checks one field of a declaration. */
export function declareField(name: string, declared: unknown): DeclaredField {
  const options = isPlainObject(declared) ? declared : { type: declared };
  checkOptions(options, ['type', 'optional', 'column', 'table', 'sql']);
  const { type, optional, column, table, sql } = options;
  const parts = splitType(type);
  if (!parts) {
    throw invalidArgument('type', `${listChoices(TYPE_NAMES)}, with or without ${OR_NULL}`, type);
  }
  const field = { name, ...parts, optional: checkFlag('optional', optional) };
  if (sql === undefined) {
    return { ...field, column: checkName('column', column), table: checkName('table', table) };
  }
  if (typeof sql !== 'string' || sql.trim() === '') throw invalidArgument('sql', 'SQL text', sql);
  if (column !== undefined || table !== undefined) {
    throw invalidArgument('sql', 'left out beside column or table', sql);
  }
  return { ...field, sql };
}

/** The fields of a declaration, or of a definition by types, in the order of the declaration. */
export function readDeclaration(given: unknown): DeclaredField[] {
  const fields = isDefinition(given) ? given.fields : given;
  if (isPlainObject(fields)) {
    return Object.keys(fields).map((name) =>
      withPathPrefix([name], () => declareField(name, fields[name])),
    );
  }
  if (isDefinition(given)) {
    const message =
      "A definition by names or by a schema has no types for its columns. Declare them, as in defineKey({ id: 'int' }).";
    throw new KeyError('INVALID_ARGUMENT', message);
  }
  throw invalidArgument('fields', "an object of types by name, such as { id: 'int' }", given);
}
