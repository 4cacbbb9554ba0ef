// How long calls wait for each other's loads, on a fake clock. The client never has a value.
import { bindKeyspace } from 'canonkey/redis';
import { keyspace } from 'canonkey/template';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';

const keys = keyspace({ item: 'item' });
const never = () => new Promise(() => {});
const after = (delay, value) => () => new Promise((resolve) => setTimeout(resolve, delay, value));

function bind(options) {
  const written = [];
  const sendCommand = async ([name, , value]) => {
    if (name !== 'set') return null;
    written.push(value);
    return 'OK';
  };
  const store = bindKeyspace({ sendCommand, withTypeMapping() {} }, keys, options);
  return { written, store, call: (load) => store.getOrLoad(keys.item, {}, load) };
}

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

test.each([
  [undefined, 5000],
  [{ timeoutMs: 50 }, 1000],
  [{ timeoutMs: 50, loadWaitMs: 60_000 }, 60_000],
])('with the options %j, a load is shared until it is %i ms old', async (options, waitMs) => {
  const { call } = bind(options);
  call(never);
  await vi.advanceTimersByTimeAsync(waitMs / 2);
  const load = vi.fn(() => 'own');
  const second = call(load);
  await vi.advanceTimersByTimeAsync(waitMs / 2 - 1);
  expect(load).not.toHaveBeenCalled();
  await vi.advanceTimersByTimeAsync(1);
  expect(await second).toBe('own');
  expect(vi.getTimerCount()).toBe(0);
});

test('a slow load causes one more load for each wait, and is still stored', async () => {
  const { call, written } = bind({ loadWaitMs: 100 });
  let count = 0;
  const calls = Array.from({ length: 50 }, () => call(() => after(250, `load ${++count}`)()));
  await vi.runAllTimersAsync();
  const values = await Promise.all(calls);
  expect(values.sort()).toEqual([...Array(48).fill('load 1'), 'load 2', 'load 3']);
  expect(written).toEqual(['load 1']);
});

test.each([10, 1000])('a load of 6.5 s runs 7 times for %i calls', async (count) => {
  const { call } = bind({ timeoutMs: 500 });
  const load = vi.fn(after(6500, 'slow'));
  const calls = Array.from({ length: count }, () => call(load));
  await vi.runAllTimersAsync();
  expect(await Promise.all(calls)).toEqual(Array(count).fill('slow'));
  expect(load).toHaveBeenCalledTimes(7);
});

/** Asks for its own key, but only after an await. */
const selfWaiting = (call) => async () => {
  await after(1)();
  return call(() => 'inner');
};

test('a load that waits for its own key holds up a burst of calls for one wait', async () => {
  const { call } = bind({ loadWaitMs: 100 });
  const ended = vi.fn();
  for (let count = 0; count < 1000; count++) call(selfWaiting(call)).then(ended);
  await vi.advanceTimersByTimeAsync(100);
  expect(ended).toHaveBeenCalledTimes(1000);
});

test('a load that waits for its own key ends although new calls keep coming', async () => {
  const { call } = bind({ loadWaitMs: 100 });
  const ended = vi.fn();
  call(selfWaiting(call)).then(ended);
  const traffic = setInterval(() => call(selfWaiting(call)), 7);
  await vi.advanceTimersByTimeAsync(200);
  clearInterval(traffic);
  expect(ended).toHaveBeenCalledWith('inner');
});

test('if the second load fails, its error is shared and the first is still stored', async () => {
  const { call, written } = bind({ loadWaitMs: 100 });
  const error = new Error('No free connection');
  const fail = vi.fn(() => Promise.reject(error));
  const outcomes = Promise.allSettled([call(after(150, 'slow')), call(fail), call(fail)]);
  await vi.runAllTimersAsync();
  expect(await outcomes).toMatchObject([{ value: 'slow' }, { reason: error }, { reason: error }]);
  expect(fail).toHaveBeenCalledTimes(1);
  expect(written).toEqual(['slow']);
});

test('an invalidation stops every running load of the key from being stored', async () => {
  const { call, store, written } = bind({ loadWaitMs: 100 });
  const calls = Promise.all([call(after(300, 'first')), call(after(100, 'second'))]);
  await vi.advanceTimersByTimeAsync(150);
  await store.invalidate(keys.item, {});
  await vi.runAllTimersAsync();
  expect(await calls).toEqual(['first', 'second']);
  expect(written).toEqual([]);
});

test('a clock that is set back does not lengthen the wait', async () => {
  const { call } = bind({ loadWaitMs: 100 });
  call(never);
  await vi.advanceTimersByTimeAsync(1);
  vi.setSystemTime(Date.now() - 3_600_000);
  const load = vi.fn(() => 'own');
  call(load);
  await vi.advanceTimersByTimeAsync(100);
  expect(load).toHaveBeenCalledTimes(1);
});
