// Every method, on the oldest version of each client.
import { keyspace } from 'canonkey/template';
import { expect, test } from 'vitest';
import { oldest } from '../oldest-clients.js';
import { collect, onEveryClient, onOneServer, range } from '../servers.js';

const [v1, v2] = ['v1', 'v2'].map((prefix) =>
  keyspace({ item: 'item:%id%' }, { prefix, ttl: 600 }),
);
const items = (keys) => range(30).map((id) => keys.item({ id }));

onEveryClient(
  (redis, bind) => {
    test('values are written, read and loaded', async () => {
      const store = await bind(v2, { timeoutMs: 60_000 });
      await store.set(v2.item, { id: 1 }, '東京');
      expect(await store.get(v2.item, { id: 1 })).toBe('東京');
      expect(await store.getOrLoad(v2.item, { id: 2 }, () => 'loaded')).toBe('loaded');
      expect(await redis.raw.ttl('v2:item:2')).toBeCloseTo(600, -2);
      await redis.raw.set('v2:item:3', Buffer.from([0xff]));
      await expect(store.get(v2.item, { id: 3 })).rejects.toThrow('got other bytes');
    });

    test('keys are listed, audited, moved and deleted', async () => {
      const store = await bind(v2, { previous: v1, batchSize: 5 });
      await redis.fill(items(v1), 'é');
      expect(await collect(store.scan(v2))).toEqual(items(v1).sort());
      expect((await store.rekey()).moved).toBe(30);
      expect(await redis.raw.get('v2:item:7')).toBe('é');
      expect((await store.audit()).withoutTtl.count).toBe(30);
      expect((await store.invalidate(v2)).deleted).toBe(30);
      expect(await redis.stored()).toEqual([]);
    });
  },
  { makers: oldest, onServers: onOneServer },
);
