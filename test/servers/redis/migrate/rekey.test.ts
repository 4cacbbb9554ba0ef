import { field, keyspace, template } from 'canonkey/template';
import { expect, test } from 'vitest';
import { variants } from '../clients.js';
import { collect, onEveryClient, onOneServer, range } from '../servers.js';

const entries = { item: template('item:%id%', { ttl: 60 }), cart: 'cart:{%id%}' };
const v1 = keyspace({ ...entries, dropped: 'dropped:%id%' }, { prefix: 'v1' });
const v2 = keyspace(entries, { prefix: 'v2' });
const items = (keys, count) => range(count).map((id) => keys.item({ id }));

const TYPES = {
  string: [['set', Buffer.from([0xff, 0, 0xc3])], ['get']],
  hash: [['hset', 'a', 1, 'b', 2], ['hvals']],
  list: [
    ['rpush', 'b', 'a', 'b'],
    ['lrange', 0, -1],
  ],
  set: [['sadd', 1, 2], ['smembers']],
  zset: [
    ['zadd', 0.5, 'a', -2, 'b'],
    ['zrange', 0, -1, 'WITHSCORES'],
  ],
  stream: [
    ['xadd', '1-1', 'a', 1],
    ['xrange', '-', '+'],
  ],
};

function testReplies(redis, bind) {
  test.each(['', 'app:', '{app}:'])('under %j keys keep type, value and TTL', async (prefix) => {
    const store = await bind(v2, { previous: v1 }, { keyPrefix: prefix });
    const call = ([name, ...words], key) => redis.raw.callBuffer(name, prefix + key, ...words);
    const cases = Object.keys(TYPES).flatMap((id) => [
      { id, entry: 'item', ttl: 5000 },
      { id: `${id}-lasting`, type: id, entry: 'item' },
      { id, entry: 'cart', ttl: 7000 },
    ]);
    const values = [];
    for (const { id, type = id, entry, ttl } of cases) {
      await call(TYPES[type][0], v1[entry]({ id }));
      if (ttl) await call(['expire', ttl], v1[entry]({ id }));
      values.push(await call(TYPES[type][1], v1[entry]({ id })));
    }

    expect(await store.rekey()).toMatchObject({ moved: 18, superseded: 0, skipped: 0 });
    for (const [index, { id, type = id, entry, ttl }] of cases.entries()) {
      const key = v2[entry]({ id });
      expect(String(await call(['type'], key))).toBe(type);
      expect(await call(TYPES[type][1], key)).toEqual(values[index]);
      expect(await call(['ttl'], key)).toBeCloseTo(ttl ?? -1, ttl ? -1.5 : 2);
    }
    expect(await redis.stored()).toHaveLength(18);
  });

  test('reads, scans, audits and invalidations understand the replies', async () => {
    const store = await bind(v2, { previous: v1 }, { keyPrefix: 'app:' });
    await redis.fill(['app:v1:item:1', 'app:v2:item:2'], 'é');
    expect(await store.getOrLoad(v2.item, { id: 1 }, () => 'loaded')).toBe('é');
    expect(await store.getOrLoad(v2.item, { id: 3 }, () => 'loaded')).toBe('loaded');
    expect(await collect(store.scan(v2.item, { id: 3 }))).toEqual(['v2:item:3']);
    expect((await store.audit()).withoutTtl).toEqual({ count: 1, keys: ['v2:item:2'] });
    expect(await store.invalidate(v2.item)).toEqual({ deleted: 3, undecided: 0 });
  });
}

onEveryClient(testReplies);
onEveryClient(testReplies, { makers: variants, onServers: onOneServer });

