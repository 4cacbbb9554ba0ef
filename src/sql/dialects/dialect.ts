// What a dialect must say about its database. Each dialect's file exports one `DialectColumns`
// and one `TableSqlMaker`, and index.ts lists them. No other code asks which database it is.
import { cellOf } from '../driver-values.js';

/** A column type. Write its name in lower case, which is how migration tools look it up. */
export interface SqlType {
  /** The type for `CREATE TABLE`, with its collation. */
  readonly declared: string;
  /**
   * The type that the catalog reports for a `declared` column, which has no collation. drizzle-kit
   * compares its schema with this text, and changes or empties a table if they differ. A column
   * that is created with this type must also tell all keys apart, under any default collation.
   */
  readonly reported: string;
}

/** The column types of a database, for keys and for sort keys. */
export interface DialectColumns<Parameter = string | Uint8Array> {
  /** The type of a text column. As declared, it compares and sorts by bytes. */
  textType(maxBytes: number): SqlType;
  /** Whether a column that is created with the `reported` text type also sorts by bytes. */
  readonly reportedTextSortsByBytes: boolean;
  readonly digestType: SqlType;
  readonly uuidType: SqlType;
  /** Advice on how the database's drivers can return a 64-bit integer exactly with no cast. */
  readonly exactIntegerFix: string;
  /** The `maxBytes` of a text column when the user gives none. */
  readonly defaultBytes: number;
  /** The longest value that an index on the column alone is sure to hold. */
  readonly mostBytes: number;
  /** The value to bind so that any text reaches a `textType` column unchanged. */
  textParameter(text: string): Parameter;
}

/**
 * Columns whose text is bound as bytes. The name keeps TypeScript from emitting a generic
 * `Uint8Array` in the declarations, which versions before 5.7 cannot read.
 */
export interface ByteColumns extends DialectColumns<Uint8Array> {}

/** How a driver marks parameters: `?` for each, or `$1`, `$2` and so on. */
export type Placeholders = '?' | '$1';

export interface Statement {
  /** It has one `?` for each parameter, and no other question mark. */
  readonly sql: string;
  readonly params: string[];
}

/** One row of a query's result. */
export type ResultRow = Readonly<Record<string, unknown>>;

export type DriverError = Readonly<Record<string, unknown>>;

/** A key, as a key table stores it. */
export interface HashedKey {
  readonly canonical: string;
  /** The SHA-256 of `canonical`, in hex. */
  readonly hash: string;
}

/** A column, as the database's catalog describes it. */
export interface CatalogColumn {
  readonly name: unknown;
  readonly type: unknown;
  readonly isUnique: boolean;
}

/** A server setting that limits the size of a statement, including its parameters. */
export interface StatementLimit {
  /** The name of the setting, for error messages. */
  readonly setting: string;
  /** Gives the setting's value, as `bytes`. */
  readonly select: Statement;
  /** How many bytes a key's text takes in an insert. It is at most 4 for each code unit. */
  bytesToSend(canonical: string): number;
}

/**
 * Deadlocks and serialization failures: the database stops a statement, which may then run again.
 */
export interface Conflicts {
  isConflict(error: DriverError): boolean;
  /** Whether a look-up that takes no locks can meet a conflict too. */
  readonly inPlainReads: boolean;
  /**
   * Whether a statement may be repeated after a conflict, which is safe only outside a transaction.
   * A conflict rolls a transaction back. If the statement were then repeated and succeeded, the
   * caller would not learn that the transaction's earlier work was lost. Call this before the
   * statement runs, because after a conflict there is no transaction left to detect.
   */
  mayRepeat(selectRow: (sql: string) => Promise<ResultRow>): Promise<boolean>;
}

/**
 * The statements of one key table.
 *
 * No statement depends on an earlier one, because `query` may use another connection each time.
 * Every parameter is a string and every id is selected as text, so that no option of a driver can
 * change a value.
 */
export interface TableSql {
  /** The table's quoted name. */
  readonly table: string;
  readonly ddl: string;
  /** The types that `catalogColumn` must report for a key table. */
  readonly types: { readonly id: string; readonly sha256: string; readonly canonical: string };
  /** The kind of placeholder that this database's usual drivers expect. */
  readonly placeholders: Placeholders;
  /** The most keys or ids in one statement. */
  readonly batchRows: number;
  /** The most bytes in an insert of several keys, if it must be less than `BATCH_BYTES`. */
  readonly batchBytes?: number;
  readonly statementLimit?: StatementLimit;
  readonly conflicts?: Conflicts;
  /** Gives one row for each column of the table, for `catalogColumn` to read. */
  readonly selectColumns: Statement;
  catalogColumn(row: ResultRow, allRows: readonly ResultRow[]): CatalogColumn;
  /** How many of `count` waiting keys the next insert takes. Without this, it takes them all. */
  insertRows?(count: number): number;
  /** Inserts keys in the order given, and skips those that are already there. */
  insert(keys: readonly HashedKey[]): Statement;
  /** Whether `insert` gives the `id` and `hash` of the new rows. */
  readonly insertReturns: boolean;
  /** Gives `id` and `hash`. With `latest`, it includes rows newer than a transaction's snapshot. */
  selectIds(hashes: readonly string[], latest: boolean): Statement;
  /** Gives `id`, `hash` and `canonical`. */
  selectKeys(ids: readonly string[]): Statement;
}

export type TableSqlMaker = (name: string, schema: string | undefined) => TableSql;

export function quoteTable(quote: string, name: string, schema: string | undefined): string {
  return (schema === undefined ? [name] : [schema, name])
    .map((part) => quote + part.replaceAll(quote, quote + quote) + quote)
    .join('.');
}

/** Reads a row that has a column's `name`, its `type` and its count of unique `indexes`. */
export function plainCatalogColumn(row: ResultRow): CatalogColumn {
  const [name, type, indexes] = ['name', 'type', 'indexes'].map((cell) => cellOf(row, cell));
  return { name, type, isUnique: Number(indexes) > 0 };
}
