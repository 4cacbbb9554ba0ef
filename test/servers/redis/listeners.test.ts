import { field, keyspace, scope, template } from 'canonkey/template';
import { expect, test } from 'vitest';
import { onEveryClient } from './servers.js';

const user = { name: 'name', cart: 'cart' };
const v1 = keyspace({ user: scope('user:%id%', { ...user, note: 'note' }) }, { prefix: 'v1' });
const keys = keyspace({ user: scope('user:%id%', user) }, { prefix: 'v2' });
const { name, cart } = keys.user;
const ann = { id: 7 };

onEveryClient((redis, bind) => {
  async function recording(bound, options) {
    const events = [];
    const onEvent = (event) => events.push(event);
    const store = await bind(bound, { onEvent, ...options }, { keyPrefix: 'app:' });
    const taken = () => events.splice(0).map(({ type, entry, key }) => `${type} ${entry} ${key}`);
    return { store, taken };
  }

  test('each hit, miss, write and invalidation is one event', async () => {
    const { store, taken } = await recording(keys);
    await store.get(name, ann);
    await store.set(name, ann, 'Ann');
    await store.get(name, ann);
    await store.getOrLoad(cart, ann, () => '');
    await store.getOrLoad(cart, ann, () => 'again');
    await store.invalidate(cart, { id: 8 });
    expect(taken()).toEqual([
      'miss user.name v2:user:7:name',
      'write user.name v2:user:7:name',
      'hit user.name v2:user:7:name',
      'miss user.cart v2:user:7:cart',
      'write user.cart v2:user:7:cart',
      'hit user.cart v2:user:7:cart',
      'invalidation user.cart v2:user:8:cart',
    ]);
    await store.invalidate(keys);
    expect(taken().sort()).toEqual([
      'invalidation user.cart v2:user:7:cart',
      'invalidation user.name v2:user:7:name',
    ]);
  });

  test('a command that fails, and a load that is not stored, are no event', async () => {
    const { store, taken } = await recording(keys, { onError() {} });
    await store.getOrLoad(name, ann, () =>
      redis.raw.hset('app:v2:user:7:name', 'a', 1).then(String),
    );
    expect(taken()).toEqual(['miss user.name v2:user:7:name']);
    await store.getOrLoad(name, ann, () => 'Ann');
    await redis.restrict('-set', '-unlink');
    await expect(store.set(cart, ann, '')).rejects.toThrow('NOPERM');
    await expect(store.invalidate(name, ann)).rejects.toThrow('NOPERM');
    expect(taken()).toEqual([]);
  });

  test('a fallback is one hit, and an old key is invalidated under its old name', async () => {
    const { store, taken } = await recording(keys, { previous: v1 });
    await redis.fill(['app:v1:user:7:name', 'app:v1:user:7:note']);
    await store.get(name, ann);
    await store.invalidate(keys.user);
    expect(taken().sort()).toEqual([
      'hit user.name v2:user:7:name',
      'invalidation user.name v1:user:7:name',
      'invalidation user.note v1:user:7:note',
    ]);
  });

  test('a shortened key that fits two entries is reported under the name of their scope', async () => {
    const by = (id) => template('%path%:%id%', { fields: { id } });
    const page = { byNumber: by(field.int()), byUuid: by(field.uuid()) };
    const pages = keyspace({ page }, { maxBytes: 64, overflow: 'digest' });
    const key = pages.page.byNumber({ path: 'p'.repeat(100), id: 1 });
    const { store, taken } = await recording(pages);
    await redis.fill([`app:${key}`]);
    await store.invalidate(pages.page);
    expect(taken()).toEqual([`invalidation page ${key}`]);
  });

  test.each([
    ['throws', () => JSON.parse('')],
    ['rejects', () => Promise.reject(new Error('The log is full'))],
    ['never ends', () => new Promise(() => {})],
  ])('a listener that %s breaks nothing', async (_, listener) => {
    const store = await bind(keys, { onEvent: listener, onError: listener });
    await redis.raw.hset('v2:user:7:name', 'a', 1);
    expect(await store.getOrLoad(name, ann, () => 'Ann')).toBe('Ann');
    expect(await store.getOrLoad(cart, ann, () => 'tea')).toBe('tea');
    expect(await store.get(cart, ann)).toBe('tea');
    expect(await store.invalidate(keys)).toEqual({ deleted: 2, undecided: 0 });
  });
});
