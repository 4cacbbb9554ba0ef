// What a key table needs from a dialect.
//
// Every statement stands alone, as `query` may take another connection for each. Every parameter
// is a string and every id is selected as text, so that no driver's options can change a value.
import { LONE_SURROGATE, utf8Length } from '../../codec/utf8.js';
import { invalidArgument } from '../../errors.js';

export interface Statement {
  readonly sql: string;
  readonly params: string[];
}

export type Row = Readonly<Record<string, unknown>>;

/** A key on its way to the table. */
export interface Entry {
  readonly canonical: string;
  /** Its SHA-256, in hex. */
  readonly hash: string;
}

/** A column as the catalog shows it. */
export interface ColumnFacts {
  readonly name: unknown;
  readonly type: unknown;
  readonly isUnique: boolean;
}

export interface TableSql {
  /** The quoted name. */
  readonly table: string;
  readonly ddl: string;
  readonly types: { readonly id: string; readonly sha256: string; readonly canonical: string };
  /** The most keys or ids in one statement. */
  readonly batchRows: number;
  /** One row for each column, which `factsOf` reads. */
  readonly selectColumns: Statement;
  factsOf(row: Row, all: readonly Row[]): ColumnFacts;
  /** Gives `bytes`, where the server has a setting that limits the size of a statement. */
  readonly selectPacketLimit?: Statement;
  /** How many of `count` waiting keys the next insert takes, where not any number will do. */
  insertRows?(count: number): number;
  /** Inserts in the order given and skips what is there. May give `id` and `hash` of new rows. */
  insert(entries: readonly Entry[]): Statement;
  readonly insertReturns: boolean;
  /** Where a rollback can deadlock inserts: gives `alone`, 1 if this is surely no transaction. */
  readonly selectAlone?: Statement;
  /** Gives `id` and `hash`; with `latest`, also of rows newer than the transaction's snapshot. */
  selectIds(hashes: readonly string[], latest: boolean): Statement;
  /** Gives `id`, `hash` and `canonical`. */
  selectKeys(ids: readonly string[]): Statement;
}

// PostgreSQL cuts a longer name in silence, which would make two tables one.
const MAX_NAME_BYTES = 63;
// Some drivers and proxies find placeholders and escapes without regard to quotes.
const UNSAFE_IN_NAME = /[^ -~\xa0-\uffff]|[?\\]/;

export function checkName(option: string, name: unknown): string {
  const isText =
    typeof name === 'string' &&
    name !== '' &&
    !UNSAFE_IN_NAME.test(name) &&
    !LONE_SURROGATE.test(name);
  if (isText && utf8Length(name) <= MAX_NAME_BYTES) return name;
  const wanted = `a string of 1 to ${MAX_NAME_BYTES} bytes with no ?, \\ or control character`;
  throw invalidArgument(option, wanted, name);
}

export function quoteTable(quote: string, name: string, schema: string | undefined): string {
  return (schema === undefined ? [name] : [schema, name])
    .map((part) => quote + part.replaceAll(quote, quote + quote) + quote)
    .join('.');
}

/** Reads a row whose statement has already given it the names `name`, `type` and `indexes`. */
export function plainFacts(row: Row): ColumnFacts {
  return { name: row.name, type: row.type, isUnique: Number(row.indexes) > 0 };
}
