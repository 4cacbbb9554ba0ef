// What the guide promises of timeoutMs and loadWaitMs, over generated schedules of delays.
import { bindKeyspace } from 'canonkey/redis';
import { keyspace } from 'canonkey/template';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { memoryServer } from '../memory-server.js';
import { KINDS, simulate, simulatedClient } from './simulation.js';

const keys = keyspace({ item: 'item' });
const timeoutMs = 100;
const loadWaitMs = 300;

const upTo = (max) => fc.noBias(fc.nat(max));
const rarely = (rare, usual) => fc.oneof({ arbitrary: usual, weight: 4 }, rare);
const listOf = (members, maxLength) =>
  fc.array(fc.record(members), { minLength: 1, maxLength, size: 'max' });
const tripsOf = (delay, lost = fc.constant(undefined)) =>
  listOf({ there: delay, back: delay, lost, isRetried: fc.boolean() }, 30);

const quick = upTo(timeoutMs / 10);
const slow = rarely(upTo(timeoutMs * 4), quick);
const healthyTrips = tripsOf(quick);
const lost = rarely(fc.constantFrom('there', 'back'), fc.constant(undefined));
const faultyTrips = tripsOf(slow, lost);

const method = fc.constantFrom('set', 'set', 'getOrLoad', 'get', 'invalidate');
// There are few values, so that a write often repeats an earlier one.
const step = { method, value: fc.constantFrom('a', 'b'), pause: rarely(upTo(300), upTo(5)) };
const steps = listOf(step, 8);

/**
 * Gives `play` a `call` that makes one call on a store and logs it, and runs the loop to its end.
 * A call that has not ended by then has no `end`.
 */
async function run(kind, trips, play) {
  const server = memoryServer();
  const [calls, reported] = [[], []];
  await simulate((loop) => {
    const onError = (error) => reported.push(error);
    const client = simulatedClient(loop, server, kind, trips);
    const store = bindKeyspace(client, keys, { timeoutMs, loadWaitMs, onError });
    const call = async ({ method, value, load = () => value }) => {
      const logged = { method, value, start: loop.now };
      calls.push(logged);
      const rest = { set: [value], getOrLoad: [load] }[method] ?? [];
      try {
        logged.result = await store[method](keys.item, {}, ...rest);
      } catch (error) {
        logged.error = error;
      }
      logged.end = loop.now;
      return logged;
    };
    play(call, loop);
  });
  return { calls, reported, stored: server.data.get('item')?.value };
}

/** Starts each call after its pause, without waiting for the one before it. */
const overlapping = (list) => async (call, loop) => {
  for (const each of list) {
    await loop.sleep(each.pause);
    call(each);
  }
};

const inSequence = (list) => async (call, loop) => {
  for (const each of list) {
    await loop.sleep(each.pause);
    await call(each);
  }
};

const isTimeout = (error) => /timed out/.test(error?.message);
const check = (...args) => fc.assert(fc.asyncProperty(...args));