onEveryClient((redis, bind) => {
  test('a newer value is kept, and a key with no new name stays', async () => {
    const store = await bind(v2, { previous: v1 });
    await redis.fill(['v1:item:1', 'v1:cart:{1}', 'v1:dropped:1', 'v1:unknown'], 'old');
    await redis.fill(['v2:item:1', 'v2:cart:{1}'], 'newer');
    expect(await store.rekey()).toMatchObject({ moved: 0, superseded: 2, skipped: 1 });
    expect(await redis.stored()).toEqual([
      'v1:dropped:1',
      'v1:unknown',
      'v2:cart:{1}',
      'v2:item:1',
    ]);
    expect(await redis.raw.get('v2:item:1')).toBe('newer');
    expect(await redis.raw.get('v2:cart:{1}')).toBe('newer');
  });

  test('a key with a stray brace is moved, or in a cluster left readable', async () => {
    const file = template('file:%path%', { fields: { path: field.raw() } });
    const [before, after] = ['v1', 'v2'].map((prefix) => keyspace({ file }, { prefix }));
    const store = await bind(after, { previous: before });
    await redis.fill(['v1:file:a}b', 'v1:file:{}{c}'], 'old');
    expect(await store.rekey()).toMatchObject(redis.isCluster ? { skipped: 2 } : { moved: 2 });
    expect(await store.get(after.file, { path: 'a}b' })).toBe('old');
  });

  test('progress is reported, and a saved cursor goes on where the job stopped', async () => {
    const options = { previous: v1, batchSize: 25 };
    await redis.fill([...items(v1, 600), ...range(600).map((id) => v1.dropped({ id }))]);
    const reports = [];
    const stop = new Error('Enough for now');
    const onProgress = async (progress) => {
      reports.push(progress);
      if (progress.moved >= 300) throw stop;
    };
    await expect((await bind(v2, options)).rekey({ onProgress })).rejects.toBe(stop);
    const { moved, skipped, cursor } = reports.at(-1);
    expect(new Set(reports.map((report) => report.moved)).size).toBeGreaterThan(5);
    expect((await redis.stored()).filter((key) => key.startsWith('v2'))).toHaveLength(moved);

    const store = await bind(v2, options);
    const rest = await store.rekey({ cursor });
    expect(rest.moved).toBe(600 - moved);
    // A scan from the start would meet all 600 of the keys that stay.
    expect(rest.skipped).toBeLessThan(500);
    expect(rest.skipped + skipped).toBeGreaterThanOrEqual(600);
    expect(await store.rekey({ cursor: rest.cursor })).toEqual({ ...rest, moved: 0, skipped: 0 });
  });

  test("another job's cursor skips nothing", async () => {
    const other = keyspace(entries, { prefix: 'v0' });
    const { cursor } = await (await bind(v2, { previous: other })).rekey();
    await redis.fill(items(v1, 20));
    expect((await (await bind(v2, { previous: v1 })).rekey({ cursor })).moved).toBe(20);
  });

  test('jobs that run at once move each key once', async () => {
    await redis.fill(items(v1, 500));
    const stores = await Promise.all(range(3).map(() => bind(v2, { previous: v1 })));
    const results = await Promise.all(stores.map((store) => store.rekey()));
    expect(results.reduce((sum, { moved }) => sum + moved, 0)).toBe(500);
    expect(await redis.stored()).toEqual(items(v2, 500).sort());
  });

  test('a lost connection is an error, loses nothing, and a rerun finishes', async () => {
    const options = { previous: v1, batchSize: 100 };
    await Promise.all(range(1500).map((id) => redis.raw.set(v1.item({ id }), id, 'EX', 5000)));
    const doomed = await bind(v2, options, { reconnects: false });
    let cursor = '';
    let cut = null;
    const onProgress = (progress) => {
      ({ cursor } = progress);
      if (progress.moved < 600) return;
      // Not awaited, so that it falls among the commands of the next batch.
      cut ??= redis.onEach(async (node) => {
        await node.config('SET', 'maxclients', 1);
        await node.client('KILL', 'USER', 'default', 'SKIPME', 'yes');
      });
    };
    try {
      await expect(doomed.rekey({ onProgress })).rejects.toMatchObject({ code: 'STORE_FAILED' });
    } finally {
      await cut;
      await redis.onEach((node) => node.config('SET', 'maxclients', 1000));
    }

    const store = await bind(v2, options);
    const readAll = () => Promise.all(range(1500).map((id) => store.get(v2.item, { id })));
    expect(await readAll()).toEqual(range(1500).map(String));
    expect(store.stats().item.fallbacks).toBeGreaterThan(0);
    await store.rekey({ cursor });
    expect(await readAll()).toEqual(range(1500).map(String));
    expect(await redis.stored()).toEqual(items(v2, 1500).sort());
    expect((await store.audit()).withoutTtl.count).toBe(0);
  });
});
