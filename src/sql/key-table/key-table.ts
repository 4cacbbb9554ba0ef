import { LONE_SURROGATE, utf8Length } from '../../codec/utf8.js';
import { invalidArgument, KeyError, unlessRejected } from '../../errors.js';
import { CompositeKey } from '../../key/composite-key.js';
import { checkOptions } from '../../options.js';
import type { ResultRow } from '../dialects/dialect.js';
import { type Dialect, dialectTable } from '../dialects/index.js';
import { driverInt64 } from '../driver-values.js';
import {
  asInsert,
  asLookUp,
  checkKeySizes,
  convertEach,
  fillIds,
  type InsertRequest,
  insertBatches,
  type KeyRequest,
  keyRequests,
  lookUpRows,
  slicesOf,
} from './batches.js';
import { TableClient } from './table-client.js';

/** Where a {@link keyTable} is, and how to reach it. */
export interface KeyTableOptions {
  readonly dialect: Dialect;
  /** The table's name. It is quoted, so a dot is part of it. */
  readonly name: string;
  /** The PostgreSQL schema, MySQL database or attached SQLite database, if not the default one. */
  readonly schema?: string;
  /**
   * Runs one statement and returns or resolves to its rows, as objects. For a statement that has
   * no rows, the result is ignored. It may use a pool.
   */
  readonly query: (sql: string, params: string[]) => unknown;
  /**
   * How `query` marks parameters: `'?'` for each, or `'$1'` for `$1`, `$2` and so on. The default
   * is `'$1'` in PostgreSQL and `'?'` elsewhere. Knex and MikroORM take `'?'` in every database.
   */
  readonly placeholders?: '?' | '$1';
}

/** A table of keys and their ids. Results are in the order of the input, repeats included. */
export interface KeyTable {
  /** The `CREATE TABLE` statement, for a migration. */
  readonly ddl: string;
  /** Creates the table if it does not exist. Throws if a table of that name is not a key table. */
  create(): Promise<void>;
  /** Adds the keys that are absent, and gives the id of each key. */
  ensure(keys: Iterable<object>): Promise<bigint[]>;
  /** The id of each key, or `undefined`. Writes nothing. */
  idsOf(keys: Iterable<object>): Promise<(bigint | undefined)[]>;
  /**
   * The key of each id, or `undefined`. An id is a bigint, a string of digits or a safe integer.
   */
  keysOf(ids: Iterable<bigint | number | string>): Promise<(CompositeKey | undefined)[]>;
}

/** Gives the requests their ids from `rows`, and returns those that still have none. */
function assignIds<Request extends KeyRequest>(
  client: TableClient,
  requests: Request[],
  rows: ResultRow[],
): Request[] {
  if (rows.length === 0) return requests;
  const ids = new Map<string, bigint>();
  for (const row of rows) ids.set(client.hash(row), client.integer(row, 'id'));
  for (const request of requests) request.id = ids.get(request.hash);
  return requests.filter((request) => request.id === undefined);
}

/** Gives the keys their ids, and returns those that are not in the table. */
async function lookUp<Request extends KeyRequest>(
  client: TableClient,
  requests: Request[],
  mayRepeat = false,
): Promise<Request[]> {
  const hashes = requests.map((request) => request.hash);
  return assignIds(
    client,
    requests,
    await client.rows(client.sql.selectIds(hashes, false), { mayRepeat }),
  );
}

/** Inserts the keys, gives them their ids, and returns those that still have none. */
async function insertKeys(
  client: TableClient,
  requests: InsertRequest[],
  statementBytes: number,
  mayRepeat: boolean,
): Promise<InsertRequest[]> {
  const { sql } = client;
  const options = { mayRepeat };
  const returned: ResultRow[] = [];
  for (const keys of insertBatches(requests, sql, statementBytes)) {
    if (sql.insertReturns) returned.push(...(await client.rows(sql.insert(keys), options)));
    else await client.run(sql.insert(keys), options);
  }
  const unknown = assignIds(client, requests, returned);
  if (unknown.length === 0) return unknown;
  const hashes = unknown.map((request) => request.hash);
  return assignIds(client, unknown, await client.rows(sql.selectIds(hashes, true), options));
}

async function ensureBatch(
  client: TableClient,
  batch: InsertRequest[],
  statementBytes: number,
): Promise<void> {
  // `mayRepeat()` can cost a query, so call it only before a statement that can meet a conflict.
  let mayRepeat = client.sql.conflicts?.inPlainReads ? await client.mayRepeat() : undefined;
  // An insert uses up an id even for a duplicate, so look the keys up first.
  let absent = await lookUp(client, batch, mayRepeat);
  // MySQL's insert also skips a row whose new id is already taken. So insert the keys that are
  // still absent again, for as long as each round adds at least one of them.
  while (absent.length > 0) {
    mayRepeat ??= await client.mayRepeat();
    const lost = await insertKeys(client, absent, statementBytes, mayRepeat);
    if (lost.length === absent.length) {
      const message =
        `Keys were inserted into ${client.sql.table} and then not found. ` +
        'Check that query reads from the server that it writes to, and that nothing deletes rows.';
      throw new KeyError('STORE_FAILED', message);
    }
    absent = lost;
  }
}

