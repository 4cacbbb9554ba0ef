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
  expect(await Promise.all(calls)).toEqual([
    'load 1',
    'load 2',
    'load 3',
    ...Array(47).fill('load 1'),
  ]);
  expect(written).toEqual(['load 1']);
});

test('behind any number of loads that hang, a call waits five times', async () => {
  const { call } = bind({ loadWaitMs: 100 });
  for (let count = 0; count < 50; count++) call(never);
  const load = vi.fn(() => 'own');
  const last = call(load);
  await vi.advanceTimersByTimeAsync(499);
  expect(load).not.toHaveBeenCalled();
  await vi.advanceTimersByTimeAsync(1);
  expect(await last).toBe('own');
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
