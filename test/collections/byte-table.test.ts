import { KeyMap, KeySet } from 'canonkey';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { inNode } from '../support/child.js';
import { obviousText } from '../support/oracle.js';
import { lookalikes, values } from '../support/values.js';

test('KeyMap and KeySet agree with a native Map of texts, also while iterators are open', () => {
  const kinds = ['set', 'set', 'set', 'delete', 'delete', 'delete', 'next', 'insert', 'rare'];
  const steps = fc.array(fc.tuple(fc.constantFrom(...kinds), fc.nat()), {
    maxLength: 600,
    size: 'max',
  });
  const pool = fc.array(fc.oneof(lookalikes, values), { minLength: 1, maxLength: 40, size: 'max' });
  const check = (keys, script) => {
    const [map, set, model] = [new KeyMap(), new KeySet(), new Map()];
    const open = () => [map.entries(), set.values(), model.entries()];
    const iterators = [open(), open()];
    for (const [kind, n] of script) {
      const key = keys[n % keys.length];
      const text = obviousText(key);
      if (kind === 'set' || kind === 'insert') {
        if (kind === 'set' || !model.has(text)) model.set(text, n);
        map[kind === 'set' ? 'set' : 'getOrInsert'](key, n);
        set.add(key);
      } else if (kind === 'delete') {
        expect([map.delete(key), set.delete(key)]).toEqual(Array(2).fill(model.delete(text)));
      } else if (kind === 'next') {
        const [entry, member, wanted] = iterators[n % 2].map((each) => each.next().value);
        expect(entry && [obviousText(entry[0]), entry[1]]).toEqual(wanted);
        expect(obviousText(member)).toBe(wanted?.[0]);
        if (!wanted) iterators[n % 2] = open();
      } else if (n % 16 === 0) {
        for (const each of [map, set, model]) each.clear();
      }
      const same = map.get(key) === model.get(text) && set.has(key) === model.has(text);
      expect(same && map.size === model.size && set.size === model.size).toBe(true);
    }
    expect([...map].map(([key, value]) => [obviousText(key), value])).toEqual([...model]);
    expect([...set].map(obviousText)).toEqual([...model.keys()]);
  };
  fc.assert(fc.property(pool, steps, check), { numRuns: 150 });
});

test('among enough keys for hashes to collide, each is told apart', () => {
  const map = new KeyMap();
  const ids = Array.from({ length: 400_000 }, (_, i) => 1e6 + i);
  for (const id of ids) map.set({ id }, id);
  expect(map.size).toBe(ids.length);
  for (const id of ids) if (id % 5) map.delete({ id });
  expect(ids.filter((id) => map.get({ id }) !== (id % 5 ? undefined : id))).toEqual([]);
});

test('a map that is used as a queue does not grow', () => {
  const [kept] = inNode(`
    import { KeyMap } from 'canonkey';
    const map = new KeyMap();
    for (let id = 0; id < 200_000; id++) {
      map.set({ id, load: 'x'.repeat(100) }, id);
      if (map.size > 100) map.delete(map.keys().next().value);
    }
    for (let i = 0; i < 3; i++) gc(), await new Promise((done) => setTimeout(done, 20));
    print(process.memoryUsage().arrayBuffers + map.size);`);
  expect(kept).toBeLessThan(1e6);
});

test('keys of any length are kept whole, also those longer than a chunk', () => {
  const lengths = [0, 245, 246, 247, 2 ** 20 - 10, 3, 2 ** 20 - 9, 5, 3e6, 7, 600_000, 600_001];
  const texts = lengths.map((length) => 'x'.repeat(length));
  const map = new KeyMap(texts.map((text) => [text, text.length]));
  expect(texts.map((text) => map.get(text))).toEqual(lengths);
  for (const text of texts) if (text.length > 1e6) map.delete(text);
  const left = lengths.filter((length) => length <= 1e6);
  expect([...map].map(([text, length]) => [text.length, length])).toEqual(left.map((n) => [n, n]));
});

test.each([
  ['the oldest key', 0],
  ['the oldest key but a pinned one', 1],
])('evicting %s does not read the deleted records again', (_, pinned) => {
  const SIZE = 3000;
  const map = new KeyMap(Array.from({ length: SIZE }, (_, id) => [id, id]));
  const read = vi.spyOn(DataView.prototype, 'getInt32');
  const evicted = [];
  let most = 0;
  for (let id = SIZE; id < 1.5 * SIZE; id++) {
    const keys = map.set(id, id).keys();
    if (pinned) keys.next();
    read.mockClear();
    const { value } = keys.next();
    most = Math.max(most, read.mock.calls.length);
    map.delete(value);
    evicted.push(value);
  }
  read.mockRestore();
  expect(evicted).toEqual(Array.from({ length: SIZE / 2 }, (_, i) => pinned + i));
  expect(most).toBeGreaterThan(0);
  expect(most).toBeLessThan(50);
});