describe.each(Object.keys(KINDS))('%s', (kind) => {
  test('a call ends in time, and does not time out early', () =>
    check(faultyTrips, steps, async (trips, list) => {
      // A write may wait once for a deletion, and an invalidation waits for writes.
      const limits = { get: 1, set: 2, getOrLoad: 3, invalidate: 3 };
      const { calls } = await run(kind, trips, overlapping(list));
      expect(calls).toHaveLength(list.length);
      for (const { method, start, end, error } of calls) {
        expect(end - start).toBeLessThanOrEqual(limits[method] * timeoutMs);
        if (isTimeout(error)) expect(end - start).toBeGreaterThanOrEqual(timeoutMs);
        if (method === 'getOrLoad') expect(error).toBeUndefined();
      }
    }));

  test('a blocked event loop does not make a healthy server time out', () =>
    check(
      healthyTrips,
      steps,
      listOf({ after: fc.nat(3), delay: rarely(upTo(20), fc.constant(0)), ms: upTo(2000) }, 3),
      async (trips, list, blocks) => {
        const { calls, reported } = await run(kind, trips, (call, loop) => {
          const callThenBlock = (each) => {
            call(each);
            for (const { after, delay, ms } of blocks) {
              const block = () => (loop.now += ms);
              if (list[after] !== each) continue;
              if (delay === 0) block();
              else loop.at(loop.now + delay, block);
            }
          };
          overlapping(list)(callThenBlock, loop);
        });
        expect(calls.filter(({ error, end }) => error || end === undefined)).toEqual([]);
        expect(reported).toEqual([]);
      },
    ));

  test('a write that timed out does not stay, or onError says so', () =>
    check(faultyTrips, steps, async (trips, list) => {
      const writes = list.map((each, index) => ({ ...each, method: 'set', value: `${index}` }));
      const { calls, reported, stored } = await run(kind, trips, overlapping(writes));
      if (stored !== undefined && isTimeout(calls[stored].error)) expect(reported).not.toEqual([]);
    }));

  /** Runs the calls one after another, and repeats the last value with `set`. */
  async function endWithSet(trips, list) {
    const noDeletes = list.filter(({ method }) => method !== 'invalidate');
    const repeat = { ...list.at(-1), method: 'set' };
    const outcome = await run(kind, trips, inSequence([...noDeletes, repeat]));
    return { ...outcome, last: outcome.calls.at(-1) };
  }

  // A pool or cluster waits three timeouts for a write to be taken back, which takes two round trips.
  const { passes } = KINDS[kind];
  const tripsInTime = passes ? tripsOf(rarely(upTo(timeoutMs * 0.7), quick), lost) : faultyTrips;

  test('a set that succeeds is not undone by the writes that failed before it', () =>
    check(tripsInTime, steps, async (trips, list) => {
      const { last, stored } = await endWithSet(trips, list);
      if (!last.error) expect(stored).toBe(last.value);
    }));

  test('a write that is later still can empty the key, but leaves no other value there', () =>
    check(tripsOf(slow), steps, async (trips, list) => {
      const { last, stored } = await endWithSet(trips, list);
      if (!last.error) expect([last.value, undefined]).toContain(stored);
    }));

  test.runIf(passes).each([
    ['write', 0],
    ['write and its deletion', 1],
  ])('a key can be written three timeouts after its %s went silent', async (_, lastSilent) => {
    const trips = Array.from({ length: 20 }, (_, index) =>
      index <= lastSilent ? { there: 60_000, back: 0, isRetried: true } : { there: 1, back: 1 },
    );
    const list = [
      { method: 'set', value: 'a', pause: 0 },
      { method: 'set', value: 'b', pause: 3 * timeoutMs },
      { method: 'get', pause: 0 },
    ];
    const { calls, stored } = await run(kind, trips, inSequence(list));
    expect(calls.map(({ error }) => isTimeout(error))).toEqual([true, false, false]);
    expect([calls[2].result, stored]).toEqual(['b', undefined]);
  });

  test('an invalidation that succeeds is not undone by the writes that began before it', () =>
    check(tripsOf(slow), steps, async (trips, list) => {
      const writes = list.map((each) => ({ ...each, method: 'set' }));
      const last = { method: 'invalidate', pause: list[0].pause };
      const { calls, stored } = await run(kind, trips, overlapping([...writes, last]));
      if (!calls.at(-1).error) expect(stored).toBeUndefined();
    }));

  test('a late write is deleted although its deletion first met an equal value', async () => {
    const trips = [
      { there: 150, back: 0, isRetried: true },
      { there: 0, back: 0 },
      { there: 0, back: 90 },
    ];
    const write = { method: 'set', value: 'a', pause: 0 };
    const { stored } = await run(kind, trips, overlapping([write, write]));
    expect(stored).toBeUndefined();
  });

  test('loads start loadWaitMs apart, and no call waits for ever for the load of another', () =>
    check(
      faultyTrips,
      listOf(
        {
          pause: rarely(upTo(1000), fc.constant(0)),
          ms: upTo(loadWaitMs * 10),
          ending: fc.constantFrom('gives', 'throws', 'hangs', 'asks for its key'),
        },
        25,
      ),
      async (trips, list) => {
        let lastStart = Number.NEGATIVE_INFINITY;
        const gaps = [];
        let hung = 0;
        const { calls } = await run(kind, trips, (call, loop) => {
          const ask = async ({ ms, ending }) => {
            let hasLoaded = false;
            const load = async () => {
              hasLoaded = true;
              gaps.push(loop.now - lastStart);
              lastStart = loop.now;
              await loop.sleep(ms);
              if (ending === 'hangs') await new Promise(() => hung++);
              if (ending === 'asks for its key') await ask({ ms, ending: 'gives' });
              if (ending === 'throws') throw new Error('The database is down');
              return 'loaded';
            };
            await call({ method: 'getOrLoad', load });
            // Once a load has ended, the next may start at once.
            if (hasLoaded) lastStart = Number.NEGATIVE_INFINITY;
          };
          overlapping(list)(ask, loop);
        });
        expect(Math.min(...gaps)).toBeGreaterThanOrEqual(loadWaitMs);
        expect(calls.filter(({ end }) => end === undefined)).toHaveLength(hung);
      },
    ));
});
