import { keyspace, scope, template } from 'canonkey/template';
import { expect, test, vi } from 'vitest';
import { onEveryClient, range, slowLoad } from '../servers.js';

const keys = keyspace({
  status: 'status',
  user: scope('user:%id%', { name: 'name', cart: template('cart', { ttl: 60 }) }, { ttl: 600 }),
});
const { name, cart } = keys.user;
const ann = { id: 7 };

onEveryClient((redis, bind) => {
  test("set writes the template's key with the TTL of the call, the entry or its scope", async () => {
    const store = await bind(keys);
    await store.set(name, ann, 'Ann');
    await store.set(cart, ann, '[]');
    await store.set(cart, { id: 8 }, '[]', { ttl: 3000 });
    await store.set(keys.status, {}, 'up');
    expect(await redis.raw.get('user:7:name')).toBe('Ann');
    expect(await redis.raw.ttl('user:7:name')).toBeCloseTo(600, -1.5);
    expect(await redis.raw.ttl('user:7:cart')).toBeCloseTo(60, -1.5);
    expect(await redis.raw.ttl('user:8:cart')).toBeCloseTo(3000, -1.5);
    expect(await redis.raw.ttl('status')).toBe(-1);
  });

  test('every string comes back as it went in', async () => {
    const store = await bind(keys);
    for (const value of ['', 'null', '\uFEFFmarked', 'a\0\r\nb', '東京 🗼', 'é'.repeat(200_000)]) {
      await store.set(name, { id: '名 前' }, value);
      expect(await store.get(name, { id: '名 前' })).toBe(value);
    }
  });

  test('hits and misses are counted for each entry', async () => {
    const store = await bind(keys);
    const before = store.stats();
    expect(await store.get(name, ann)).toBeUndefined();
    await store.getOrLoad(cart, ann, () => '');
    await store.getOrLoad(cart, ann, () => 'again');
    expect(await store.get(cart, ann)).toBe('');
    expect(store.stats()).toEqual({
      status: { hits: 0, misses: 0, fallbacks: 0 },
      'user.name': { hits: 0, misses: 1, fallbacks: 0 },
      'user.cart': { hits: 2, misses: 1, fallbacks: 0 },
    });
    expect(before['user.cart'].hits).toBe(0);
  });

  test('a value that is not text, or not a string, is an error and not a miss', async () => {
    const store = await bind(keys);
    await redis.raw.set('status', Buffer.from([0xff, 0xfe]));
    await redis.raw.hset('user:7:name', 'first', 'Ann');
    await expect(store.get(keys.status)).rejects.toMatchObject({ code: 'INVALID_STORED_VALUE' });
    await expect(store.getOrLoad(name, ann, () => 'Bo')).rejects.toMatchObject({
      code: 'STORE_FAILED',
      cause: { message: expect.stringContaining('WRONGTYPE') },
    });
  });

  test('callers that miss together share one load, which is stored with its TTL', async () => {
    const store = await bind(keys);
    const slow = slowLoad();
    const results = Promise.all(range(50).map(() => store.getOrLoad(cart, ann, slow.load)));
    await vi.waitUntil(() => store.stats()['user.cart'].misses === 50, 10_000);
    expect(await store.getOrLoad(cart, { id: 8 }, () => 'other')).toBe('other');
    slow.finish('tea');
    expect(await results).toEqual(range(50).map(() => 'tea'));
    expect(slow.load).toHaveBeenCalledTimes(1);
    expect(await redis.raw.ttl('user:7:cart')).toBeCloseTo(60, -1.5);
  });

  test('a load that throws, or gives no string, stores nothing and is tried again', async () => {
    const store = await bind(keys);
    const error = new Error('The database is down');
    const fail = () => {
      throw error;
    };
    await expect(store.getOrLoad(cart, ann, fail)).rejects.toBe(error);
    await expect(store.getOrLoad(cart, ann, async () => fail())).rejects.toBe(error);
    await expect(store.getOrLoad(cart, ann, () => ({}))).rejects.toMatchObject({
      code: 'INVALID_ARGUMENT',
    });
    expect(await store.getOrLoad(cart, ann, () => undefined)).toBeUndefined();
    expect(await redis.stored()).toEqual([]);
    expect(await store.getOrLoad(cart, ann, () => 'tea')).toBe('tea');
  });

  test('a load does not overwrite what another client wrote meanwhile', async () => {
    const store = await bind(keys);
    await store.getOrLoad(cart, ann, async () => {
      await redis.raw.set('user:7:cart', 'newer');
      return 'older';
    });
    expect(await store.get(cart, ann)).toBe('newer');
  });

  test.each([
    ['its key', cart, ann],
    ['its entry', cart, {}],
    ['the keyspace', keys, {}],
  ])('a load is neither stored nor joined once %s is invalidated', async (_, target, some) => {
    const store = await bind(keys);
    const [stale, fresh] = [slowLoad(), slowLoad()];
    const first = store.getOrLoad(cart, ann, stale.load);
    await stale.started;
    await store.invalidate(target, some);
    const second = store.getOrLoad(cart, ann, fresh.load);
    await fresh.started;
    stale.finish('stale');
    expect(await first).toBe('stale');
    expect(await redis.stored()).toEqual([]);
    fresh.finish('fresh');
    await second;
    expect(await store.get(cart, ann)).toBe('fresh');
  });

  test("a load is stored although another user's keys are invalidated", async () => {
    const store = await bind(keys);
    await store.getOrLoad(cart, ann, async () => {
      await store.invalidate(keys.user, { id: 8 });
      await store.invalidate(name);
      return 'tea';
    });
    expect(await store.get(cart, ann)).toBe('tea');
  });
});
