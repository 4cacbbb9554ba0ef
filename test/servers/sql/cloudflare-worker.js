// A worker whose Durable Object runs one check of cloudflare.test.ts, named by the URL's path.
import { DurableObject } from 'cloudflare:workers';
import { column, keyTable } from 'canonkey/sql';

const CHECKS = {
  bigint: (query) => query('SELECT ?', [column('sqlite', 'digest').toDriver({})]),

  digests(query, { constraint, digests }) {
    const { type, toDriver, fromDriver } = column('sqlite', 'digest', { bindAs: 'string' });
    const params = digests.map((digest) => toDriver(BigInt(digest)));
    query(`CREATE TABLE t (k ${type} ${constraint})`, []);
    for (const param of params) query('INSERT INTO t VALUES (?)', [param]);
    const find = (condition, values) =>
      query(
        `SELECT CAST(k AS text) AS v, typeof(k) AS type FROM t WHERE k ${condition}`,
        values,
      ).map((row) => `${row.type} ${fromDriver(row.v)}`);
    return params.map((param) => [...find('= ?', [param]), ...find('IN (?, ?)', [param, '0'])]);
  },

  rounded(query) {
    const { toDriver, fromDriver } = column('sqlite', 'digest', { bindAs: 'string' });
    return fromDriver(query('SELECT CAST(? AS integer) AS k', [toDriver({})])[0].k);
  },

  async keyTable(query, { text, count }) {
    let longest = 0;
    const measured = (sql, params) => {
      longest = Math.max(longest, ...params.map((param) => new TextEncoder().encode(param).length));
      return query(sql, params);
    };
    const table = keyTable({ dialect: 'sqlite', name: 'keys', query: measured });
    await table.create();
    const keys = Array.from({ length: count }, (_, n) => ({ n, text }));
    const found = await table.keysOf(await table.ensure(keys));
    return { longest, same: found.filter((key, index) => key.equals(keys[index])).length };
  },
};

export class Storage extends DurableObject {
  async fetch(request) {
    const query = (sql, params) => this.ctx.storage.sql.exec(sql, ...params).toArray();
    try {
      const check = CHECKS[new URL(request.url).pathname.slice(1)];
      return Response.json(await check(query, await request.json()));
    } catch ({ code, message }) {
      return Response.json({ code, message });
    }
  }
}
