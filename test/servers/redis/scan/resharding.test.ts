// Scans and deletions while a slot moves between primaries.
import { bindKeyspace } from 'canonkey/redis';
import { keyspace } from 'canonkey/template';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { clients, variants } from '../clients.js';
import { oldest, oldestRefreshing } from '../oldest-clients.js';
import { collect, onEveryServer, range, useRedis } from '../servers.js';

const items = (count, keys) => range(count).map((id) => keys.item({ id }));
const failed = (message) => ({ code: 'STORE_FAILED', message: expect.stringMatching(message) });

onEveryServer((build) => {
  const redis = useRedis('cluster', build, { empty: 1 });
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

  /** Runs `action` while the slot is on the primary that has no other. */
  async function whileAway(action) {
    await moveSlot(HOME, EMPTY);
    try {
      return await action();
    } finally {
      await moveSlot(EMPTY, HOME);
    }
  }

  test.each([
    ['ioredis 5.0.0', oldest['ioredis 5.0.0']],
    ['iovalkey 0.0.1', oldest['iovalkey 0.0.1']],
    ['node-redis 5.5.5', oldestRefreshing],
  ])('%s finds a new primary', async (_, make) => {
    const store = await connected(make, before);
    expect((await whileAway(() => store.invalidate(before))).deleted).toBe(20);
  });

  test('node-redis 5.0.0 says that it misses a new primary, and finds it when it reconnects', async () => {
    const make = oldest['node-redis 5.0.0'];
    const store = await connected(make, before);
    await whileAway(async () => {
      await expect(store.invalidate(before)).rejects.toMatchObject(failed(/not know 1.*reconnect/));
      const again = bindKeyspace(await redis.connect(make), before);
      expect((await again.invalidate(before)).deleted).toBe(20);
    });
  });

  test('node-redis opens no connection to a primary that loses its last slot in a scan', async () => {
    const client = await redis.connect(clients['node-redis'], { name: 'scanner' });
    await redis.fill(items(20, before));
    const store = bindKeyspace(client, before, { batchSize: 1 });
    const scan = store.scan(before);
    await whileAway(() => scan.next());
    // The redirection makes the client drop the node.
    await client.get(before.item({ id: 0 }));
    await expect(collect(scan)).rejects.toMatchObject({ code: 'STORE_FAILED' });
    await vi.waitFor(async () => {
      expect(await redis.direct[EMPTY].client('LIST')).not.toContain('name=scanner');
    }, 10_000);
    expect(await collect(store.scan(before))).toHaveLength(20);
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
