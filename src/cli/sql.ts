// The command `sql`: prints the SQL with which a database computes the key that the options describe.

import type { DeclaredField, KeyDeclaration } from '../declaration/declaration.js';
import { OR_NULL } from '../declaration/type-names.js';
import { isInputError } from '../errors.js';
import type { ExpressionForm } from '../sql/expression/engine.js';
import {
  type ExpressionDialect,
  engineOf,
  keyExpression,
} from '../sql/expression/key-expression.js';
import { keyFunction } from '../sql/expression/key-function.js';
import { dbtMacro } from './dbt.js';
import { misuse, quoteName } from './failure.js';
import { FUNCTION_FORM, type SqlJob } from './job.js';
import { print, printMessage } from './output.js';

function declarationOf(fields: readonly DeclaredField[]): KeyDeclaration {
  const entries = fields.map(({ name, type, orNull, ...rest }) => [
    name,
    { ...rest, type: orNull ? type + OR_NULL : type },
  ]);
  return Object.fromEntries(entries);
}

/** The library checks the dialect and the form, and its errors list those that it knows. */
function sqlIn(dialect: string, { form, key = [] }: SqlJob, schema: string | undefined): string {
  if (form === FUNCTION_FORM) return `${keyFunction(dialect as 'postgres', { schema })};`;
  const fields = typeof key === 'string' ? key : declarationOf(key);
  return keyExpression(dialect as ExpressionDialect, form as ExpressionForm, fields, { schema });
}

function sqlFor(job: SqlJob): string {
  const { dialects, dbt, schema } = job;
  if (!dbt) return sqlIn(dialects[0], job, schema);
  // Among several dialects, the schema is for those that have a stored function.
  const schemaIn = (dialect: string) =>
    engineOf(dialect as ExpressionDialect).functionName ? schema : undefined;
  const expressions = new Map(
    dialects.map((dialect) => [dialect, sqlIn(dialect, job, schemaIn(dialect))]),
  );
  return dbtMacro(dbt.name, expressions, dbt.args);
}

export async function printExpression(job: SqlJob): Promise<void> {
  try {
    await print(`${sqlFor(job)}\n`);
  } catch (error) {
    throw isInputError(error) ? misuse(error.message) : error;
  }
  // The command reads no header, so it cannot see that such a column does not exist.
  if (job.nameWithEquals === undefined) return;
  const fix = 'To read a field from a column of another name, pass it in --paths.';
  await printMessage(
    `warning: --fields takes ${quoteName(job.nameWithEquals)} for the name of one column. ${fix}`,
  );
}
