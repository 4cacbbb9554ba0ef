// What servers do to a scan: repeat keys, restart and deny commands.
import { bindKeyspace } from 'canonkey/redis';
import { keyspace } from 'canonkey/template';
import { expect, onTestFinished, test } from 'vitest';
import { waitUntil } from '../../start/process.js';
import { startRedis } from '../../start/redis.js';
import { clients } from '../clients.js';
import { collect, onEveryServer, range, useRedis } from '../servers.js';

const [v1, v2] = ['v1', 'v2'].map((prefix) => keyspace({ item: 'item:%id%' }, { prefix }));
const items = (count) => range(count).map((id) => v1.item({ id }));

onEveryServer((build) => {
  const redis = useRedis('single', build);

  test('keys that SCAN repeats when the table shrinks are given once', async () => {
    const client = await redis.connect();
    const scan = client.scanBuffer.bind(client);
    const filler = range(40_000).map((n) => `filler:${n}`);
    const tableSize = async () => (await redis.raw.memory('STATS')).flat(2).join();
    let served = 0;
    let pages = 0;
    client.scanBuffer = async (...words) => {
      const reply = await scan(...words);
      served += reply[1].length;
      // Just after a page that held a key, whose bucket then merges with ones not yet visited.
      if (reply[1].length > 0 && ++pages === 20) {
        await redis.raw.del(filler);
        await waitUntil('the table to shrink', async () => {
          const bytes = /overhead\.hashtable\.main,(\d+)/.exec(await tableSize())[1];
          return bytes < 100_000;
        });
      }
      return reply;
    };
    // The server's hash is seeded at random, so one round may have no repeat.
    for (let round = 0; served <= 500; round++) {
      expect(round).toBeLessThan(20);
      const wanted = range(500).map((id) => v1.item({ id: `${round}-${id}` }));
      await redis.raw.flushall();
      await redis.raw.mset([...wanted, ...filler].flatMap((key) => [key, 'x']));
      [served, pages] = [0, 0];
      const store = bindKeyspace(client, v1, { batchSize: 5 });
      expect(await collect(store.scan(v1))).toEqual(wanted.sort());
    }
  });

  test('a cursor from another run of the server starts again', async () => {
    const earlier = await startRedis({}, build);
    const { client, close } = clients.ioredis([earlier]);
    onTestFinished(earlier.stop);
    onTestFinished(close);
    const { cursor } = await bindKeyspace(client, v2, { previous: v1 }).rekey();
    await redis.fill(items(50));
    const store = bindKeyspace(await redis.connect(), v2, { previous: v1 });
    expect((await store.rekey({ cursor })).moved).toBe(50);
  });

  test('an account that may not run INFO can scan, invalidate and rekey', async () => {
    await redis.raw.acl('SETUSER', 'app', 'on', 'nopass', '~v*', '+@all', '-@dangerous');
    const client = await redis.connect();
    await client.auth('app', 'any');
    await expect(client.info()).rejects.toThrow('NOPERM');
    await redis.fill(items(50));
    const store = bindKeyspace(client, v2, { previous: v1 });
    expect((await store.rekey()).moved).toBe(50);
    expect((await store.invalidate(v2)).deleted).toBe(50);
  });
});
