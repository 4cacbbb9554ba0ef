import { cellOf } from '../driver-values.js';
import {
  type Conflicts,
  type DialectColumns,
  plainCatalogColumn,
  quoteTable,
  type TableSql,
} from './dialect.js';

export const postgresColumns: DialectColumns<string> = {
  // A database's default collation is always deterministic: texts are equal only if their bytes
  // are.
  textType: () => ({ declared: 'text COLLATE "C"', reported: 'text' }),
  reportedTextSortsByBytes: false,
  digestType: { declared: 'bigint', reported: 'bigint' },
  uuidType: { declared: 'uuid', reported: 'uuid' },
  exactIntegerFix: 'Elsewhere, check for a type parser that makes a number of a bigint column.',
  // A btree entry holds 2,704 bytes, of which 12 are headers.
  defaultBytes: 2692,
  mostBytes: 2692,
  textParameter: (text) => text,
};

const SERIALIZATION_FAILURE = '40001';
const SELECT_TRANSACTION = `SELECT now()::text AS began,
  current_setting('default_transaction_isolation') AS isolation`;

function serializationFailures(): Conflicts {
  // At the default isolation level, READ COMMITTED, a statement outside a transaction has no
  // serialization failures. Once we have seen that level, `mayRepeat` runs no more queries.
  let readsCommitted = false;
  return {
    isConflict: ({ code }) => code === SERIALIZATION_FAILURE,
    inPlainReads: true,
    async mayRepeat(selectRow) {
      if (readsCommitted) return false;
      const first = await selectRow(SELECT_TRANSACTION);
      readsCommitted = cellOf(first, 'isolation') === 'read committed';
      if (readsCommitted) return false;
      // now() is the time at which the transaction began. So if two statements get different
      // times, they are not inside one transaction.
      return cellOf(await selectRow(SELECT_TRANSACTION), 'began') !== cellOf(first, 'began');
    },
  };
}

// A list is sent as one parameter, with an item on each line. Canonical text has no line breaks.
const onLines = (items: readonly string[]): string => items.join('\n');
const LIST = 'string_to_array(?::text, chr(10))';

const SELECT_ATTRIBUTES = `SELECT attname::text AS name, format_type(atttypid, atttypmod) AS type,
  (SELECT count(*) FROM pg_index WHERE indrelid = attrelid AND indkey[0] = attnum
    AND indnkeyatts = 1 AND indisunique AND indisvalid AND indpred IS NULL)::text AS indexes
FROM pg_attribute WHERE attrelid = to_regclass(?::text) AND attnum > 0 AND NOT attisdropped`;

export function postgresTable(name: string, schema: string | undefined): TableSql {
  const table = quoteTable('"', name, schema);
  // Without LIMIT, the planner may choose a hash join, which reads the whole table for each batch.
  const probe = (columns: string, condition: string): string =>
    `SELECT ${columns} FROM unnest(${LIST}) AS wanted (item),
      LATERAL (SELECT * FROM ${table} AS stored WHERE ${condition} LIMIT 1) AS found`;
  return {
    table,
    ddl: `CREATE TABLE IF NOT EXISTS ${table} (
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  sha256 bytea NOT NULL UNIQUE,
  canonical text COLLATE "C" NOT NULL
)`,
    types: { id: 'bigint', sha256: 'bytea', canonical: 'text' },
    placeholders: '$1',
    batchRows: 4096,
    conflicts: serializationFailures(),
    selectColumns: { sql: SELECT_ATTRIBUTES, params: [table] },
    catalogColumn: plainCatalogColumn,
    insert: (keys) => ({
      sql: `INSERT INTO ${table} (sha256, canonical)
        SELECT decode(hash, 'hex'), canonical
        FROM unnest(${LIST}, ${LIST}) WITH ORDINALITY AS batch (hash, canonical, n)
        ORDER BY n ON CONFLICT (sha256) DO NOTHING
        RETURNING id::text AS id, encode(sha256, 'hex') AS hash`,
      params: [onLines(keys.map((key) => key.hash)), onLines(keys.map((key) => key.canonical))],
    }),
    insertReturns: true,
    selectIds: (hashes) => ({
      sql: probe('id::text AS id, wanted.item AS hash', "sha256 = decode(wanted.item, 'hex')"),
      params: [onLines(hashes)],
    }),
    selectKeys: (ids) => ({
      sql: probe(
        "id::text AS id, encode(sha256, 'hex') AS hash, canonical",
        'id = wanted.item::bigint',
      ),
      params: [onLines(ids)],
    }),
  };
}
