import { KeyMap, KeySet } from 'canonkey';
import { describe, expect, test } from 'vitest';
import { inNode } from '../support/child.js';

const pairs = [1, 2, 3, 4].map((n) => [n, n]);

describe.each(['keys', 'values', 'entries', Symbol.iterator])('%s', (method) => {
  test.each([
    [KeyMap, Map, pairs],
    [KeySet, Set, [1, 2, 3, 4]],
  ])('goes on after break and destructuring, and stays finished', (Ours, Native, content) => {
    const [ours, native] = [Ours, Native].map((Collection) => {
      const collection = new Collection(content);
      const iterator = collection[method]();
      const seen = [];
      for (const item of iterator) {
        seen.push(item);
        break;
      }
      const [second] = iterator;
      seen.push(second, ...iterator);
      (collection.add ?? collection.set).call(collection, 5, 5);
      return [...seen, iterator.next()];
    });
    expect(ours).toEqual(native);
    expect(ours).toHaveLength(5);
  });
});

test('an iterator inherits what native ones inherit, and has the methods of its type', () => {
  const iterator = new KeySet([1]).keys();
  const shared = Object.getPrototypeOf(Object.getPrototypeOf(new Set().keys()));
  expect(Object.prototype.isPrototypeOf.call(shared, iterator)).toBe(true);
  expect(iterator.return(undefined)).toEqual({ value: undefined, done: true });
  expect(() => iterator.throw(new RangeError())).toThrow(RangeError);
});

test('a paused iterator keeps its place through many compactions', () => {
  const [ours, native] = [KeySet, Set].map((Collection) => {
    const set = new Collection();
    const iterator = set.add(-1).keys();
    const seen = [];
    for (let n = 0; n < 20_000; n++) {
      set.add(n);
      if ((n - 50) % 97 !== 0) set.delete(n - 50);
      if (n % 301 === 0) seen.push(iterator.next().value);
      if (n === 9000) set.clear();
    }
    return [...seen, ...iterator];
  });
  expect(ours).toEqual(native);
});

test('a paused iterator holds no deleted keys', () => {
  const [held, next] = inNode(`
    import { KeyMap } from 'canonkey';
    const map = new KeyMap([['first', 0], ['second', 0]]);
    const paused = map.keys();
    paused.next();
    const used = async () => {
      for (let i = 0; i < 3; i++) gc(), await new Promise((done) => setTimeout(done, 20));
      return process.memoryUsage().arrayBuffers + process.memoryUsage().heapUsed;
    };
    const before = await used();
    for (let id = 0; id < 200_000; id++) map.set({ id }, id).delete({ id });
    print((await used()) - before);
    print(paused.next().value);`);
  expect(held).toBeLessThan(1e6);
  expect(next).toBe('second');
});
