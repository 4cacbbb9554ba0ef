import { KeyError } from '../../errors.js';
import { REFUSALS } from './fields.js';
import { engineOf } from './key-expression.js';
import { type FunctionOptions, readSchema } from './objects/index.js';
import { createFunction } from './objects/postgres-function.js';

/**
 * The statement that creates the function which PostgreSQL needs to key a `jsonb` or `json` column.
 * Run it once in each database. Running it again is safe.
 *
 * @example
 * await db.query(keyFunction('postgres'));
 * const k = keyExpression('postgres', 'uuid', 'labels');
 * await db.query(`ALTER TABLE series ADD k uuid GENERATED ALWAYS AS (${k}) STORED UNIQUE`);
 * // The application finds a row by uuid({ host: 'h7', env: 'prod' }).
 */
export function keyFunction(dialect: 'postgres', options?: FunctionOptions): string {
  const engine = engineOf(dialect);
  if (!engine.functionName) {
    const reason = engine.writeObject
      ? 'an object needs no function. Use keyExpression alone.'
      : REFUSALS.object;
    throw new KeyError('INVALID_ARGUMENT', `In ${dialect}, ${reason}`);
  }
  return createFunction(engine.functionName(readSchema(dialect, engine, options)));
}
