import { type DialectColumns, plainCatalogColumn, quoteTable, type TableSql } from './dialect.js';

export const sqliteColumns: DialectColumns<string> = {
  // BINARY is also the default collation.
  textType: () => ({ declared: 'text COLLATE BINARY', reported: 'text' }),
  reportedTextSortsByBytes: true,
  digestType: { declared: 'integer', reported: 'integer' },
  uuidType: { declared: 'text COLLATE BINARY', reported: 'text' },
  exactIntegerFix:
    "Elsewhere you can set safeIntegers (better-sqlite3), intMode: 'bigint' (libsql) or " +
    'readBigInts (node:sqlite). Cloudflare has no such option.',
  // This is SQLITE_MAX_LENGTH, which is far above the longest token.
  defaultBytes: 1_000_000_000,
  mostBytes: 1_000_000_000,
  textParameter: (text) => text,
};

// A single INTEGER PRIMARY KEY column is the row id, which is unique but has no index to count.
const SELECT_TABLE_INFO = `WITH target (tbl, db) AS (SELECT ?, nullif(?, ''))
SELECT col.name AS name, lower(col.type) AS type,
  (col.pk > 0 AND (SELECT max(pk) FROM pragma_table_info(tbl, db)) = 1) +
  (SELECT count(*) FROM pragma_index_list(tbl, db) AS idx WHERE idx."unique" AND NOT idx.partial
    AND (SELECT group_concat(ifnull(name, '')) FROM pragma_index_info(idx.name, db)) = col.name)
  AS indexes
FROM target, pragma_table_info(tbl, db) AS col`;

const STORED_ID_AND_HASH = 'CAST(stored.id AS text) AS id, hex(stored.sha256) AS hash';

// A list is sent as one JSON parameter, because builds of SQLite allow anything from 100 to 32,766
// parameters.
export function sqliteTable(name: string, schema: string | undefined): TableSql {
  const table = quoteTable('"', name, schema);
  // CROSS JOIN fixes the order of the loops, so each wanted value is looked up in the index.
  const join = `FROM json_each(?) AS wanted CROSS JOIN ${table} AS stored`;
  return {
    table,
    // Without AUTOINCREMENT, the id of a deleted row could be given to another key.
    ddl: `CREATE TABLE IF NOT EXISTS ${table} (
  id integer PRIMARY KEY AUTOINCREMENT,
  sha256 blob NOT NULL UNIQUE,
  canonical text NOT NULL
)`,
    types: { id: 'integer', sha256: 'blob', canonical: 'text' },
    placeholders: '?',
    batchRows: 4096,
    // A batch is one value, and this is the longest value that Cloudflare's SQLite takes.
    batchBytes: 2_000_000,
    selectColumns: { sql: SELECT_TABLE_INFO, params: [name, schema ?? ''] },
    catalogColumn: plainCatalogColumn,
    insert: (keys) => ({
      // `WHERE true` is there because SQLite cannot parse ON CONFLICT directly after a FROM clause.
      sql: `INSERT INTO ${table} (sha256, canonical)
        SELECT unhex(key), value FROM json_each(?) WHERE true ON CONFLICT (sha256) DO NOTHING`,
      params: [`{${keys.map((key) => `"${key.hash}":${JSON.stringify(key.canonical)}`).join()}}`],
    }),
    insertReturns: false,
    selectIds: (hashes) => ({
      sql: `SELECT ${STORED_ID_AND_HASH} ${join} ON stored.sha256 = unhex(wanted.value)`,
      params: [JSON.stringify(hashes)],
    }),
    selectKeys: (ids) => ({
      sql: `SELECT ${STORED_ID_AND_HASH}, canonical ${join} ON stored.id = wanted.value`,
      params: [`[${ids.join()}]`],
    }),
  };
}
