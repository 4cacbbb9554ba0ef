// A server that is down, slow or read-only, with the options onError and timeoutMs.
import { fileURLToPath } from 'node:url';
import { bindKeyspace } from 'canonkey/redis';
import { keyspace } from 'canonkey/template';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { run } from '../../start/process.js';
import { startRedis, startRedisCluster } from '../../start/redis.js';
import { clients } from '../clients.js';
import { startProxy } from '../proxy.js';
import { collect, connectTo, onEveryClient, onOneServer, range, useRedis } from '../servers.js';

const [v1, keys] = ['v1', 'v2'].map((prefix) => keyspace({ item: 'item:%id%' }, { prefix }));
const one = { id: 1 };
const failed = (message) => ({ code: 'STORE_FAILED', message: expect.stringMatching(message) });

onEveryClient((redis, bind) => {
  test('a value that cannot be read is reported, and the load gives the result', async () => {
    const onError = vi.fn();
    const store = await bind(keys, { onError });
    await redis.raw.hset('v2:item:1', 'a', 'b');
    await redis.raw.set('v2:item:2', Buffer.from([0xff]));
    for (const id of [1, 2]) expect(await store.getOrLoad(keys.item, { id }, () => 'x')).toBe('x');
    const codes = onError.mock.calls.map(([error]) => error.code);
    expect(codes).toEqual(['STORE_FAILED', 'INVALID_STORED_VALUE']);
  });

  test("the caller's own mistakes, and the load's errors, still throw", async () => {
    const onError = vi.fn();
    const store = await bind(keys, { onError, timeoutMs: 5000 });
    const getOrLoad = (parameters, load) => store.getOrLoad(keys.item, parameters, load);
    await expect(getOrLoad({}, () => 'x')).rejects.toMatchObject({ code: 'MISSING_FIELD' });
    await expect(getOrLoad(one, () => 7)).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
    await redis.raw.hset('v2:item:2', 'a', 'b');
    const failingRead = () => store.get(keys.item, { id: 2 });
    await expect(getOrLoad(one, failingRead)).rejects.toMatchObject(failed(/WRONGTYPE/));
    expect(onError).not.toHaveBeenCalled();
  });
});

