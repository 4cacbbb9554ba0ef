import type { KeyDeclaration } from '../../declaration/declaration.js';
import { invalidArgument } from '../../errors.js';
import { listChoices } from '../../options.js';
import { bareText, canonicalText } from './canonical-text.js';
import type { Engine, ExpressionForm } from './engine.js';
import { clickhouse } from './engines/clickhouse.js';
import { duckdb } from './engines/duckdb.js';
import { mariadb } from './engines/mariadb.js';
import { mysql } from './engines/mysql.js';
import { postgres } from './engines/postgres.js';
import { spark } from './engines/spark.js';
import { sqlite } from './engines/sqlite.js';
import { trino } from './engines/trino.js';
import { readFields } from './fields.js';
import { type FunctionOptions, withObjects } from './objects/index.js';

const ENGINES = { postgres, mysql, mariadb, sqlite, duckdb, clickhouse, spark, trino };

/** An engine that can compute a key. */
export type ExpressionDialect = keyof typeof ENGINES;

/** The names of the engines, for the command's help. The package does not export this. */
export const EXPRESSION_DIALECTS = /* @__PURE__ */ Object.keys(
  ENGINES,
) as readonly ExpressionDialect[];

/** What `defineKey` returns for a declaration of types. */
interface DefinitionByTypes {
  readonly fields: KeyDeclaration;
  digestInt64(...values: never[]): bigint;
}

export function engineOf(dialect: ExpressionDialect): Engine {
  if (EXPRESSION_DIALECTS.includes(dialect)) return ENGINES[dialect];
  throw invalidArgument('dialect', listChoices(EXPRESSION_DIALECTS), dialect);
}

/**
 * One SQL expression that computes the key of the pairs in `column`, which is a `jsonb`, `json` or
 * map column. In PostgreSQL, run the statement of `keyFunction` first.
 *
 * @example
 * const k = keyExpression('postgres', 'uuid', 'labels');
 * // The application finds a row by uuid({ host: 'h7', env: 'prod' }).
 */
export function keyExpression(
  dialect: ExpressionDialect,
  form: ExpressionForm,
  column: string,
  options?: FunctionOptions,
): string;
/** The expression of a key with an `object`, for a `keyFunction` that was given these options. */
export function keyExpression(
  dialect: ExpressionDialect,
  form: ExpressionForm,
  fields: string | KeyDeclaration | DefinitionByTypes,
  options: FunctionOptions | undefined,
): string;
/**
 * One SQL expression that computes a row's key, with the very bytes that this library gives for
 * the same values. A value that its type cannot hold exactly makes the statement fail.
 * `fields` is a declaration of types, or the definition that `defineKey` made of one.
 *
 * @example
 * const k = keyExpression('postgres', 'uuid', {
 *   tenant: 'string',
 *   userId: { column: 'user_id', type: 'int' },
 * });
 * await db.query(`ALTER TABLE visits ADD k uuid GENERATED ALWAYS AS (${k}) STORED UNIQUE`);
 * // The application finds a row by uuid({ userId: 7, tenant: 'org4' }).
 */
export function keyExpression(
  dialect: ExpressionDialect,
  form: ExpressionForm,
  fields: KeyDeclaration | DefinitionByTypes,
): string;
// `bind` and `Parameters` see the last signature, and `length` stops at a default. So both count
// three parameters, which programs that use this function as a callback rely on.
export function keyExpression(
  dialect: ExpressionDialect,
  form: ExpressionForm,
  fields: string | KeyDeclaration | DefinitionByTypes,
  options: FunctionOptions = {},
): string {
  const isColumn = typeof fields === 'string';
  const engine = withObjects(dialect, engineOf(dialect), isColumn ? 0 : 1, options);
  const forms = Object.keys(engine.forms);
  const toForm = forms.includes(form) && engine.forms[form];
  if (!toForm) throw invalidArgument(`In ${dialect}, form`, listChoices(forms), form);
  if (!isColumn) return toForm(canonicalText(engine, readFields(engine, fields)));
  const [column] = readFields(engine, { [fields]: 'object' });
  return toForm(bareText(engine, column));
}
