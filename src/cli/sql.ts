// The command `sql`: the expression with which a database computes the key of the same options.
import type { DeclaredField, KeyDeclaration } from '../declaration/declaration.js';
import { OR_NULL } from '../declaration/type-names.js';
import { isInputError } from '../errors.js';
import type { ExpressionForm } from '../sql/expression/engine.js';
import { type ExpressionDialect, keyExpression } from '../sql/expression/key-expression.js';
import { misuse, quoteName } from './failure.js';
import type { SqlJob } from './job.js';
import { print, printMessage } from './output.js';

function declarationOf(fields: readonly DeclaredField[]): KeyDeclaration {
  const entries = fields.map(({ name, type, orNull, ...rest }) => [
    name,
    { ...rest, type: orNull ? type + OR_NULL : type },
  ]);
  return Object.fromEntries(entries);
}

/** The library checks the dialect and the form, and its errors list those that it knows. */
function sqlFor({ dialect, form, key = [] }: SqlJob): string {
  const fields = typeof key === 'string' ? key : declarationOf(key);
  return keyExpression(dialect as ExpressionDialect, form as ExpressionForm, fields as never);
}

export async function printExpression(job: SqlJob): Promise<void> {
  try {
    await print(`${sqlFor(job)}\n`);
  } catch (error) {
    throw isInputError(error) ? misuse(error.message) : error;
  }
  // The command reads no header, so it cannot see that such a column does not exist.
  if (job.oddName === undefined) return;
  const fix = 'To read a field from a column of another name, pass it in --paths.';
  await printMessage(
    `warning: --fields takes ${quoteName(job.oddName)} for the name of one column. ${fix}`,
  );
}
