// Finds the database's own error inside what a query builder or an ORM has thrown.
import { describe } from '../../errors.js';
import type { DriverError } from '../dialects/dialect.js';

/** Follow at most this many causes, because errors can refer to one another in a cycle. */
const MAX_WRAPPERS = 8;
/**
 * A driver's message may quote a key, which can be long or hold personal data, so it is cut short.
 */
const MAX_DRIVER_REASON_CHARS = 200;

/** The thrown error and those that it wraps, outermost first. */
export function wrappedErrors(thrown: unknown): DriverError[] {
  const errors: DriverError[] = [];
  let next = thrown;
  while (typeof next === 'object' && next !== null && errors.length < MAX_WRAPPERS) {
    const error = next as DriverError;
    errors.push(error);
    // Sequelize calls the cause `original`, and TypeORM calls it `driverError`.
    next = error.cause ?? error.original ?? error.driverError;
  }
  return errors;
}

/** Knex and MikroORM put the whole statement, with its values, and ` - ` before the reason. */
function withoutStatement(message: string, sql: string): string {
  const pieces = sql.split('?');
  const end = `${pieces[pieces.length - 1]} - `;
  const at = message.startsWith(pieces[0]) ? message.lastIndexOf(end) : -1;
  return at < 0 ? message : message.slice(at + end.length);
}

/** Why the statement `sql` failed, in the driver's words and with no full stop. */
export function driverReason(thrown: unknown, sql: string): string {
  let reason = describe(thrown);
  for (const { message, code } of wrappedErrors(thrown)) {
    // Node's error for a host with several addresses has a code and an empty message.
    const text = message || code;
    if (typeof text === 'string') reason = withoutStatement(text, sql);
  }
  if (reason.length > MAX_DRIVER_REASON_CHARS)
    return `${reason.slice(0, MAX_DRIVER_REASON_CHARS)}…`;
  return reason.replace(/\.$/, '');
}
