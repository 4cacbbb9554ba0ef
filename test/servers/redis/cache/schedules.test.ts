// The real clients under generated delays. Only what holds at any speed of the machine is checked
// here. test/redis/cache/timeouts.test.ts checks the times, on a simulated clock.
import { bindKeyspace } from 'canonkey/redis';
import { keyspace } from 'canonkey/template';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { clients, variants } from '../clients.js';
import { oldest } from '../oldest-clients.js';
import { startProxy } from '../proxy.js';
import { connectTo, onOneServer, useRedis } from '../servers.js';

const keys = keyspace({ item: 'item:{%id%}' });
const timeoutMs = 20;
const all = Object.entries({ ...clients, ...variants, ...oldest });

// The first delay is long enough for a timeout on the slowest machine.
const delays = [300, ...fc.sample(fc.constantFrom(0, 0, 0, 1, 5, 30, 60), 500)];
// The keys are written side by side. Each has two values, so that a write often repeats another.
const plans = fc.sample(fc.array(fc.constantFrom('a', 'b'), { minLength: 1, maxLength: 4 }), 30);

/** Counts the commands that the client has not answered, including those that take a write back. */
function countUnanswered(client) {
  const counter = { count: 0 };
  for (const name of ['setBuffer', 'evalBuffer', 'sendCommand']) {
    // The sendCommand of ioredis is what the other two call.
    if (name === 'sendCommand' ? client.setBuffer : !client[name]) continue;
    const send = client[name].bind(client);
    client[name] = (...words) => {
      counter.count++;
      return send(...words).finally(() => counter.count--);
    };
  }
  return counter;
}

/**
 * A key must end with its last value if that write succeeded, and never with one that timed out. In
 * a pool or cluster, it may also be empty once a write of it has timed out.
 */
async function expectPromisesKept(redis, client, beforeWrite = () => {}) {
  const isOneConnection = !redis.isCluster && !('totalClients' in client);
  const unanswered = countUnanswered(client);
  const onError = vi.fn();
  const store = bindKeyspace(client, keys, { timeoutMs, onError });
  const failures = new Set();
  const allowed = await Promise.all(
    plans.map(async (values, id) => {
      let [kept, isCertain] = [null, true];
      for (const value of values) {
        beforeWrite(id);
        const error = await store.set(keys.item, { id }, value).catch((thrown) => thrown);
        isCertain = !error && (isCertain || isOneConnection);
        if (!error) kept = value;
        else failures.add(error.message.split('.')[0]);
      }
      return isCertain ? [kept] : [kept, null];
    }),
  );
  // A second deletion follows the reply to the first within the same task.
  await new Promise(setImmediate);
  await vi.waitUntil(() => unanswered.count === 0, 60_000);
  for (const [id, values] of allowed.entries()) {
    expect(values).toContain(await redis.raw.get(keys.item({ id })));
  }
  expect([...failures]).toEqual(['SET timed out after 20 ms']);
  expect(onError).not.toHaveBeenCalled();
}

onOneServer((build) => {
  describe('through a slow network', () => {
    const redis = useRedis('single', build);

    test.each(all)('%s', async (_, make) => {
      const proxy = await startProxy(redis.nodes[0]);
      const client = await connectTo([proxy], make);
      await Promise.all(plans.map(() => client.ping()));
      let next = 0;
      proxy.delay(() => delays[next++ % delays.length]);
      await expectPromisesKept(redis, client);
    });
  });

  describe('on a cluster whose nodes pause', () => {
    const redis = useRedis('cluster', build);

    test.each(all)('%s', async (_, make) => {
      const client = await redis.connect(make);
      await client.get('ready');
      await redis.direct[0].client('PAUSE', delays[0], 'WRITE');
      let next = 1;
      await expectPromisesKept(redis, client, (id) => {
        const delay = delays[next++ % delays.length];
        if (delay > 0) redis.direct[id % 3].client('PAUSE', delay, 'WRITE');
      });
    });
  });
});
