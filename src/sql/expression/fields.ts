// Checks the fields that a user declares, and finds the SQL of each one's column.
import { isPlainObject } from '../../canonical/members.js';
import { describe, invalidArgument, KeyError, withPathPrefix } from '../../errors.js';
import { checkOptions, listChoices } from '../../options.js';
import type { Engine, ValueType, ValueWriter } from './engine.js';

/** A field's type, or its type and where its value comes from. */
export type ExpressionField =
  | ValueType
  | {
      readonly type: ValueType;
      /** The column's name, if it is not the field's. It is quoted, so a dot is part of it. */
      readonly column?: string;
      /** The table or alias that qualifies the column. It is quoted too. */
      readonly table?: string;
      readonly sql?: undefined;
    }
  | {
      readonly type: ValueType;
      /** SQL that gives the value. It is used as it is, so it must never come from user input. */
      readonly sql: string;
      readonly column?: undefined;
      readonly table?: undefined;
    };

export interface Field {
  readonly name: string;
  readonly type: ValueType;
  /** The quoted column, or the user's SQL in parentheses. */
  readonly source: string;
  readonly write: ValueWriter;
}

function writerOf(engine: Engine, type: unknown): ValueWriter {
  const write = Object.entries(engine.values).find(([name]) => name === type)?.[1];
  if (write) return write;
  if (type !== 'number')
    throw invalidArgument('type', listChoices(Object.keys(engine.values)), type);
  const message =
    "this engine does not write every double as JavaScript does, so it has no type 'number'. " +
    "Use 'int' for whole numbers. Key a fraction as an 'int' of its smallest unit, such as cents.";
  throw new KeyError('INVALID_ARGUMENT', message);
}

function identifier(engine: Engine, option: string, name: unknown): string {
  // A name that is not well formed would reach the engine as another name.
  const isName =
    typeof name === 'string' &&
    name !== '' &&
    Array.from(name).every((character) => !/^[\0\ud800-\udfff]$/.test(character));
  if (!isName) throw invalidArgument(option, 'a name in Unicode, with no U+0000', name);
  const sql = engine.identifier(name);
  if (sql !== undefined) return sql;
  const message =
    `a driver could take a part of the ${option} name ${describe(name)} for a placeholder, and ` +
    `this engine cannot escape it. Give the ${option} another name or an alias.`;
  throw new KeyError('INVALID_ARGUMENT', message);
}

function readField(engine: Engine, name: string, declared: unknown): Field {
  const options = isPlainObject(declared) ? declared : { type: declared };
  checkOptions(options, ['type', 'column', 'table', 'sql']);
  const { type, column, table, sql } = options;
  const field = { name, type: type as ValueType, write: writerOf(engine, type) };
  if (sql === undefined) {
    const qualifier = table === undefined ? '' : `${identifier(engine, 'table', table)}.`;
    const columnName = column === undefined ? name : column;
    return { ...field, source: qualifier + identifier(engine, 'column', columnName) };
  }
  if (typeof sql !== 'string' || sql.trim() === '') throw invalidArgument('sql', 'SQL text', sql);
  if (column !== undefined || table !== undefined) {
    throw invalidArgument('sql', 'left out beside column or table', sql);
  }
  return { ...field, source: `(${sql})` };
}

/** The fields in the order of format 1, which is that of UTF-16 code units. */
export function readFields(engine: Engine, fields: unknown): Field[] {
  if (!isPlainObject(fields)) {
    throw invalidArgument('fields', "an object of types by name, such as { id: 'int' }", fields);
  }
  return Object.keys(fields)
    .sort()
    .map((name) => withPathPrefix([name], () => readField(engine, name, fields[name])));
}
