// The list of dialects. Column types and key tables are listed apart, so that a bundler can leave
// the key table's SQL out of a program that uses only `column` or sort keys.
import { invalidArgument } from '../../errors.js';
import { listChoices } from '../../options.js';
import type { DialectColumns, TableSqlMaker } from './dialect.js';
import { mariadbColumns } from './mariadb.js';
import { mysqlColumns, mysqlTable } from './mysql.js';
import { postgresColumns, postgresTable } from './postgres.js';
import { sqliteColumns, sqliteTable } from './sqlite.js';

const DIALECT_COLUMNS = {
  sqlite: sqliteColumns,
  postgres: postgresColumns,
  mysql: mysqlColumns,
  mariadb: mariadbColumns,
};
const DIALECT_TABLES = {
  sqlite: sqliteTable,
  postgres: postgresTable,
  mysql: mysqlTable,
  mariadb: mysqlTable,
};

/** A database that has key columns: `'sqlite'`, `'postgres'`, `'mysql'` or `'mariadb'`. */
export type Dialect = keyof typeof DIALECT_COLUMNS;

/** The type, a string or bytes, in which a dialect sends text that may not be ASCII. */
export type TextParameter<D extends Dialect> = ReturnType<
  (typeof DIALECT_COLUMNS)[D]['textParameter']
>;

function checkDialect(dialect: unknown): Dialect {
  if (typeof dialect === 'string' && Object.hasOwn(DIALECT_COLUMNS, dialect)) {
    return dialect as Dialect;
  }
  throw invalidArgument('dialect', listChoices(Object.keys(DIALECT_COLUMNS)), dialect);
}

/** The column types of a dialect. Throws if there is no dialect of that name. */
export const dialectColumns = (dialect: unknown): DialectColumns =>
  DIALECT_COLUMNS[checkDialect(dialect)];

/** The key table of a dialect. Throws if there is no dialect of that name. */
export const dialectTable = (dialect: unknown): TableSqlMaker =>
  DIALECT_TABLES[checkDialect(dialect)];
