// The only code that calls the user's `query`, and that reads what comes back.
import { describe, KeyError } from '../../errors.js';
import type { HashedKey, ResultRow, Statement, TableSql } from '../dialects/dialect.js';
import { driverInt64, driverText } from '../driver-values.js';

export type RunStatement = (sql: string, params: string[]) => unknown;

const MAX_REASON_CHARS = 160;
const CONFLICT_RETRIES = 10;
const REPEAT = 'Repeat the call or, if it was in a transaction, the whole transaction.';
const CREATE_FIRST = 'If the table is not there yet, call create().';

function isResultRow(row: unknown): row is ResultRow {
  return typeof row === 'object' && row !== null && !Array.isArray(row);
}

type WrappedError = { readonly cause?: WrappedError };

export class TableClient {
  readonly sql: TableSql;
  readonly #query: RunStatement;
  #checked: Promise<number> | undefined;

  constructor(sql: TableSql, query: RunStatement) {
    this.sql = sql;
    this.#query = query;
  }

  async #run({ sql, params }: Statement, fix = REPEAT): Promise<unknown> {
    const query = this.#query;
    try {
      return await query(sql, [...params]);
    } catch (cause) {
      const reason = cause instanceof Error ? cause.message : describe(cause);
      const message = `A query on ${this.sql.table} failed (${reason.slice(0, MAX_REASON_CHARS)}).`;
      throw new KeyError('STORE_FAILED', `${message} ${fix}`, { cause });
    }
  }

  async rows(statement: Statement, fix?: string): Promise<ResultRow[]> {
    const rows = await this.#run(statement, fix);
    if (Array.isArray(rows) && rows.every(isResultRow)) return rows;
    const received = Array.isArray(rows) ? 'an array of something else' : describe(rows);
    const message =
      `query must return an array with an object for each row, got ${received}. ` +
      'With pg return result.rows, and with mysql2 the first item of the result.';
    throw new KeyError('INVALID_ARGUMENT', message);
  }

  /** Inserts each batch, and gives the rows that come back. */
  async insert(batches: Iterable<readonly HashedKey[]>): Promise<ResultRow[]> {
    const { insertReturns, conflicts } = this.sql;
    // A conflict ends a transaction, so only an insert outside one is repeated. This must be asked
    // first, because after the conflict there is no transaction in either case.
    const isAlone =
      conflicts && driverInt64((await this.rows(conflicts.selectAlone))[0]?.alone) === 1n;
    const returned: ResultRow[] = [];
    for (const keys of batches) {
      const statement = this.sql.insert(keys);
      if (insertReturns) returned.push(...(await this.rows(statement)));
      else await this.#runPastConflicts(statement, isAlone ? CONFLICT_RETRIES : 0);
    }
    return returned;
  }

  async #runPastConflicts(statement: Statement, retries: number): Promise<void> {
    try {
      await this.#run(statement);
    } catch (error) {
      if (retries === 0 || !this.#isConflict(error as WrappedError)) throw error;
      await this.#runPastConflicts(statement, retries - 1);
    }
  }

  // A query builder may wrap the driver's error in one of its own.
  #isConflict({ cause }: WrappedError): boolean {
    return [cause, cause?.cause].some((error) => error && this.sql.conflicts?.isConflict(error));
  }

  text(row: ResultRow, name: string): string {
    const text = driverText(row[name]);
    if (text !== undefined) return text;
    throw this.damaged(`Expected text as a row's ${name}, got ${describe(row[name])}`);
  }

  /** In lower case, which MySQL's LOWER does not give on a binary connection. */
  hash(row: ResultRow): string {
    return this.text(row, 'hash').toLowerCase();
  }

  id(row: ResultRow): bigint {
    const id = driverInt64(row.id);
    if (id !== undefined) return id;
    throw this.damaged(`Expected an integer as a row's id, got ${describe(row.id)}`);
  }

  damaged(fault: string): KeyError {
    const fix = `Check what else writes to ${this.sql.table}, and that query leaves rows as they are.`;
    return new KeyError('INVALID_STORED_VALUE', `${fault}. ${fix}`);
  }

  /** Checks, once, that this is a key table. Resolves to the most bytes in one statement. */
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
      await this.#run({ sql: this.sql.ddl, params: [] });
    } catch (error) {
      // In PostgreSQL, IF NOT EXISTS fails for all but one of those who run it at the same time.
      await this.#inspect().catch(() => Promise.reject(error));
    }
    await this.check();
  }

  async #inspect(): Promise<number> {
    const { table, types, selectColumns, catalogColumn, statementLimit } = this.sql;
    const rows = await this.rows(selectColumns, CREATE_FIRST);
    if (rows.length === 0) {
      throw new KeyError('STORE_FAILED', `Found no table ${table}. ${CREATE_FIRST}`);
    }
    const columns = rows.map((row) => catalogColumn(row, rows));
    for (const [name, type] of Object.entries(types)) {
      const found = columns.find((column) => column.name === name);
      const mustBeUnique = name !== 'canonical';
      if (found?.type === type && (found.isUnique || !mustBeUnique)) continue;
      const expected = `a ${mustBeUnique ? 'unique ' : ''}column ${name} of type ${type}`;
      const received = found?.type === type ? 'one that is not unique' : describe(found?.type);
      const message = `${table} is not a key table: expected ${expected}, got ${found ? received : 'none'}.`;
      throw new KeyError('STORE_FAILED', `${message} Give the key table another name.`);
    }
    if (!statementLimit) return Infinity;
    const [row] = await this.rows(statementLimit.select);
    const bytes = driverInt64(row?.bytes);
    if (bytes === undefined) throw this.damaged(`Expected a size, got ${describe(row?.bytes)}`);
    return Number(bytes);
  }
}
