import { keyspace, scope, template } from 'canonkey/template';
import { expect, test } from 'vitest';
import { onEveryClient, range } from '../servers.js';

const entries = {
  status: 'status',
  user: scope('user:%id%', { name: 'name', cart: template('cart', { ttl: 60 }) }),
  page: template('page:%path%', { ttl: 60, maxBytes: 64, overflow: 'digest' }),
};
const [v1, v2] = ['v1', 'v2'].map((prefix) => keyspace(entries, { prefix }));

onEveryClient((redis, bind) => {
  test('an audit counts each entry, and lists the unexplained and those with no TTL', async () => {
    const store = await bind(v2, { previous: v1, batchSize: 20 });
    const shortened = v2.page({ path: 'p'.repeat(100) });
    await Promise.all(range(200).map((id) => store.set(v2.user.cart, { id }, '[]')));
    await redis.fill(['v2:user:1:name', 'v2:user:7:cart', shortened, 'v1:status', 'v2:usr:1']);
    await redis.fill([0xfe, 0xff].map((byte) => Buffer.from([0x6b, byte])));
    const before = await redis.stored();

    const report = await store.audit();
    for (const { keys } of [report.unexplained, report.withoutTtl]) keys.sort();
    expect(report).toEqual({
      entries: { status: 0, 'user.name': 1, 'user.cart': 200, page: 1 },
      previous: { count: 1, keys: ['v1:status'] },
      unexplained: { count: 3, keys: ['k\\xfe', 'k\\xff', 'v2:usr:1'] },
      withoutTtl: { count: 2, keys: [shortened, 'v2:user:7:cart'] },
    });
    expect(await redis.stored()).toEqual(before);
  });

  test('an audit keeps to the keyPrefix and to match, and lists at most maxListed', async () => {
    const store = await bind(v2, {}, { keyPrefix: 'é:' });
    await redis.fill(['v2:status', 'é:v2:status', 'é:jobs', ...range(150).map((n) => `é:v2:${n}`)]);
    const all = await store.audit();
    expect([all.entries.status, all.unexplained.count]).toEqual([1, 151]);
    expect(all.unexplained.keys).toHaveLength(100);
    const { unexplained } = await store.audit({ match: 'v2:*', maxListed: 1 });
    expect(unexplained).toEqual({ count: 150, keys: [expect.stringMatching(/^v2:\d+$/)] });
  });
});
