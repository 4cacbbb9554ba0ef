// The clients themselves under timeoutMs: a blocked event loop, a silent server, a lost connection.
import { bindKeyspace } from 'canonkey/redis';
import { keyspace } from 'canonkey/template';
import { describe, expect, test, vi } from 'vitest';
import { clients, variants } from '../clients.js';
import { oldest } from '../oldest-clients.js';
import { startProxy } from '../proxy.js';
import { connectTo, onOneServer, range, useRedis } from '../servers.js';

const keys = keyspace({ item: 'item:%id%' });
const one = { id: 1 };
const all = { ...clients, ...variants, ...oldest };
const pool = variants['node-redis on RESP2, pooled where single'];
const block = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

onOneServer((build) => {
  const redis = useRedis('single', build);

  async function throughProxy(make, options, clientOptions) {
    const proxy = await startProxy(redis.nodes[0]);
    const client = await connectTo([proxy], make, clientOptions);
    await client.ping();
    return { proxy, client, store: bindKeyspace(client, keys, options) };
  }

  test.each([
    ['at once', () => {}],
    ['once the command is sent', () => new Promise(setImmediate)],
  ])('a loop that blocks %s for longer than timeoutMs is no timeout', async (_, pause) => {
    const bound = [];
    for (const make of Object.values(all))
      bound.push(await throughProxy(make, { timeoutMs: 2000 }));
    for (const { proxy } of bound) proxy.delay(() => 5);
    const writes = Promise.all(bound.map(({ store }, id) => store.set(keys.item, { id }, 'x')));
    await pause();
    block(2200);
    await writes;
    expect(await redis.stored()).toHaveLength(bound.length);
  });

  describe("while the server is silent, the guide's option bounds the queue of", () => {
    /** Times out 300 reads. Resolves to a function that counts those that the client still holds. */
    async function silenced(make, clientOptions) {
      const { proxy, client, store } = await throughProxy(make, { timeoutMs: 10 }, clientOptions);
      const name = client.getBuffer ? 'getBuffer' : 'sendCommand';
      const send = client[name].bind(client);
      let held = 0;
      client[name] = (...words) => {
        held++;
        return send(...words).finally(() => held--);
      };
      proxy.mute('commands');
      await Promise.allSettled(range(300).map((id) => store.get(keys.item, { id })));
      return () => held;
    }

    test.each(['ioredis', 'iovalkey'])('%s', async (name) => {
      const held = await silenced(clients[name], { socketTimeout: 1000, maxRetriesPerRequest: 0 });
      await vi.waitUntil(() => held() === 0, 20_000);
    });

    test.each([
      ['node-redis', clients['node-redis']],
      ['node-redis 5.0.0', oldest['node-redis 5.0.0']],
    ])('%s', async (_, make) => {
      expect((await silenced(make, { commandsQueueMaxLength: 50 }))()).toBe(50);
    });

    test('a node-redis pool, which needs none', async () => {
      const held = await silenced(pool);
      await vi.waitUntil(() => held() <= 100, 20_000);
    });
  });

  describe.each(['ioredis', 'iovalkey', 'ioredis 5.0.0', 'iovalkey 0.0.1'])(
    '%s without autoResendUnfulfilledCommands',
    (name) => {
      const forgetful = { autoResendUnfulfilledCommands: false };

      test('a write that was lost fails, and invalidate does not wait for it', async () => {
        const { proxy, client, store } = await throughProxy(all[name], {}, forgetful);
        await redis.fill(['item:1']);
        const held = proxy.hold(/\nset\r/);
        const lost = store.set(keys.item, one, 'lost').catch((error) => error);
        await held;
        proxy.cut();
        await new Promise((resolve) => client.once('reconnecting', resolve));
        // This one is queued while there is no connection, so it is not lost.
        const queued = store.set(keys.item, { id: 2 }, 'queued');
        await proxy.restore();
        expect((await store.invalidate(keys.item, one)).deleted).toBe(1);
        expect(await lost).toMatchObject({ code: 'STORE_FAILED' });
        await queued;
      });

      test('binding a client again adds no listener', async () => {
        const { client } = await throughProxy(all[name], {}, forgetful);
        const before = client.listenerCount('ready');
        bindKeyspace(client, keys);
        expect(client.listenerCount('ready')).toBe(before);
      });
    },
  );

  test('a late write whose reply is lost, and that cannot be deleted, is reported', async () => {
    const onError = vi.fn();
    const options = { timeoutMs: 50, onError };
    const { proxy, store } = await throughProxy(clients.ioredis, options, { reconnects: false });
    proxy.hold(/\neval\r/);
    proxy.mute('replies');
    await expect(store.set(keys.item, one, 'late')).rejects.toThrow('timed out');
    proxy.cut();
    await vi.waitUntil(() => onError.mock.calls.length > 0, 20_000);
    expect(onError.mock.calls).toMatchObject([
      [{ message: expect.stringMatching(/^EVAL failed/) }],
    ]);
  });
});
