import assert from 'node:assert';
import { configureStore } from '@reduxjs/toolkit';
import { canonicalize, groupBy, KeyMap, KeySet } from 'canonkey';
import { expect as jestExpect } from 'expect';
import { freeze, produce } from 'immer';
import _ from 'lodash';
import { observable, reaction } from 'mobx';
import { format } from 'pretty-format';
import { describe, expect, test, vi } from 'vitest';
import { computed, reactive } from 'vue';
import { inNode } from '../support/child.js';

const setOf = (...ids) => new KeySet(ids.map((id) => ({ id })));
const mapOf = (id, value) => new KeyMap([[{ id }, value]]);

function failureOf(compare, a, b) {
  try {
    compare(a, b);
  } catch (error) {
    return error;
  }
}

describe.each([
  ['assert.deepStrictEqual', assert.deepStrictEqual],
  ['assert.deepEqual', assert.deepEqual],
  ["vitest's toEqual", (a, b) => expect(a).toEqual(b)],
  ["vitest's toStrictEqual", (a, b) => expect(a).toStrictEqual(b)],
  ["vitest's toMatchObject", (a, b) => expect({ a }).toMatchObject({ a: b })],
  ["Jest's toEqual", (a, b) => jestExpect(a).toEqual(b)],
  ["Jest's toStrictEqual", (a, b) => jestExpect(a).toStrictEqual(b)],
  ["Jest's toMatchObject", (a, b) => jestExpect({ a }).toMatchObject({ a: b })],
])('%s', (_, compare) => {
  test('passes collections with equal entries', () => {
    compare(setOf(1, 2), setOf(1, 2));
    compare(mapOf(1, { list: [1] }), mapOf(1, { list: [1] }));
    compare(groupBy([{ id: 1 }], ['id']), mapOf(1, [{ id: 1 }]));
    const changed = setOf(3, 1);
    changed.delete({ id: 3 });
    compare(changed, setOf(1));
  });

  test.each([
    ['members', setOf(4711), setOf(4712)],
    ['sizes', setOf(1), setOf(1, 4712)],
    ['keys', mapOf(4711, 'a'), mapOf(4712, 'a')],
    ['values', mapOf(1, 4711), mapOf(1, 4712)],
    ['nested collections', [mapOf(1, setOf(4711))], [mapOf(1, setOf(4712))]],
  ])('fails on different %s, and shows them', (_, a, b) => {
    const error = failureOf(compare, a, b);
    expect(error.name).toMatch(/^(AssertionError|Error)$/);
    // vitest prints its diff later, from these two members of the error.
    const isFromVitest = error.showDiff === true;
    expect(isFromVitest ? format([error.actual, error.expected]) : error.message).toContain('4712');
  });
});

test('assert.deepStrictEqual ignores the order of insertion, as it does for a Set', () => {
  expect(failureOf(assert.deepStrictEqual, setOf(1, 2), setOf(2, 1))).toBeUndefined();
});

test('a map that contains itself can be compared', () => {
  const [a, b, c] = [1, 1, 2].map((id) => mapOf(id, 0));
  for (const map of [a, b, c]) map.set('self', map);
  expect(failureOf(assert.deepStrictEqual, a, b)).toBeUndefined();
  expect(failureOf(assert.deepStrictEqual, a, c).code).toBe('ERR_ASSERTION');
});

test('snapshots show the entries, in vitest and in Jest', () => {
  const both = [setOf(1), mapOf(2, 'two')];
  expect(both).toMatchInlineSnapshot(`
    [
      KeySet {
        "[[Entries]]": Set {
          "{"id":1}",
        },
      },
      KeyMap {
        "[[Entries]]": Map {
          "{"id":2}" => "two",
        },
      },
    ]
  `);
  expect(format(both, { min: true, escapeString: false })).toBe(
    '[{"[[Entries]]": Set {"{"id":1}"}}, {"[[Entries]]": Map {"{"id":2}" => "two"}}]',
  );
});

test('clones and spreads of different collections do not share a key', () => {
  for (const copy of [structuredClone, (collection) => ({ ...collection })]) {
    const copies = [setOf(1), setOf(2), mapOf(1, 1), mapOf(1, 2), {}].map((each) => copy(each));
    expect(new Set(copies.map((each) => canonicalize(each))).size).toBe(copies.length);
  }
});

