// Checks a declaration of fields, which `defineKey`, `keyExpression` and the command line share.

import { isPlainObject } from '../canonical/members.js';
import { invalidArgument, KeyError, withPathPrefix } from '../errors.js';
import { checkOptions, listChoices } from '../options.js';
import { isDefinition } from './definition-mark.js';
import { checkValueOptions, VALUE_OPTIONS, type ValueOptions } from './field-options.js';
import { OR_NULL, splitType, TYPE_NAMES, type TypeName, type TypeSpelling } from './type-names.js';

/** What any field may say besides its type. */
type FieldOptions = ValueOptions & {
  readonly type: TypeSpelling;
  /**
   * With `'if-null'`, NULL leaves the field out of the key, and a row must have the member. With
   * `true`, a missing or `undefined` member leaves it out too.
   */
  readonly optional?: boolean | 'if-null';
};

/** A field's type, or its type, its options and where its value comes from. */
export type FieldDeclaration =
  | TypeSpelling
  | (FieldOptions & {
      /** The column's name, if it is not the field's. SQL quotes it, so a dot is part of it. */
      readonly column?: string;
      /** In SQL, the table or alias that qualifies the column. It is quoted too. */
      readonly table?: string;
      readonly sql?: undefined;
    })
  | (FieldOptions & {
      /** SQL that gives the value. It is used as it is, so it must never come from user input. */
      readonly sql: string;
      readonly column?: undefined;
      readonly table?: undefined;
    });

/**
 * The fields of a key, each with its type. It is plain JSON.
 *
 * @example
 * const fields: KeyDeclaration = { day: 'day', userId: { type: 'bigint', column: 'user_id' } };
 */
export type KeyDeclaration = Readonly<Record<string, FieldDeclaration>>;

/** A field of a declaration that has been checked. */
export interface DeclaredField extends ValueOptions {
  readonly name: string;
  readonly type: TypeName;
  readonly orNull: boolean;
  /** With either value but `false`, NULL leaves the field out of the key. */
  readonly optional: boolean | 'if-null';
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
  if ('kind' in options && !('type' in options)) {
    const message = "a field of canonkey/template is not a type. Write a name such as 'int'.";
    throw new KeyError('INVALID_ARGUMENT', message);
  }
  checkOptions(options, ['type', 'optional', 'column', 'table', 'sql', ...VALUE_OPTIONS]);
  const { type, optional = false, column, table, sql } = options;
  const parts = splitType(type);
  if (!parts) {
    throw invalidArgument('type', `${listChoices(TYPE_NAMES)}, with or without ${OR_NULL}`, type);
  }
  if (typeof optional !== 'boolean' && optional !== 'if-null') {
    throw invalidArgument('optional', "true, false or 'if-null'", optional);
  }
  const field = { name, ...parts, optional, ...checkValueOptions(parts.type, options) } as const;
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
