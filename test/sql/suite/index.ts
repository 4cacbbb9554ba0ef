import { afterAll, beforeAll, describe } from 'vitest';
import { columnSuite } from './columns.suite.js';
import { keyTableSuite } from './key-table.suite.js';
import { recipeSuite } from './recipes.suite.js';

/** The one suite that every driver runs. `connect` gives `{ query, close }` on an empty database. */
export function describeDatabase(title, { connect, ...facts }) {
  describe(title, () => {
    let connection = null;
    beforeAll(async () => {
      connection = await connect();
    });
    afterAll(() => connection?.close());
    const db = { ...facts, query: async (sql, params) => connection.query(sql, params) };
    columnSuite(db);
    keyTableSuite(db);
    recipeSuite(db);
  });
}
