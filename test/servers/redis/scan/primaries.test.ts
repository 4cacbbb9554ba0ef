// Which servers a scan visits: in a cluster, with commands denied, and behind one address.
import { bindKeyspace } from 'canonkey/redis';
import { keyspace } from 'canonkey/template';
import { describe, expect, test } from 'vitest';
import { clients } from '../clients.js';
import { collect, onEveryServer, range, useRedis } from '../servers.js';

const [v1, v2] = ['v1', 'v2'].map((prefix) => keyspace({ item: 'item:%id%' }, { prefix }));
const items = (count, keys = v1) => range(count).map((id) => keys.item({ id }));

onEveryServer((build) => {
  const redis = useRedis('cluster', build);

  test('a client of one node is rejected, as it would miss keys', async () => {
    await redis.fill(items(50));
    await expect(bindKeyspace(redis.direct[0], v1).invalidate(v1)).rejects.toThrow(
      /cluster client/,
    );
    expect(await redis.stored()).toHaveLength(50);
  });

  test('a primary that the client does not know is an error', async () => {
    const client = await redis.connect();
    const nodes = client.nodes.bind(client);
    await client.ping();
    client.nodes = (role) => nodes(role).slice(1);
    await expect(bindKeyspace(client, v1).invalidate(v1)).rejects.toMatchObject({
      code: 'STORE_FAILED',
      message: expect.stringContaining('does not know 1'),
    });
  });

  test('a slot that moves during a scan is an error, and the next call works', async () => {
    await redis.fill(items(50));
    const store = bindKeyspace(await redis.connect(), v1);
    const scan = store.scan(v1);
    await scan.next();
    expect(await redis.direct[0].cluster('COUNTKEYSINSLOT', 0)).toBe(0);
    const heir = await redis.direct[2].cluster('MYID');
    for (const node of redis.direct.toReversed()) await node.cluster('SETSLOT', 0, 'NODE', heir);
    await expect(collect(scan)).rejects.toThrow(/slots moved/);
    expect((await store.invalidate(v1)).deleted).toBe(50);
  });

  test('a client of one node is also rejected where INFO is denied', async () => {
    await redis.restrict('-info');
    await expect(bindKeyspace(redis.direct[0], v1).invalidate(v1)).rejects.toThrow(
      /cluster client/,
    );
  });

  describe.each(Object.entries(clients))('%s', (_, make) => {
    test.each([
      '-cluster|myid',
      '-cluster|nodes',
      '-cluster|myid -cluster|nodes',
      '-cluster|myid -info',
    ])('an account with %s can scan, rekey and invalidate', async (rules) => {
      const store = bindKeyspace(await redis.connect(make), v2, { previous: v1 });
      await redis.fill(items(50));
      await store.get(v2.item, { id: 0 });
      await redis.restrict(...rules.split(' '));
      expect(await collect(store.scan(v2))).toEqual(items(50).sort());
      expect((await store.rekey()).moved).toBe(50);
      expect((await store.invalidate(v2)).deleted).toBe(50);
    });
  });
});

// A cluster of one node stands in for a service with slots behind a single address.
onEveryServer((build) => {
  const redis = useRedis('cluster', build, { primaries: 1 });
  const cases = Object.keys(clients).flatMap((name) => [
    [name, '+@all'],
    [name, '-info -cluster'],
  ]);

  test.each(cases)('%s with %s moves and deletes keys one by one', async (name, rules) => {
    const client = await redis.connect(clients[name]);
    await expect(client.del(items(2))).rejects.toThrow('CROSSSLOT');
    await redis.restrict(...rules.split(' '));
    await Promise.all(items(50).map((key) => client.set(key, 'x')));
    await client.expire('v1:item:0', 5000);
    const store = bindKeyspace(client, v2, { previous: v1 });
    expect(await store.rekey()).toMatchObject({ moved: 50, skipped: 0 });
    expect(await redis.stored()).toEqual(items(50, v2).sort());
    expect(await client.ttl('v2:item:0')).toBeCloseTo(5000, -1.5);
    expect(await store.invalidate(v2)).toEqual({ deleted: 50, undecided: 0 });
  });
});
