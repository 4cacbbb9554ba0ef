import { field, keyspace, scope, template } from 'canonkey/template';
import { expect, test } from 'vitest';
import { collect, onEveryClient } from '../servers.js';

const v1 = keyspace(
  { user: scope('u:%id%', { name: 'n', cart: 'c', note: 'note:%n%' }), status: 'status' },
  { prefix: 'v1' },
);
const v2 = keyspace(
  { user: scope('user:{%id%}', { name: 'name', cart: 'cart', theme: 'theme' }), status: 'status' },
  { prefix: 'v2' },
);
const ann = { id: 7 };

onEveryClient((redis, bind) => {
  test('a read falls back to the old key, prefers the new one, and writes nothing', async () => {
    const store = await bind(v2, { previous: v1 });
    await redis.fill(['v1:u:7:n', 'v1:u:7:c', 'v1:status'], 'old');
    await redis.fill(['v2:user:{7}:cart'], 'new');
    expect(await store.get(v2.user.name, ann)).toBe('old');
    expect(await store.getOrLoad(v2.user.name, ann, () => 'loaded')).toBe('old');
    expect(await store.get(v2.status)).toBe('old');
    expect(await store.get(v2.user.cart, ann)).toBe('new');
    expect(await store.get(v2.user.name, { id: 8 })).toBeUndefined();
    expect(await store.get(v2.user.theme, ann)).toBeUndefined();
    expect(store.stats()['user.name']).toEqual({ hits: 2, misses: 1, fallbacks: 2 });
    expect(await redis.stored()).toHaveLength(4);
  });

  test('rekey moves the keys of a field that refuses hashes from callers', async () => {
    const fields = { filter: field.sha256({ acceptHash: false }) };
    const [previous, keys] = ['v1', 'v2'].map((prefix) =>
      keyspace({ list: template('list:%filter%', { fields }) }, { prefix }),
    );
    const store = await bind(keys, { previous });
    await redis.fill([previous.list({ filter: { page: 1 } })], 'old');
    expect(await store.rekey()).toMatchObject({ moved: 1, skipped: 0 });
    expect(await redis.stored()).toEqual([keys.list({ filter: { page: 1 } })]);
  });

  test('the old value does not come back when the new one expires', async () => {
    const store = await bind(v2, { previous: v1 });
    await redis.fill(['v1:u:7:n'], 'old');
    await store.set(v2.user.name, ann, 'new');
    expect(await redis.raw.pexpire('v2:user:{7}:name', 0)).toBe(1);
    expect(await store.get(v2.user.name, ann)).toBeUndefined();
  });

  test('an invalidation reaches both versions, and entries that were dropped', async () => {
    const store = await bind(v2, { previous: v1 });
    const of = (id) => [`v1:u:${id}:c`, `v1:u:${id}:note:1`, `v2:user:{${id}}:cart`];
    await redis.fill([...of(7), ...of(77), 'v1:u:7:n', 'v2:user:{7}:name', 'v1:status']);
    expect((await store.invalidate(v2.user.name, ann)).deleted).toBe(2);
    expect(await collect(store.scan(v2.user, ann))).toEqual(of(7));
    expect((await store.invalidate(v2.user, ann)).deleted).toBe(3);
    expect(await redis.stored()).toEqual(['v1:status', ...of(77)]);
    expect((await store.invalidate(v2)).deleted).toBe(4);
  });

  if (!redis.isCluster) {
    test('an account that may name only the exact keys can set and invalidate', async () => {
      const store = await bind(v2, { previous: v1 });
      await redis.restrict('resetkeys', '~v1:status', '~v2:status');
      await store.set(v2.status, {}, 'up');
      expect((await store.invalidate(v2.status)).deleted).toBe(1);
    });
  }

  test("with extra: 'ignore' a row reaches both keys, but it selects none", async () => {
    const before = keyspace({ user: 'v1:%id%' });
    const after = keyspace({ user: 'v2:%id%' }, { extra: 'ignore' });
    const store = await bind(after, { previous: before });
    const row = { id: 7, name: 'Ann' };
    await redis.fill(['v1:7'], 'old');
    expect(await store.get(after.user, row)).toBe('old');
    await store.set(after.user, row, 'new');
    expect(await store.getOrLoad(after.user, row, () => 'loaded')).toBe('new');
    const unexpected = { code: 'UNEXPECTED_FIELD' };
    for (const some of [row, { ID: 7 }]) {
      await expect(store.invalidate(after.user, some)).rejects.toMatchObject(unexpected);
      await expect(collect(store.scan(after, some))).rejects.toMatchObject(unexpected);
    }
    expect(await redis.stored()).toEqual(['v2:7']);
  });

  test('a key that both versions give is kept by set and by rekey', async () => {
    const before = keyspace({ name: 'name:%id%', cart: 'cart:%id%' });
    const after = keyspace({ name: 'name:%id%', cart: 'basket:%id%' });
    const store = await bind(after, { previous: before });
    await redis.fill(['cart:7']);
    await store.set(after.name, ann, 'Ann');
    expect(await store.rekey()).toMatchObject({ moved: 1, superseded: 0, skipped: 0 });
    expect(await collect(store.scan(after))).toEqual(['basket:7', 'name:7']);
    expect(await collect(store.scan(after.name, ann))).toEqual(['name:7']);
    expect(await store.get(after.name, ann)).toBe('Ann');
  });

  test('a current key is never taken for an old key of something else', async () => {
    const before = keyspace({ user: '%tenant%:%id%' });
    const after = keyspace({ user: 'user:%tenant%:%id%', session: 'session:%id%' });
    const store = await bind(after, { previous: before });
    const lookalike = { tenant: 'session', id: 7 };
    await store.set(after.session, ann, 'secret');
    expect(await store.get(after.user, lookalike)).toBeUndefined();
    await store.set(after.user, lookalike, 'x');
    await store.invalidate(after.user, lookalike);
    await store.invalidate(after.user);
    expect(await store.rekey()).toMatchObject({ moved: 0, skipped: 0 });
    expect(await redis.stored()).toEqual(['session:7']);
  });

  test('parameters follow a change of their fields, order and separator', async () => {
    const before = keyspace({ visit: 'visit_%at%_%id%_%n%' }, { separator: '_' });
    const fields = { id: field.int(), n: field.padded(4), at: field.instant() };
    const after = keyspace({ visit: template('visit:%id%:%n%:%at%', { fields }) });
    const store = await bind(after, { previous: before });
    const visit = (id) => ({ id, n: 42, at: new Date(0) });
    const old = (id) => before.visit({ id, n: 42, at: new Date(0).toISOString() });
    await redis.fill([old(7), old(8), old('007'), old('ann')], 'old');
    expect(await store.get(after.visit, visit(7))).toBe('old');
    expect((await store.invalidate(after.visit, { id: 8, at: new Date(0) })).deleted).toBe(1);
    expect(await store.rekey()).toMatchObject({ moved: 1, skipped: 2 });
    expect(await redis.stored()).toEqual([after.visit(visit(7)), old('007'), old('ann')]);
  });

  test('where the new version folds case, no old spelling outlives an invalidation', async () => {
    const before = keyspace({ user: 'v1:%name%' });
    const fields = { name: field.string({ case: 'lower' }) };
    const after = keyspace({ user: template('v2:%name%', { fields }) });
    const store = await bind(after, { previous: before });
    await redis.fill(['v1:Ann', 'v1:ann']);
    await store.invalidate(after.user, { name: 'ANN' });
    expect(await store.get(after.user, { name: 'Ann' })).toBeUndefined();
    expect(await store.rekey()).toMatchObject({ moved: 0, skipped: 1 });
  });

  test('hashed parameters move; a shortened key stays, and is read and invalidated', async () => {
    const entries = {
      search: template('search:%query%', { fields: { query: field.digest() } }),
      page: template('page:%path%', { maxBytes: 64, overflow: 'digest' }),
    };
    const [before, after] = ['v1', 'v2'].map((prefix) => keyspace(entries, { prefix }));
    const store = await bind(after, { previous: before });
    const [search, page] = [{ query: { a: 1, b: 2 } }, { path: 'p'.repeat(100) }];
    await redis.fill([before.search(search), before.page(page)], 'old');
    expect(await store.get(after.search, { query: { b: 2, a: 1 } })).toBe('old');
    expect(await store.rekey()).toMatchObject({ moved: 1, skipped: 1 });
    expect(await store.get(after.page, page)).toBe('old');
    await store.invalidate(after.page, page);
    expect(await redis.stored()).toEqual([after.search(search)]);
  });
});
