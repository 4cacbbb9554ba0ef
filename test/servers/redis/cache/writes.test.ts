// Writes that reach the server late.
import { bindKeyspace } from 'canonkey/redis';
import { keyspace } from 'canonkey/template';
import { describe, expect, test, vi } from 'vitest';
import { clients, variants } from '../clients.js';
import { startProxy } from '../proxy.js';
import { connectTo, onEveryClient, onOneServer, useRedis } from '../servers.js';

const keys = keyspace({ item: 'item:{%id%}' });
const one = { id: 1 };
const key = keys.item(one);
const timeoutMs = 300;
const timedOut = { code: 'STORE_FAILED', message: expect.stringMatching(/^SET timed out/) };
const sum = (counts) => counts.reduce((total, count) => total + count);

/** Each one calls `stall` just before its write is sent, and checks that the write times out. */
const lateWrites = Object.entries({
  async getOrLoad(store, stall, onError) {
    const load = async () => {
      await stall();
      return 'stale';
    };
    expect(await store.getOrLoad(keys.item, one, load)).toBe('stale');
    expect(onError.mock.calls).toMatchObject([[timedOut]]);
  },
  async set(store, stall) {
    await stall();
    await expect(store.set(keys.item, one, 'stale')).rejects.toMatchObject(timedOut);
  },
});

onEveryClient((redis, bind, make) => {
  /** BLPOP makes the server leave the connection's later commands unread until `release`. */
  async function stallingStore() {
    const client = await redis.connect(make);
    await client.get(key);
    const onError = vi.fn();
    const store = bindKeyspace(client, keys, { onError, timeoutMs });
    const stall = () => void (client.blpop ?? client.blPop).call(client, 'gate:{1}', 0);
    const release = async () => {
      await redis.raw.lpush('gate:{1}', 'open');
      await client.get(key);
    };
    return { store, onError, stall, release };
  }

  test.each(lateWrites)("%s does not undo another process's invalidation", async (_, write) => {
    const { store, onError, stall, release } = await stallingStore();
    await write(store, stall, onError);
    await (await bind(keys)).invalidate(keys);
    await release();
    expect(sum(await redis.calls('set'))).toBe(1);
    expect(await redis.stored()).toEqual([]);
  });

  test("a late load neither replaces nor deletes another process's value", async () => {
    const { store, onError, stall, release } = await stallingStore();
    await Object.fromEntries(lateWrites).getOrLoad(store, stall, onError);
    await redis.raw.set(key, 'newer');
    await release();
    expect(await store.get(keys.item, one)).toBe('newer');
  });

  test('a set that is repeated after its timeout stays', async () => {
    const { store, stall, release } = await stallingStore();
    await Object.fromEntries(lateWrites).set(store, stall);
    await Promise.all([store.set(keys.item, one, 'stale'), release()]);
    await store.get(keys.item, one);
    expect(await store.get(keys.item, one)).toBe('stale');
  });

  test('an account that may not run scripts also deletes its late write', async () => {
    const { store, stall, release } = await stallingStore();
    await redis.restrict('-@scripting');
    await Object.fromEntries(lateWrites).set(store, stall);
    await release();
    expect(sum(await redis.calls('set'))).toBe(1);
    await vi.waitFor(async () => expect(await redis.stored()).toEqual([]), 10_000);
  });
});

