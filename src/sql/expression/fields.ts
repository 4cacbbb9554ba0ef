// Finds the SQL of each declared field's column, and the engine's writer for its type.
import {
  type DeclaredField,
  type FieldDeclaration,
  readDeclaration,
} from '../../declaration/declaration.js';
import type { TypeName } from '../../declaration/type-names.js';
import { describe, invalidArgument, KeyError, withPathPrefix } from '../../errors.js';
import type { Engine, RareType, ValueWriter } from './engine.js';

/** A field's type, or its type and where its value comes from. */
export type ExpressionField = FieldDeclaration;

/** A declared field in the terms of one engine. */
export interface SqlField extends DeclaredField {
  /** The quoted column, or the user's SQL in parentheses. */
  readonly source: string;
  /** The text of `source` without the spaces at its ends, if the field has `trim`. */
  readonly trimmed: string | undefined;
  /** The column's plain name. A field that has `sql` has none. */
  readonly column: string | undefined;
  /** A condition that holds if the column exists, where the engine itself would not complain. */
  readonly exists: string | undefined;
  readonly write: ValueWriter;
}

export const REFUSALS: Readonly<Record<RareType, string>> = {
  number:
    "this engine does not write every double as JavaScript does, so it has no type 'number'. " +
    "Use 'int' for whole numbers. Keep a fraction in an exact column, and use 'decimal'.",
  object:
    "this engine cannot put the members of an object in order, so it has no type 'object'. " +
    'Store the key that the application makes in an ordinary column.',
};

function writerOf(engine: Engine, type: TypeName): ValueWriter {
  const write = engine.values[type];
  if (write) return write;
  throw new KeyError('INVALID_ARGUMENT', REFUSALS[type as RareType]);
}

export function identifier(engine: Engine, option: string, name: string): string {
  // A name that is not well formed would reach the engine as another name.
  const isName =
    name !== '' && Array.from(name).every((character) => !/^[\0\ud800-\udfff]$/.test(character));
  if (!isName) throw invalidArgument(option, 'a name in Unicode, with no U+0000', name);
  const sql = engine.identifier(name);
  if (sql !== undefined) return sql;
  const message =
    `a driver could take a part of the ${option} name ${describe(name)} for a placeholder, and ` +
    `this engine cannot escape it. Give the ${option} another name or an alias.`;
  throw new KeyError('INVALID_ARGUMENT', message);
}

function columnOrSql(engine: Engine, { name, column = name, table, sql }: DeclaredField): string {
  if (sql !== undefined) return `(${sql})`;
  const qualifier = table === undefined ? '' : `${identifier(engine, 'table', table)}.`;
  return qualifier + identifier(engine, 'column', column);
}

function toSqlField(engine: Engine, declared: DeclaredField): SqlField {
  const { name, type, table, sql } = declared;
  const write = writerOf(engine, type);
  const source = columnOrSql(engine, declared);
  const column = sql === undefined ? (declared.column ?? name) : undefined;
  const exists =
    column && table === undefined ? engine.isColumn?.(column, source, type) : undefined;
  const trimmed = declared.trim ? engine.trim(source) : undefined;
  return { ...declared, source, trimmed, column, exists, write };
}

/**
 * The fields of a declaration or of a definition by types. They are in the order of format 1, which
 * is that of UTF-16 code units.
 */
export function readFields(engine: Engine, fields: unknown): SqlField[] {
  return readDeclaration(fields)
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .map((declared) => withPathPrefix([declared.name], () => toSqlField(engine, declared)));
}
