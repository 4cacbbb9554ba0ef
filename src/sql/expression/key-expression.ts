import type { KeyDeclaration } from '../../declaration/declaration.js';
import { invalidArgument } from '../../errors.js';
import { listChoices } from '../../options.js';
import { canonicalText } from './canonical-text.js';
import type { Engine, ExpressionForm } from './engine.js';
import { clickhouse } from './engines/clickhouse.js';
import { duckdb } from './engines/duckdb.js';
import { mariadb } from './engines/mariadb.js';
import { mysql } from './engines/mysql.js';
import { postgres } from './engines/postgres.js';
import { spark } from './engines/spark.js';
import { sqlite } from './engines/sqlite.js';
import { readFields } from './fields.js';

const ENGINES = { postgres, mysql, mariadb, sqlite, duckdb, clickhouse, spark };

/** An engine that can compute a key. */
export type ExpressionDialect = keyof typeof ENGINES;

/** What `defineKey` returns for a declaration of types. */
interface DefinitionByTypes {
  readonly fields: KeyDeclaration;
  digestInt64(...values: never[]): bigint;
}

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
): string {
  const dialects = Object.keys(ENGINES);
  if (!dialects.includes(dialect)) throw invalidArgument('dialect', listChoices(dialects), dialect);
  const engine: Engine = ENGINES[dialect];
  const forms = Object.keys(engine.forms);
  const toForm = forms.includes(form) && engine.forms[form];
  if (!toForm) throw invalidArgument(`In ${dialect}, form`, listChoices(forms), form);
  return toForm(canonicalText(engine, readFields(engine, fields)));
}
