// Each test stops one client between two of its commands, at every such place in turn.
import { bindKeyspace } from 'canonkey/redis';
import { keyspace } from 'canonkey/template';
import { describe, expect, test } from 'vitest';
import { intercept, onEveryServer, useRedis } from '../servers.js';

const [v1, v2] = ['v1', 'v2'].map((prefix) => keyspace({ item: 'item:%id%' }, { prefix }));
const one = { id: 1 };

function testMoves(redis) {
  const bind = (client) => bindKeyspace(client, v2, { previous: v1 });

  /** Runs `action` again and again, with `interrupt` before and after each command in turn. */
  async function atEveryStep({ action, interrupt, check }) {
    let countdown = -1;
    const other = bind(await redis.connect());
    const step = () => countdown-- === 0 && interrupt(other);
    const store = bind(
      intercept(await redis.connect(), async (_, send) => {
        await step();
        const reply = await send();
        await step();
        return reply;
      }),
    );
    for (let place = 0; ; place++) {
      await redis.onEach((node) => node.flushall());
      await redis.raw.set('v1:item:1', 'old', 'EX', 5000);
      countdown = place;
      const result = await action(store).catch((error) => error);
      if (countdown >= 0) return expect(place).toBeGreaterThan(1);
      await check(result, other);
    }
  }

  const rekey = (store) => store.rekey();
  const invalidations = [
    ['of the key', (store) => store.invalidate(v2.item, one)],
    ['by a scan', (store) => store.invalidate(v2)],
  ];
  const isEmpty = async (result) => {
    expect(result).not.toBeInstanceOf(Error);
    expect(await redis.stored()).toEqual([]);
  };
  const holds = (value) => async (result) => {
    expect(result).not.toBeInstanceOf(Error);
    expect(await redis.stored()).toEqual(['v2:item:1']);
    expect(await redis.raw.get('v2:item:1')).toBe(value);
  };

  test.each(invalidations)('a move does not undo an invalidation %s', (_, invalidate) =>
    atEveryStep({ action: rekey, interrupt: invalidate, check: isEmpty }),
  );

  test.each(invalidations)('a move does not slip through an invalidation %s', (_, invalidate) =>
    atEveryStep({ action: invalidate, interrupt: rekey, check: isEmpty }),
  );

  test.each([
    ['set', (store) => store.set(v2.item, one, 'newer')],
    ['the client itself', () => redis.raw.set('v2:item:1', 'newer')],
  ])('a move does not overwrite a value from %s', (_, write) =>
    atEveryStep({ action: rekey, interrupt: write, check: holds('newer') }),
  );

  test('a move does not undo the invalidation of a value that replaced the old one', () =>
    atEveryStep({
      action: rekey,
      async interrupt(store) {
        await redis.raw.set('v2:item:1', 'newer');
        await redis.raw.unlink('v1:item:1');
        await store.invalidate(v2);
      },
      check: isEmpty,
    }));

  test('a move inside another loses nothing', () =>
    atEveryStep({ action: rekey, interrupt: rekey, check: holds('old') }));

  test('a read does not miss a key that is being moved', async () => {
    const get = (store) => store.get(v2.item, one);
    await atEveryStep({ action: get, interrupt: rekey, check: (got) => expect(got).toBe('old') });
    const seen = [];
    await atEveryStep({
      action: rekey,
      interrupt: async (store) => seen.push(await get(store)),
      check: () => expect(seen.splice(0)).toEqual(['old']),
    });
  });

  const cut = () => Promise.reject(new Error('Connection is closed.'));

  test('a move that is cut off loses nothing, and a rerun finishes it', () =>
    atEveryStep({
      action: rekey,
      interrupt: cut,
      async check(error, store) {
        expect(error.code).toBe('STORE_FAILED');
        expect(await store.get(v2.item, one)).toBe('old');
        await holds('old')(await store.rekey());
        expect(await redis.raw.ttl('v2:item:1')).toBeCloseTo(5000, -1.5);
      },
    }));

  test('a move survives a client that sends each command again after reconnecting', async () => {
    await redis.raw.set('v1:item:1', 'old');
    const client = intercept(await redis.connect(), (_, send) => send().then(send));
    await holds('old')(await bind(client).rekey());
  });
}

onEveryServer((build) => {
  describe('one server', () => testMoves(useRedis('single', build)));
  describe('a cluster', () => testMoves(useRedis('cluster', build)));
  describe('slots behind one address', () =>
    testMoves(useRedis('cluster', build, { primaries: 1 })));
});
