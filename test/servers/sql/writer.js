// Ensures { n: 0 } … { n: count - 1 } in a process of its own, and prints the ids. It reports each
// insert that it sends, so that a test can kill the process during an insert.
import { keyTable } from '../../../dist/sql/index.js';
import { connect } from './drivers.js';

const [dialect, place, name, count] = process.argv.slice(2);
const db = connect(dialect, place);
const query = (sql, params) => {
  if (sql.startsWith('INSERT')) console.error('inserting');
  return db.query(sql, params);
};
const keys = Array.from({ length: Number(count) }, (_, n) => ({ n }));
console.log((await keyTable({ dialect, name, query }).ensure(keys)).join());
await db.close();