test('JSON.stringify does not reach the values, as with a Map', () => {
  expect(JSON.stringify(mapOf(1, 5n))).toBe('{"[[Entries]]":{}}');
});

test('a comparison sees every change since the last one', () => {
  const [map, set] = [mapOf(1, 'a'), setOf(1)];
  const held = [map['[[Entries]]'], set['[[Entries]]']];
  const steps = [
    () => map.set({ id: 1 }, 'b'),
    () => map.getOrInsert(2, 'c'),
    () => map.getOrInsertComputed(3, () => 'd'),
    () => map.delete(2),
    () => map.clear(),
    () => set.add(2),
    () => set.delete(2),
    () => set.clear(),
  ];
  for (const step of steps) {
    step();
    assert.deepStrictEqual([map, set], [new KeyMap(map), new KeySet(set)]);
  }
  expect(map['[[Entries]]']).toBe(held[0]);
  expect(set['[[Entries]]']).toBe(held[1]);
});

test("a collection in Redux Toolkit's state is no mutation, just as a Map is none", () => {
  const start = { map: mapOf(1, 'a'), set: setOf(1), groups: groupBy([{ id: 1 }], ['id']), n: 0 };
  const store = configureStore({
    reducer(state = start, { type }) {
      if (type === 'copy') return { ...state, set: new KeySet(state.set).add({ id: 2 }) };
      if (type === 'change') state.map.set({ id: 2 }, 'b');
      return type === 'count' ? { ...state, n: state.n + 1 } : state;
    },
    middleware: (defaults) => defaults({ serializableCheck: false }),
  });
  for (const type of ['count', 'copy', 'change', 'count']) store.dispatch({ type });
  const { map, set, n } = store.getState();
  expect([map.size, set.size, n]).toEqual([2, 2, 2]);
  store.getState().n++;
  expect(() => store.dispatch({ type: 'count' })).toThrow('state mutation');
});

test('a store may freeze a collection and its entries', () => {
  const map = Object.freeze(mapOf(1, 'a'));
  const held = freeze(map['[[Entries]]']);
  map.set({ id: 1 }, 'b');
  assert.deepStrictEqual(map, mapOf(1, 'b'));
  expect(map['[[Entries]]']).toBe(held);
});

test('reading the entries keeps no deleted value alive', () => {
  const [isKept] = inNode(`
    import { KeyMap } from 'canonkey';
    const map = new KeyMap([[1, {}]]);
    const value = new WeakRef(map.get(1));
    JSON.stringify(map);
    map.delete(1);
    for (let i = 0; i < 3; i++) await new Promise((done) => setTimeout(done)), gc();
    print(value.deref() !== undefined || map.size > 0);`);
  expect(isKept).toBe(false);
});

test('lodash, Immer and Vue pass a collection on as it is', () => {
  const map = mapOf(1, 'a');
  const copies = [
    _.cloneDeep({ map }),
    _.merge({}, { map }),
    _.merge({ map: mapOf(2, 'b') }, { map }),
    produce({ map, n: 0 }, (draft) => void draft.n++),
    reactive({ map }),
  ];
  for (const copy of copies) expect(copy.map).toBe(map);
  expect([...map]).toEqual([[{ id: 1 }, 'a']]);
  expect(_.cloneDeep(map)).toStrictEqual({});
  expect(_.isEqual(map, mapOf(1, 'a'))).toBe(false);
  expect(structuredClone(map)).toStrictEqual({ '[[Entries]]': new Map([['{"id":1}', 'a']]) });
});

test('Vue and MobX see no change to a collection, and Immer changes the old state', () => {
  const before = { map: new KeyMap() };
  const state = reactive(before);
  const size = computed(() => state.map.size);
  const sizes = [size.value];
  const store = observable(before);
  reaction(
    () => store.map.size,
    (changed) => sizes.push(changed),
  );
  produce(before, (draft) => void draft.map.set(1, 'a'));
  state.map.set(2, 'b');
  store.map.set(3, 'c');
  expect([sizes, size.value, before.map.size]).toEqual([[0], 0, 3]);
});

test('Redux Toolkit warns that a collection is not serializable', () => {
  const warn = vi.spyOn(console, 'error').mockImplementation(() => {});
  const state = { map: mapOf(1, 'a') };
  configureStore({ reducer: () => state }).dispatch({ type: 'any' });
  expect(warn.mock.calls[0][0]).toContain('non-serializable');
  warn.mockRestore();
});
