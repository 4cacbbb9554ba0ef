import { keyTable } from 'canonkey/sql';
import { describe, expect, onTestFinished, test } from 'vitest';
import { newKeyTable } from '../../sql/suite/database.js';
import { connect } from './drivers.js';
import { useServers } from './servers.js';

const servers = useServers();

describe.each([
  ['postgres', ['SELECT', 'INSERT']],
  ['mysql', ['SELECT', 'INSERT', 'UPDATE']],
])('a %s key table', (dialect, needed) => {
  function session(url) {
    const db = connect(dialect, url);
    onTestFinished(db.close);
    return db;
  }

  /** A table that holds the key `{}`, as seen by a new user who has only these privileges. */
  async function tableWith(privileges) {
    const admin = session(servers[dialect].url);
    const { name, table } = await newKeyTable(admin);
    await table.ensure([{}]);
    const url = new URL(servers[dialect].url);
    url.username = `user_${name}`;
    const user = dialect === 'mysql' ? `${url.username}@localhost` : url.username;
    await admin.query(`CREATE USER ${user}`);
    await admin.query(`GRANT ${privileges} ON ${name} TO ${user}`);
    return keyTable({ dialect, name, query: session(url.href).query });
  }

  test(`works with only ${needed}, even create() once the table is there`, async () => {
    const table = await tableWith(needed);
    await table.create();
    expect(await table.ensure([{}, { n: 1 }])).toEqual([1n, 2n]);
  });

  test.each(needed)('cannot add a key without %s, and says why', async (missing) => {
    const table = await tableWith(needed.filter((privilege) => privilege !== missing));
    await expect(table.ensure([{ n: 1 }])).rejects.toThrow(/^(permission|\w+ command) denied/);
  });

  test('can be read with only SELECT', async () => {
    const table = await tableWith(['SELECT']);
    expect((await table.keysOf(await table.idsOf([{}])))[0].canonical).toBe('{}');
  });
});
