// The advice in an error fits what the server or the client said.
import { bindKeyspace } from 'canonkey/redis';
import { keyspace } from 'canonkey/template';
import { expect, onTestFinished, test } from 'vitest';
import { connectTo, onEveryClient } from '../servers.js';

const [v1, keys] = ['v1', 'v2'].map((prefix) => keyspace({ item: 'item:{%id%}' }, { prefix }));
const one = { id: 1 };

async function expectAdvice(call, advice) {
  const error = await call.catch((thrown) => thrown);
  expect(error).toMatchObject({ code: 'STORE_FAILED', cause: expect.any(Error) });
  expect(error.message).toMatch(advice);
  expect(error.message).not.toMatch(/safe to repeat/);
}

onEveryClient((redis, bind, make) => {
  async function configure(name, value, usual) {
    onTestFinished(() => redis.onEach((node) => node.config('SET', name, usual)));
    await redis.onEach((node) => node.config('SET', name, value));
  }

  test('a key of another type', async () => {
    await redis.raw.lpush('v2:item:{1}', 'a');
    await expectAdvice((await bind(keys)).get(keys.item, one), /WRONGTYPE.*not hold a string/);
  });

  test.each([
    ['a command', ['-eval']],
    ['a key', ['resetkeys', '~v1:*']],
    ['a command in a script', ['-renamenx']],
  ])('no permission for %s', async (_, rules) => {
    const store = await bind(keys, { previous: v1 });
    await redis.fill(['v1:item:{1}']);
    await redis.restrict(...rules);
    await expectAdvice(store.rekey(), /^EVAL failed.*in its ACL/);
  });

  test('a full server', async () => {
    const store = await bind(keys);
    await configure('maxmemory', 1, 0);
    await expectAdvice(store.set(keys.item, one, 'x'), /OOM.*maxmemory-policy/);
  });

  test('too few replicas', async () => {
    const store = await bind(keys);
    await configure('min-replicas-to-write', 1, 0);
    await expectAdvice(store.set(keys.item, one, 'x'), /NOREPLICAS.*Fix the cause/);
  });

  test('a closed client', async () => {
    const { client, close } = await make(redis.nodes);
    await client.get('ready');
    close();
    await expect(bindKeyspace(client, keys).get(keys.item, one)).rejects.toThrow(
      /the connection. It is safe to repeat/,
    );
  });

  if (redis.isCluster)
    test('a plain client on one node of a cluster', async () => {
      const store = bindKeyspace(await connectTo([redis.nodes[0]], make), keys);
      await expectAdvice(store.get(keys.item, one), /MOVED.*Bind a cluster client/);
    });

  if (!redis.isCluster)
    test('a missing password', async () => {
      const client = await redis.connect(make);
      await client.ping();
      await configure('requirepass', 'secret', '');
      await (client.call?.('reset') ?? client.sendCommand(['reset']));
      await expectAdvice(bindKeyspace(client, keys).get(keys.item, one), /NOAUTH.*password/);
    });
});
