// What becomes of a CompositeKey when other code clones, spreads, freezes or wraps it.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { deserialize, serialize } from 'node:v8';
import { Worker } from 'node:worker_threads';
import { configureStore, createSlice } from '@reduxjs/toolkit';
import {
  CompositeKey,
  canonicalize,
  defineKey,
  digest,
  encode,
  equals,
  KeySet,
  tagged,
} from 'canonkey';
import { shallowEqual } from 'fast-equals';
import { produce } from 'immer';
import { observable, toJS } from 'mobx';
import { proxy, snapshot } from 'valtio/vanilla';
import { describe, expect, test } from 'vitest';
import { reactive, ref } from 'vue';
import { inNode } from '../support/child.js';
import { refusal } from '../support/refusal.js';

const fields = { id: 7n, kind: tagged('Kind', 'a') };
const key = CompositeKey.from(fields);

async function throughWorker(value) {
  const echo = `const { parentPort, workerData } = require('node:worker_threads');
    parentPort.postMessage(workerData);`;
  const [message] = await once(new Worker(echo, { eval: true, workerData: value }), 'message');
  return message;
}

describe.each([
  ['structuredClone', structuredClone],
  ['a worker', throughWorker],
  ['v8.serialize', (value) => deserialize(serialize(value))],
])('a key that went through %s', (_, send) => {
  test('is the same key in every function, also inside another value', async () => {
    const clone = await send(await send(key));
    expect(CompositeKey.from(clone)).toStrictEqual(key);
    expect(CompositeKey.from({ a: 1 }).with(clone).toObject()).toEqual({ a: 1, ...fields });
    expect(defineKey(['id', 'kind']).encode(clone)).toBe(key.encode());
    expect(digest(await send({ keys: new Set([key]) }))).toBe(digest({ keys: new Set([fields]) }));
    const answers = [key.equals(clone), key.contains(clone), new KeySet([key]).has(clone)];
    for (const other of [key, fields]) answers.push(equals(clone, other), equals([other], [clone]));
    expect(answers).toEqual(Array(7).fill(true));
    expect(equals(clone, key.with({ id: 8n }))).toBe(false);
  });
});

test.each([
  ['with a new field', { ...key, page: 2 }],
  ['after a new field', { page: 2, ...key }],
  ['with a field named text', { ...key, text: '{}' }],
  ['alone', { ...key }],
  ['over another key', { ...CompositeKey.from({ a: 1 }), ...key }],
  ['by Object.assign', Object.assign({}, key, { page: 2 })],
  ['as a clone', { ...structuredClone(key), page: 2 }],
  ['and then cloned', structuredClone({ ...key, page: 2 })],
  ['with a damaged text', { ...structuredClone(key), 'canonkey.text': '{' }],
  ['with a text that holds no fields', { ...structuredClone(key), 'canonkey.text': '[1]' }],
])('a key that was spread %s throws, and points to with', (_, spread) => {
  for (const run of [
    CompositeKey.from,
    encode,
    (x) => digest([x]),
    (x) => equals(x, x),
    (x) => key.with(x),
  ]) {
    const error = refusal(() => run(spread));
    expect([error.code, error.message]).toEqual([
      'UNSUPPORTED_VALUE',
      expect.stringMatching(/key\.with/),
    ]);
  }
});

test('data that looks like a copy keeps its key', () => {
  for (const data of [{ text: '{"a":1}' }, JSON.parse(JSON.stringify(structuredClone(key)))]) {
    expect(JSON.parse(canonicalize(data))).toEqual(data);
    expect(CompositeKey.from(data).toObject()).toEqual(data);
  }
});

test('deep and shallow equality tell keys apart, and their clones too', () => {
  const [same, other] = [CompositeKey.from(fields), key.with({ id: 8n })];
  expect([shallowEqual(key, same), shallowEqual(key, other)]).toEqual([true, false]);
  assert.deepStrictEqual(structuredClone(key), structuredClone(same));
  assert.notDeepStrictEqual(structuredClone(key), structuredClone(other));
});

function throughRedux(state) {
  const { reducer, actions } = createSlice({
    name: 'keys',
    initialState: {},
    reducers: { put: (draft, { payload }) => void Object.assign(draft, payload) },
  });
  const middleware = (defaults) => defaults({ serializableCheck: false });
  const store = configureStore({ reducer, middleware });
  store.dispatch(actions.put(state));
  store.dispatch(actions.put({ other: 1 }));
  return store.getState();
}

test.each([
  ['Vue', reactive],
  ['a Vue ref', (state) => ref(state).value],
  ['valtio', proxy],
  ['a snapshot of valtio', (state) => snapshot(proxy(state))],
  ['MobX', (state) => toJS(observable(state))],
  ['Immer', (state) => produce({}, (draft) => void Object.assign(draft, state))],
  ['Redux Toolkit', throughRedux],
])('a key and its clone work in the state of %s', (_, hold) => {
  const state = hold({ key: CompositeKey.from(fields), clone: structuredClone(key) });
  expect([state.key.encode(), state.key.get('id')]).toEqual([key.encode(), 7n]);
  expect(encode([state.key, state.clone])).toBe(encode([fields, fields]));
});

test('a key leaves the methods of numbers fast, and those of strings even when it is frozen', () => {
  const script = `
    import { CompositeKey } from 'canonkey';
    const areFast = () => [String, Number].map(({ prototype }) => %HasFastProperties(prototype));
    for (let i = 0; i < 100; i++) 'a'.charAt(i), i.toFixed();
    const key = CompositeKey.from({ a: 1 });
    print(areFast());
    Object.values(key).forEach(Object.freeze);
    print(areFast()[0]);`;
  expect(inNode(script, { flags: ['--allow-natives-syntax'] })).toEqual([[true, true], true]);
});

test('a copy that has only the prototype of a key does not get the bytes of an earlier key', () => {
  const hollow = Object.create(CompositeKey.prototype);
  expect(() => CompositeKey.from({ hollow })).toThrow();
  expect(() => hollow.encode()).toThrow();
});