onOneServer((build) => {
  const redis = useRedis('single', build);

  test.each(['single', 'cluster'])('%s: with the servers killed, loads go on', async (topology) => {
    const server = await (topology === 'single' ? startRedis() : startRedisCluster());
    onTestFinished(server.stop);
    const connected = await Promise.all(
      Object.values(clients).map((make) => connectTo(server.nodes ?? [server], make)),
    );
    await Promise.all(connected.map((client) => client.get('ready')));
    await server.stop();

    for (const client of connected) {
      const onError = vi.fn();
      const store = bindKeyspace(client, keys, { onError, timeoutMs: 50, previous: v1 });
      expect(await store.getOrLoad(keys.item, one, () => 'loaded')).toBe('loaded');
      expect(onError.mock.calls).toMatchObject([[failed(/^GET /)]]);
      await expect(store.get(keys.item, one)).rejects.toMatchObject(failed(/^GET /));
      await expect(store.set(keys.item, one, 'x')).rejects.toMatchObject(failed(/^SET /));
      await expect(store.invalidate(keys.item, one)).rejects.toMatchObject(failed(/^UNLINK /));
      for (const call of [store.invalidate, (all) => collect(store.scan(all))]) {
        await expect(call(keys)).rejects.toMatchObject({ code: 'STORE_FAILED' });
      }
      await expect(store.audit()).rejects.toMatchObject({ code: 'STORE_FAILED' });
      await expect(store.rekey()).rejects.toMatchObject({ code: 'STORE_FAILED' });
      expect(onError).toHaveBeenCalledTimes(1);
      expect(store.stats().item).toEqual({ hits: 0, misses: 0, fallbacks: 0 });
    }
  });

  describe.each(Object.keys(clients))('%s', (name) => {
    async function throughProxy(options) {
      const proxy = await startProxy(redis.nodes[0]);
      const client = await connectTo([proxy], clients[name]);
      await client.ping();
      return { proxy, client, store: bindKeyspace(client, keys, options) };
    }

    test('calls in an outage share one load, and caching resumes after it', async () => {
      const onError = vi.fn();
      const { proxy, client, store } = await throughProxy({ onError, timeoutMs: 300 });
      proxy.cut();
      const load = vi.fn(async () => {
        await vi.waitUntil(() => onError.mock.calls.length === 20, 10_000);
        return 'during';
      });
      const values = await Promise.all(range(20).map(() => store.getOrLoad(keys.item, one, load)));
      expect(values).toEqual(range(20).map(() => 'during'));
      expect(load).toHaveBeenCalledTimes(1);

      await proxy.restore();
      await vi.waitFor(() => client.ping(), 20_000);
      expect(await redis.stored()).toEqual([]);
      await store.getOrLoad(keys.item, one, () => 'after');
      expect(await redis.raw.get('v2:item:1')).toBe('after');
    });

    test('without onError, a timeout is thrown and nothing is loaded', async () => {
      const { proxy, store } = await throughProxy({ timeoutMs: 50 });
      const load = vi.fn();
      proxy.hold(/get/i);
      await expect(store.getOrLoad(keys.item, one, load)).rejects.toMatchObject(
        failed(/^GET timed out after 50 ms/),
      );
      expect(load).not.toHaveBeenCalled();
    });

    test('on a read-only replica, getOrLoad gives the value and the other writes throw', async () => {
      await redis.fill(['v2:item:2']);
      const replica = await startRedis();
      onTestFinished(replica.stop);
      const client = await connectTo([replica], clients[name]);
      await redis.raw.config('SET', 'repl-diskless-sync-delay', 0);
      await (await connectTo([replica])).replicaof(redis.nodes[0].host, redis.nodes[0].port);
      await vi.waitFor(async () => expect(await client.get('v2:item:2')).toBe('x'), 20_000);

      const onError = vi.fn();
      const store = bindKeyspace(client, keys, { onError });
      const readOnly = failed(/READONLY.*Connect to the primary/);
      expect(await store.getOrLoad(keys.item, one, () => 'loaded')).toBe('loaded');
      await expect(store.set(keys.item, one, 'x')).rejects.toMatchObject(readOnly);
      await expect(store.invalidate(keys)).rejects.toMatchObject(readOnly);
      expect(onError.mock.calls).toMatchObject([[readOnly]]);
    });

    test('no timer keeps a process alive, and no late failure goes unhandled', async () => {
      const program = `
      import { bindKeyspace } from '../../../dist/redis/index.js';
      import { keyspace } from '../../../dist/template/index.js';
      import { clients } from './clients.js';
      const { client, close } = await clients['${name}'](${JSON.stringify(redis.nodes)});
      const keys = keyspace({ item: 'item' });
      const patient = bindKeyspace(client, keys, { timeoutMs: 1e9, loadWaitMs: 1e9 });
      const load = () => new Promise((resolve) => setTimeout(resolve, 50, 'shared'));
      await Promise.all([1, 2].map(() => patient.getOrLoad(keys.item, {}, load)));

      client.blpop?.('never', 0).catch(() => {}) ?? client.blPop('never', 0).catch(() => {});
      const hurried = bindKeyspace(client, keys, { timeoutMs: 20, onError() {} });
      console.log(await hurried.getOrLoad(keys.item, {}, () => 'loaded'));
      await hurried.set(keys.item, {}, 'late').catch((error) => console.log(error.code));
      close();`;
      const options = { cwd: fileURLToPath(new URL('..', import.meta.url)), timeout: 60_000 };
      const output = await run(process.execPath, ['--input-type=module', '-e', program], options);
      expect(output).toEqual({ stdout: 'loaded\nSTORE_FAILED\n', stderr: '' });
    });
  });
});
