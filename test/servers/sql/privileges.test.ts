import { keyTable } from 'canonkey/sql';
import { expect, test } from 'vitest';
import { newKeyTable } from '../../sql/suite/database.js';
import { describeServers } from '../start/each-build.js';
import { SERVER_DIALECTS, session } from './servers.js';

describeServers(SERVER_DIALECTS, (server) => {
  const { dialect } = server;
  const needed = dialect === 'postgres' ? ['SELECT', 'INSERT'] : ['SELECT', 'INSERT', 'UPDATE'];

  /** A table that holds the key `{}`, as seen by a new user who has only these privileges. */
  async function tableWith(privileges) {
    const admin = session(server);
    const { name, table } = await newKeyTable(admin);
    await table.ensure([{}]);
    const url = new URL(server.url);
    url.username = `user_${name}`;
    const user = dialect === 'postgres' ? url.username : `${url.username}@localhost`;
    await admin.query(`CREATE USER ${user}`);
    await admin.query(`GRANT ${privileges} ON ${name} TO ${user}`);
    return keyTable({ dialect, name, query: session({ dialect, url: url.href }).query });
  }

  test(`a key table works with only ${needed}, even create() once the table is there`, async () => {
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
