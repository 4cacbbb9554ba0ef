// Loads that never end, or that ask for their own key.
import { keyspace } from 'canonkey/template';
import { expect, test, vi } from 'vitest';
import { onEveryClient, onOneServer, range, slowLoad } from '../servers.js';

const keys = keyspace({ item: 'item:%id%' });
const one = { id: 1 };

onEveryClient(
  (redis, bind) => {
    test('behind a load that hangs, one more load serves every call', async () => {
      const store = await bind(keys, { loadWaitMs: 300 });
      const hung = slowLoad();
      const first = store.getOrLoad(keys.item, one, hung.load);
      await hung.started;
      const load = vi.fn(async () => 'fresh');
      const values = await Promise.all(range(30).map(() => store.getOrLoad(keys.item, one, load)));
      expect(values).toEqual(range(30).map(() => 'fresh'));
      expect(load).toHaveBeenCalledTimes(1);
      expect(await redis.raw.getdel('item:1')).toBe('fresh');

      hung.finish('stale');
      expect(await first).toBe('stale');
      expect(await redis.stored()).toEqual([]);
    });

    test('a load that asks for its own key at once does not wait for itself', async () => {
      const store = await bind(keys, { loadWaitMs: 1e9 });
      const outer = async () => `outer ${await store.getOrLoad(keys.item, one, () => 'inner')}`;
      expect(await store.getOrLoad(keys.item, one, outer)).toBe('outer inner');
      expect(await redis.raw.get('item:1')).toBe('outer inner');
    });

    test('loads that ask for each other after an await end too', async () => {
      const store = await bind(keys, { loadWaitMs: 20 });
      const through = (id, load) => async () => {
        await redis.raw.ping();
        return store.getOrLoad(keys.item, { id }, load);
      };
      const innermost = through(1, () => 'inner');
      const calls = range(30).map(() => store.getOrLoad(keys.item, one, through(2, innermost)));
      expect(await Promise.all(calls)).toEqual(range(30).map(() => 'inner'));
    });
  },
  { onServers: onOneServer },
);
