// The only code that calls the user's `query` function. It also checks what that returns.
import { describe, KeyError } from '../../errors.js';
import type { Placeholders, ResultRow, Statement, TableSql } from '../dialects/dialect.js';
import { cellOf, driverInt64, driverText } from '../driver-values.js';
import { driverReason, wrappedErrors } from './driver-errors.js';

type RunStatement = (sql: string, params: string[]) => unknown;

interface RunOptions {
  /** Whether to repeat the statement after a conflict. Pass the result of `mayRepeat()`. */
  readonly mayRepeat?: boolean;
  /** The advice to give if the statement fails. */
  readonly fix?: string;
}

/**
 * A statement meets a conflict only when another writer has just finished, so there is no need to
 * wait before repeating it. The bound is high because many writers can each win in turn.
 */
const CONFLICT_RETRIES = 100;
const FIX_REPEAT =
  'If the cause is temporary, repeat the call or, in a transaction, the whole transaction.';
const FIX_CREATE = 'If the table is not there yet, call create().';
const FIX_PLACEHOLDERS = "If query takes ? and not $1, as Knex does, set placeholders: '?'.";

function isResultRow(row: unknown): row is ResultRow {
  return typeof row === 'object' && row !== null && !Array.isArray(row);
}

function numberPlaceholders(sql: string): string {
  let count = 0;
  return sql.replace(/\?/g, () => `$${++count}`);
}

export class TableClient {
  readonly sql: TableSql;
  readonly #query: RunStatement;
  readonly #isNumbered: boolean;
  #checked: Promise<number> | undefined;

  constructor(sql: TableSql, query: RunStatement, placeholders: Placeholders) {
    this.sql = sql;
    this.#query = query;
    this.#isNumbered = placeholders === '$1';
  }

  /** Runs a statement, and repeats it after a conflict where that is safe. */
  async run({ sql, params }: Statement, options?: RunOptions): Promise<unknown> {
    const query = this.#query;
    const text = this.#isNumbered ? numberPlaceholders(sql) : sql;
    const { conflicts, table } = this.sql;
    for (let retries = options?.mayRepeat ? CONFLICT_RETRIES : 0; ; retries--) {
      try {
        return await query(text, [...params]);
      } catch (cause) {
        if (retries > 0 && wrappedErrors(cause).some((error) => conflicts?.isConflict(error)))
          continue;
        const message = `${driverReason(cause, sql)} (in a query on ${table}).`;
        throw new KeyError('STORE_FAILED', `${message} ${options?.fix ?? FIX_REPEAT}`, { cause });
      }
    }
  }

  async rows(statement: Statement, options?: RunOptions): Promise<ResultRow[]> {
    const rows = await this.run(statement, options);
    if (Array.isArray(rows) && rows.every(isResultRow)) return rows;
    const received = Array.isArray(rows) ? 'an array of something else' : describe(rows);
    const message =
      `query must return an array with an object for each row, got ${received}. ` +
      'With pg return result.rows, and with mysql2 the first item of the result.';
    throw new KeyError('INVALID_ARGUMENT', message);
  }

  /** Whether the next statements may be repeated after a conflict. */
  async mayRepeat(): Promise<boolean> {
    const selectRow = async (sql: string) => (await this.rows({ sql, params: [] }))[0] ?? {};
    return this.sql.conflicts?.mayRepeat(selectRow) ?? false;
  }

  text(row: ResultRow, name: string): string {
    const value = cellOf(row, name);
    const text = driverText(value);
    if (text !== undefined) return text;
    throw this.damaged(`Expected text as a row's ${name}, got ${describe(value)}`);
  }

  /**
   * The row's hash in lower case. It is converted here because MySQL's LOWER ignores binary
   * strings.
   */
  hash(row: ResultRow): string {
    return this.text(row, 'hash').toLowerCase();
  }

  integer(row: ResultRow | undefined, name: string): bigint {
    const value = row && cellOf(row, name);
    const integer = driverInt64(value, 'Make query return each value as the driver gave it.');
    if (integer !== undefined) return integer;
    throw this.damaged(`Expected an integer as a row's ${name}, got ${describe(value)}`);
  }

  damaged(problem: string): KeyError {
    const fix = `Check what else writes to ${this.sql.table}, and that query leaves rows as they are.`;
    return new KeyError('INVALID_STORED_VALUE', `${problem}. ${fix}`);
  }

  /**
   * Checks, once, that this is a key table. Resolves to the most bytes that a statement may have.
   */
  check(): Promise<number> {
    this.#checked ??= this.#inspect().catch((error: unknown) => {
      this.#checked = undefined;
      throw error;
    });
    return this.#checked;
  }

  async create(): Promise<void> {
    this.#checked = undefined;
    try {
      await this.run({ sql: this.sql.ddl, params: [] });
    } catch (error) {
      // IF NOT EXISTS can fail although the table is there: when several callers run it at the same
      // time, or when the user may not create tables.
      await this.#inspect().catch(() => Promise.reject(error));
    }
    await this.check();
  }

  async #inspect(): Promise<number> {
    const { table, types, selectColumns, catalogColumn, statementLimit } = this.sql;
    // This is the first statement with parameters, so the wrong kind of placeholder fails here.
    const fix = this.#isNumbered ? `${FIX_PLACEHOLDERS} ${FIX_CREATE}` : FIX_CREATE;
    const rows = await this.rows(selectColumns, { fix });
    if (rows.length === 0) {
      throw new KeyError('STORE_FAILED', `Found no table ${table}. ${FIX_CREATE}`);
    }
    const columns = rows.map((row) => catalogColumn(row, rows));
    for (const [name, type] of Object.entries(types)) {
      const found = columns.find((column) => column.name === name);
      const mustBeUnique = name !== 'canonical';
      if (found?.type === type && (found.isUnique || !mustBeUnique)) continue;
      const expected = `a ${mustBeUnique ? 'unique ' : ''}column ${name} of type ${type}`;
      const other = found?.type === type ? 'one that is not unique' : describe(found?.type);
      const message = `${table} is not a key table: expected ${expected}, got ${found ? other : 'none'}.`;
      throw new KeyError('STORE_FAILED', `${message} Give the key table another name.`);
    }
    if (!statementLimit) return Infinity;
    const [row] = await this.rows(statementLimit.select);
    return Number(this.integer(row, 'bytes'));
  }
}
