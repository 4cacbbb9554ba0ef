// Which servers a scan visits: during resharding, with commands denied, and behind one address.
import { bindKeyspace } from 'canonkey/redis';
import { keyspace } from 'canonkey/template';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { clients, variants } from '../clients.js';
import { collect, range, useRedis } from '../servers.js';

const [v1, v2] = ['v1', 'v2'].map((prefix) => keyspace({ item: 'item:%id%' }, { prefix }));
const items = (count, keys = v1) => range(count).map((id) => keys.item({ id }));
const failed = (message) => ({ code: 'STORE_FAILED', message: expect.stringMatching(message) });

describe('a cluster', () => {
  const redis = useRedis('cluster');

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

describe('resharding', () => {
  const redis = useRedis('cluster', { empty: 1 });
  const EMPTY = 3;
  // The keys with this hash tag are in a slot of the middle primary.
  const [SLOT, HOME] = [7365, 1];
  const [before, after] = ['v1', 'v2'].map((prefix) => keyspace({ item: '{c}:%id%' }, { prefix }));
  const idOf = (index) => redis.direct[index].cluster('MYID');

  /** The steps of `redis-cli --cluster reshard`, to take one at a time. */
  const migration = (from, to) => ({
    async begin() {
      await redis.direct[to].cluster('SETSLOT', SLOT, 'IMPORTING', await idOf(from));
      await redis.direct[from].cluster('SETSLOT', SLOT, 'MIGRATING', await idOf(to));
    },
    async moveKeys(count = 1000) {
      const keys = await redis.direct[from].cluster('GETKEYSINSLOT', SLOT, count);
      const { host, port } = redis.nodes[to];
      if (keys.length > 0)
        await redis.direct[from].migrate(host, port, '', 0, 5000, 'KEYS', ...keys);
    },
    async end() {
      await this.moveKeys();
      for (const index of new Set([to, from, ...redis.direct.keys()])) {
        await redis.direct[index].cluster('SETSLOT', SLOT, 'NODE', await idOf(to));
      }
      // The owner's new config epoch must reach every node before the slot moves again.
      await vi.waitFor(async () => {
        const infos = await redis.onEach((node) => node.cluster('INFO'));
        expect(new Set(infos.map((info) => /current_epoch:\d+/.exec(info)[0])).size).toBe(1);
      }, 30_000);
    },
  });

  async function moveSlot(from, to) {
    const steps = migration(from, to);
    await steps.begin();
    await steps.end();
  }

  async function connected(make, ...rest) {
    const client = await redis.connect(make);
    await Promise.all(items(20, before).map((key) => client.set(key, 'x')));
    return bindKeyspace(client, ...rest);
  }

  describe.each(Object.entries(clients))('%s', (_, make) => {
    test.each([
      ['a new, empty primary', EMPTY],
      ['the first primary', 0],
      ['the last primary', 2],
    ])('while a slot moves to %s a scan fails, and afterwards it works', async (_, to) => {
      const store = await connected(make, before);
      const steps = migration(HOME, to);
      await steps.begin();
      try {
        await steps.moveKeys(10);
        const moving = failed(/^Slot 7365 is moving/);
        await expect(collect(store.scan(before))).rejects.toMatchObject(moving);
        await expect(store.audit()).rejects.toMatchObject(moving);
        await steps.end();
        expect((await store.invalidate(before)).deleted).toBe(20);
      } finally {
        await steps.end();
        await moveSlot(to, HOME);
      }
    });

    test.each([EMPTY, 2])(
      'a whole key that has moved to node %i is deleted, or that throws',
      async (to) => {
        const store = await connected(make, before);
        const steps = migration(HOME, to);
        await steps.begin();
        try {
          await steps.moveKeys();
          const outcome = await store.invalidate(before.item, { id: 0 }).catch((error) => error);
          // node-redis cannot follow a redirection to a node that has no slots yet.
          const isUnreachable = to === EMPTY && make === clients['node-redis'];
          expect(outcome).toMatchObject(
            isUnreachable ? failed(/Cannot find node/) : { deleted: 1 },
          );
        } finally {
          await steps.end();
          await moveSlot(to, HOME);
        }
      },
    );

    test('invalidate does not report success, and rekey goes on from its cursor', async () => {
      const store = await connected(make, after, { previous: before });
      const steps = migration(HOME, EMPTY);
      await steps.begin();
      try {
        await steps.moveKeys();
        await expect(store.invalidate(after)).rejects.toMatchObject(failed(/is moving/));
        const onProgress = vi.fn();
        await expect(store.rekey({ onProgress })).rejects.toMatchObject(failed(/is moving/));
        await steps.end();
        expect((await store.rekey({ cursor: onProgress.mock.lastCall[0].cursor })).moved).toBe(20);
      } finally {
        await steps.end();
        await moveSlot(EMPTY, HOME);
      }
    });
  });

  test.each(Object.entries(variants))('%s sees a slot that is moving', async (_, make) => {
    const store = await connected(make, before);
    await migration(HOME, EMPTY).begin();
    onTestFinished(() => redis.onEach((node) => node.cluster('SETSLOT', SLOT, 'STABLE')));
    await expect(store.audit()).rejects.toMatchObject(failed(/is moving/));
  });

  /** Starts a scan, lets `disturb` run after the first key, and expects the scan to fail. */
  async function expectDisturbed(disturb) {
    const scan = (await connected(clients.ioredis, before, { batchSize: 1 })).scan(before);
    await scan.next();
    await disturb();
    await expect(collect(scan)).rejects.toMatchObject(failed(/slots moved/));
  }

  test('a slot that leaves and comes back during a scan is noticed without INFO', async () => {
    await redis.restrict('-info');
    await expectDisturbed(async () => {
      await moveSlot(HOME, EMPTY);
      await moveSlot(EMPTY, HOME);
    });
  });

  test('keys that leave and come back during a scan, with no new owner, are noticed', () =>
    expectDisturbed(async () => {
      const out = migration(HOME, EMPTY);
      await out.begin();
      await out.moveKeys();
      // A node takes no keys for a slot that it is giving away.
      await redis.direct[HOME].cluster('SETSLOT', SLOT, 'STABLE');
      await migration(EMPTY, HOME).moveKeys();
      await redis.onEach((node) => node.cluster('SETSLOT', SLOT, 'STABLE'));
    }));
});

// A cluster of one node stands in for a service with slots behind a single address.
describe('slots behind one address', () => {
  const redis = useRedis('cluster', { primaries: 1 });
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
