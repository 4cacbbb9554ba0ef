import type { ByteColumns } from './dialect.js';
import { mysqlColumns } from './mysql.js';

// MariaDB reports a `bigint` as `bigint(20)`, and MySQL reports `bigint` even for a column that was
// declared as `bigint(20)`. The other types and the key table are the same as in MySQL.
export const mariadbColumns: ByteColumns = /* @__PURE__ */ (() => ({
  ...mysqlColumns,
  digestType: { declared: 'bigint', reported: 'bigint(20)' },
}))();