async function ensure(client: TableClient, keys: Iterable<object>): Promise<bigint[]> {
  const requests = keyRequests(keys, asInsert);
  const statementBytes = await client.check();
  checkKeySizes(requests, client.sql, statementBytes);
  const batchRows = lookUpRows(client.sql, statementBytes);
  const ids = await fillIds(requests, batchRows, (batch) =>
    ensureBatch(client, batch, statementBytes),
  );
  return ids as bigint[];
}

async function idsOf(client: TableClient, keys: Iterable<object>): Promise<(bigint | undefined)[]> {
  const requests = keyRequests(keys, asLookUp);
  return fillIds(requests, lookUpRows(client.sql, await client.check()), async (batch) => {
    await lookUp(client, batch);
  });
}

function checkId(value: unknown, index: number): bigint {
  const id = driverInt64(value, 'Read ids as text or as bigints.', [index]);
  if (id === undefined) throw invalidArgument(`ids[${index}]`, 'a 64-bit integer', value);
  return id;
}

function keyInRow(client: TableClient, row: ResultRow): CompositeKey {
  const key = unlessRejected(() => CompositeKey.parse(client.text(row, 'canonical')));
  if (key?.sha256() === client.hash(row)) return key;
  throw client.damaged(
    `The text of id ${client.integer(row, 'id')} is not the key that its SHA-256 stands for`,
  );
}

async function keysOf(
  client: TableClient,
  ids: Iterable<unknown>,
): Promise<(CompositeKey | undefined)[]> {
  const wanted = convertEach('ids', ids, checkId);
  const batchRows = lookUpRows(client.sql, await client.check());
  const keys = new Map<bigint, CompositeKey>();
  // The ids are sorted so that each page is read once, even if the table is larger than the cache.
  const distinct = [...BigInt64Array.from(new Set(wanted)).sort()];
  for (const batch of slicesOf(distinct, batchRows)) {
    for (const row of await client.rows(client.sql.selectKeys(batch.map(String)))) {
      keys.set(client.integer(row, 'id'), keyInRow(client, row));
    }
  }
  return wanted.map((id) => keys.get(id));
}

/** PostgreSQL cuts a longer name without an error, which could give two tables one name. */
const MAX_SQL_NAME_BYTES = 63;
/**
 * This matches a control character, `?` or a backslash. Some drivers and proxies look for
 * placeholders and escapes even inside a quoted name.
 */
const UNSAFE_IN_SQL_NAME = /[^ -~\xa0-\uffff]|[?\\]/;

function checkSqlName(option: string, name: unknown): string {
  if (typeof name === 'string' && !UNSAFE_IN_SQL_NAME.test(name) && !LONE_SURROGATE.test(name)) {
    if (name !== '' && utf8Length(name) <= MAX_SQL_NAME_BYTES) return name;
  }
  const expected = `a string of 1 to ${MAX_SQL_NAME_BYTES} bytes with no ?, \\ or control character`;
  throw invalidArgument(option, expected, name);
}

/**
 * A table that gives each distinct key, of any length, one integer id, and gives the key back.
 *
 * @example
 * const query = async (sql: string, params: string[]) => (await pool.query(sql, params)).rows;
 * const table = keyTable({ dialect: 'postgres', name: 'keys', query });
 * await table.create();
 * await table.ensure([{ a: 1, b: 2 }, { b: 2, a: 1 }]); // => [1n, 1n]
 * await table.idsOf([{ a: 3 }]); // => [undefined]
 * (await table.keysOf([1n]))[0]?.canonical; // => '{"a":1,"b":2}'
 */
export function keyTable(options: KeyTableOptions): KeyTable {
  checkOptions(options ?? null, ['dialect', 'name', 'schema', 'query', 'placeholders']);
  const { dialect, name, schema, query } = options;
  const sql = dialectTable(dialect)(
    checkSqlName('name', name),
    schema === undefined ? undefined : checkSqlName('schema', schema),
  );
  if (typeof query !== 'function') {
    throw invalidArgument('query', 'a function from (sql, params) to rows', query);
  }
  const { placeholders = sql.placeholders } = options;
  if (placeholders !== '?' && placeholders !== '$1') {
    throw invalidArgument('placeholders', "'?' or '$1'", placeholders);
  }
  const client = new TableClient(sql, query, placeholders);
  return Object.freeze<KeyTable>({
    ddl: sql.ddl,
    async create() {
      return client.create();
    },
    async ensure(keys) {
      return ensure(client, keys);
    },
    async idsOf(keys) {
      return idsOf(client, keys);
    },
    async keysOf(ids) {
      return keysOf(client, ids);
    },
  });
}