// Through a faulty network.
onOneServer((build) => {
  const redis = useRedis('single', build);
  const pool = variants['node-redis on RESP2, pooled where single'];

  async function throughProxy(make, options) {
    const proxy = await startProxy(redis.nodes[0]);
    const client = await connectTo([proxy], make);
    await Promise.all([client.ping(), client.ping()]);
    const onError = vi.fn();
    return { proxy, client, onError, store: bindKeyspace(client, keys, { onError, ...options }) };
  }

  const isWrittenThenDeleted = () =>
    vi.waitFor(async () => {
      expect(await redis.calls('set')).toEqual([1]);
      expect(await redis.stored()).toEqual([]);
    }, 20_000);

  describe.each(Object.keys(clients))('%s', (name) => {
    test.each(lateWrites)(
      '%s, queued until the client reconnects, is deleted',
      async (_, write) => {
        const { proxy, client, store, onError } = await throughProxy(clients[name], { timeoutMs });
        const disconnect = () => {
          proxy.cut();
          return new Promise((resolve) => client.once('reconnecting', resolve));
        };
        await write(store, disconnect, onError);
        await proxy.restore();
        await isWrittenThenDeleted();
      },
    );
  });

  test.each(lateWrites)(
    '%s is deleted although a pool lets the deletion pass',
    async (_, write) => {
      const { proxy, store, onError } = await throughProxy(pool, { timeoutMs });
      const held = proxy.hold(/\nset\r/);
      await write(store, () => {}, onError);
      await vi.waitFor(async () => expect(await redis.calls('eval')).toEqual([1]), 10_000);
      await store.invalidate(keys.item, one);
      (await held)();
      await isWrittenThenDeleted();
    },
  );

  test('in a pool, a set that is repeated after its timeout stays', async () => {
    const { proxy, client, store } = await throughProxy(pool, { timeoutMs: 1000 });
    const held = proxy.hold(/\nset\r/);
    await expect(store.set(keys.item, one, 'same')).rejects.toMatchObject(timedOut);
    const repeat = store.set(keys.item, one, 'same');
    // The repeat has had the time to pass the first write, if it could.
    for (let trip = 0; trip < 3; trip++) await client.ping();
    (await held)();
    await repeat;
    await vi.waitFor(async () => expect(await redis.calls('eval')).toEqual([2]), 10_000);
    expect(await redis.raw.get(key)).toBe('same');
  });

  test('in a pool, a key can be written again while one connection stays silent', async () => {
    const { proxy, store } = await throughProxy(pool, { timeoutMs });
    const held = proxy.hold(/\nset\r/);
    await expect(store.set(keys.item, one, 'stale')).rejects.toMatchObject(timedOut);
    // Each call waits one timeout for its write, and the key is blocked for three.
    const load = vi.fn(() => 'fresh');
    for (let call = 0; call < 8; call++) await store.getOrLoad(keys.item, one, load);
    expect(load.mock.calls.length).toBeLessThanOrEqual(4);
    await store.set(keys.item, one, 'newer');
    expect(await redis.raw.get(key)).toBe('newer');
    // The late write replaces the newer value, and is then deleted.
    (await held)();
    await vi.waitFor(async () => expect(await redis.stored()).toEqual([]), 10_000);
  });

  test.each(Object.keys(clients))(
    'on one connection of %s, a repeat through the client itself stays',
    async (name) => {
      const { proxy, client, store } = await throughProxy(clients[name], { timeoutMs });
      const held = proxy.hold(/\nset\r/);
      await expect(store.set(keys.item, one, 'same')).rejects.toMatchObject(timedOut);
      const repeat = client.set(key, 'same');
      (await held)();
      await repeat;
      expect(await client.get(key)).toBe('same');
    },
  );

  test('a late write that cannot be deleted is reported', async () => {
    const { proxy, store, onError } = await throughProxy(clients.ioredis, { timeoutMs });
    await redis.restrict('-unlink');
    const held = proxy.hold(/\nset\r/);
    await expect(store.set(keys.item, one, 'stale')).rejects.toMatchObject(timedOut);
    (await held)();
    await vi.waitUntil(() => onError.mock.calls.length > 0, 10_000);
    expect(onError.mock.calls[0][0].message).toMatch(/^UNLINK failed/);
  });

  test.each([
    ['its key', one],
    ['its entry', {}],
  ])("in a pool, an invalidation of %s does not pass a load's write", async (_, some) => {
    const { proxy, store } = await throughProxy(pool);
    const held = proxy.hold(/\nset\r/);
    const loading = store.getOrLoad(keys.item, one, () => 'stale');
    const release = await held;
    const invalidating = store.invalidate(keys.item, some);
    // This one does not wait, and gives the first the time to pass the write if it could.
    await store.invalidate(keys.item, { id: 2 });
    await store.audit();
    release();
    await Promise.all([loading, invalidating]);
    expect(await redis.stored()).toEqual([]);
  });
});
