import { textToBase64 } from '../../codec/base64url.js';
import { utf8Encode, utf8Length } from '../../codec/utf8.js';
import { cellOf, driverText } from '../driver-values.js';
import {
  type ByteColumns,
  quoteTable,
  type ResultRow,
  type Statement,
  type TableSql,
} from './dialect.js';

// MariaDB uses these column types and the key table below too.
export const mysqlColumns: ByteColumns = {
  // Every collation that MySQL and MariaDB share ignores trailing spaces, so text is kept as bytes.
  textType: (bytes) => ({ declared: `varbinary(${bytes})`, reported: `varbinary(${bytes})` }),
  reportedTextSortsByBytes: true,
  digestType: { declared: 'bigint', reported: 'bigint' },
  // Uuids have one length and only lower-case hex digits, so every collation tells them apart.
  uuidType: { declared: 'char(36) CHARACTER SET ascii COLLATE ascii_bin', reported: 'char(36)' },
  exactIntegerFix: 'Elsewhere you can set supportBigNumbers and bigNumberStrings (mysql2).',
  // An InnoDB index holds 3,072 bytes, counted by the declared widths of its columns. The default
  // leaves room for other columns.
  defaultBytes: 768,
  mostBytes: 3072,
  // Drivers convert a string to the connection's character set, which loses the characters that
  // the set lacks. Bytes are sent unchanged. Older drivers accept them only as a Buffer.
  textParameter(text) {
    // Buffer.from(text) is not used, because it can write Latin-1 on Node 22.7.
    const bytes = utf8Encode(text);
    const host = globalThis as { Buffer?: typeof Buffer };
    return host.Buffer?.from(bytes.buffer, bytes.byteOffset, bytes.length) ?? bytes;
  },
};

/** When a writer rolls back, InnoDB reports this to some of those that wait for its rows. */
const ER_LOCK_DEADLOCK = 1213;
/**
 * With innodb_snapshot_isolation, MariaDB reports this for a row that is newer than the snapshot.
 */
const ER_CHECKREAD = 1020;

// Selects 1 if no transaction is open. Only MariaDB has @@in_transaction, and only MariaDB runs the
// SQL inside an M! comment. So MySQL always selects 0, and statements are never repeated there.
const SELECT_ALONE =
  'SELECT CAST(0 /*M! + (@@autocommit AND NOT @@in_transaction) */ AS char) AS alone';

const ID_AND_HASH = 'CAST(id AS char) AS id, HEX(sha256) AS hash';

// Each distinct statement stays prepared on its connection, and a server allows 16,382 of them in
// all. To keep them few, the number of values in a statement is always a power of two.
const floorPowerOfTwo = (count: number): number => 2 ** (31 - Math.clz32(count));

const repeatWithCommas = (item: string, count: number): string =>
  Array(count).fill(item).join(', ');

function selectIn(head: string, item: string, values: readonly string[], tail = ''): Statement {
  const size = floorPowerOfTwo(2 * values.length - 1);
  const params = Array.from({ length: size }, (_, index) => values[index] ?? values[0]);
  return { sql: `${head} IN (${repeatWithCommas(item, size)})${tail}`, params };
}

const indexKind = (row: ResultRow): string | undefined => driverText(cellOf(row, 'Key'));
const isPrimary = (row: ResultRow): boolean => indexKind(row) === 'PRI';

export function mysqlTable(name: string, schema: string | undefined): TableSql {
  const table = quoteTable('`', name, schema);
  return {
    table,
    // The hash is the primary key, where InnoDB locks only the row of a duplicate. In a secondary
    // index it also locks the gap beside that row, and writers then deadlock.
    ddl: `CREATE TABLE IF NOT EXISTS ${table} (
  id bigint NOT NULL AUTO_INCREMENT UNIQUE,
  sha256 binary(32) NOT NULL PRIMARY KEY,
  canonical longblob NOT NULL
) ENGINE = InnoDB`,
    types: { id: 'bigint', sha256: 'binary(32)', canonical: 'longblob' },
    placeholders: '?',
    // From 1,000 values on, MariaDB turns IN into a join.
    batchRows: 512,
    selectColumns: { sql: `SHOW COLUMNS FROM ${table}`, params: [] },
    catalogColumn: (row, all) => ({
      name: driverText(cellOf(row, 'Field')),
      type: driverText(cellOf(row, 'Type'))?.replace('bigint(20)', 'bigint'),
      isUnique: isPrimary(row) ? all.filter(isPrimary).length === 1 : indexKind(row) === 'UNI',
    }),
    statementLimit: {
      setting: 'max_allowed_packet',
      select: { sql: 'SELECT @@max_allowed_packet AS bytes', params: [] },
      bytesToSend: (canonical) => 4 * Math.ceil(utf8Length(canonical) / 3),
    },
    insertRows: floorPowerOfTwo,
    // INSERT IGNORE would also hide real errors, and INSERT … SELECT leaves gaps among the ids.
    // Do not write the usual `UPDATE id = id`. It makes MariaDB number the statement's later rows
    // from the duplicate's id. Other rows may have those ids, and the new rows would be dropped.
    insert: (keys) => ({
      sql: `INSERT INTO ${table} (sha256, canonical)
        VALUES ${repeatWithCommas('(UNHEX(?), FROM_BASE64(?))', keys.length)}
        ON DUPLICATE KEY UPDATE sha256 = sha256`,
      // Base64 passes through every connection character set, and needs no escapes in any SQL mode.
      params: keys.flatMap((key) => [key.hash, textToBase64(key.canonical)]),
    }),
    insertReturns: false,
    conflicts: {
      isConflict: ({ errno }) => errno === ER_LOCK_DEADLOCK || errno === ER_CHECKREAD,
      inPlainReads: false,
      mayRepeat: async (selectRow) =>
        driverText(cellOf(await selectRow(SELECT_ALONE), 'alone')) === '1',
    },
    selectIds: (hashes, latest) =>
      selectIn(
        `SELECT ${ID_AND_HASH} FROM ${table} FORCE INDEX (PRIMARY) WHERE sha256`,
        'UNHEX(?)',
        hashes,
        latest ? ' LOCK IN SHARE MODE' : '',
      ),
    // The cast is needed because a BIGINT that is compared with a string may be rounded to a
    // double.
    selectKeys: (ids) =>
      selectIn(`SELECT ${ID_AND_HASH}, canonical FROM ${table} WHERE id`, 'CAST(? AS signed)', ids),
  };
}
