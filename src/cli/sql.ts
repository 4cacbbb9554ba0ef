// The command `sql`: the expression with which a database computes the key of the same options.
import { isInputError } from '../errors.js';
import type { ExpressionForm } from '../sql/expression/engine.js';
import type { ExpressionField } from '../sql/expression/fields.js';
import { type ExpressionDialect, keyExpression } from '../sql/expression/key-expression.js';
import { misuse, quoteName } from './failure.js';
import type { KeyField, SqlJob } from './job.js';
import { print, printMessage } from './output.js';

function expressionField({ name, steps }: KeyField, { types }: SqlJob): ExpressionField {
  if (steps.length > 2) {
    const fix = 'Give the table an alias, or write a dot in a name as \\..';
    throw misuse(
      `For sql, a path is COLUMN or TABLE.COLUMN, got ${quoteName(steps.join('.'))}. ${fix}`,
    );
  }
  const [column, table] = steps.toReversed();
  return { type: types.get(name) ?? 'string', column, table } as ExpressionField;
}

function expressionFor(job: SqlJob): string {
  const fields = Object.fromEntries(
    job.fields.map((field) => [field.name, expressionField(field, job)]),
  );
  try {
    // `keyExpression` checks the names, and its errors list those that it knows.
    return keyExpression(job.dialect as ExpressionDialect, job.form as ExpressionForm, fields);
  } catch (error) {
    if (!isInputError(error)) throw error;
    throw misuse(error.message.replace(/\b(dialect|form) must be/, '--$&'));
  }
}

export async function printExpression(job: SqlJob): Promise<void> {
  await print(`${expressionFor(job)}\n`);
  // Only --fields can give such a name. No header is here to show that the column does not exist.
  const name = job.fields.find((field) => field.name.includes('='))?.name;
  if (name === undefined) return;
  const fix = 'To read a field from a column of another name, pass it in --paths.';
  await printMessage(
    `warning: --fields takes ${quoteName(name)} for the name of one column. ${fix}`,
  );
}
