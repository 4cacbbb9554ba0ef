// What the core benchmark times. In each job the contenders fall into groups: `ours` (the first is
// the one that ratios are of), the reference `pipeline`, `peers`, and `yardsticks`, which do not do
// the job. `check` runs on every contender's results before any is timed.
import assert from 'node:assert/strict';
import base64url from 'base64url';
import jcs from 'canonicalize';
import {
  CompositeKey,
  canonicalize,
  decode,
  dedupe,
  defineKey,
  digest,
  encode,
  equals,
  KeyMap,
} from 'canonkey';
import { deepEqual, strictDeepEqual } from 'fast-equals';
import stringify from 'fast-json-stable-stringify';
import { hash as hashIt } from 'hash-it';
import jsonCanon from 'json-canon';
import objectHash from 'object-hash';
import * as ohash from 'ohash';
import safeStringify from 'safe-stable-stringify';
import xxhash from 'xxhash-wasm';
import { mirrored } from './shapes.js';

const { h64ToString } = await xxhash();
const viaBuffer = (text) => Buffer.from(text).toString('base64url');
const tokenOf = (key) => base64url(stringify(key));
const CHECKED_KEYS = 200;

/** A contender with a format of its own must still ignore order and tell the keys apart. */
function writes(reference, ownFormat) {
  return (name, run, all) => {
    const keys = ownFormat.includes(name) ? all.slice(0, CHECKED_KEYS) : all;
    for (const key of keys) {
      assert.equal(run(key), ownFormat.includes(name) ? run(mirrored(key)) : reference(key), name);
    }
    assert.equal(new Set(keys.map((key) => run(key))).size, keys.length, name);
  };
}

/** `defineKey` has no place where the names differ from key to key. */
function defined(keys, method) {
  const names = Object.keys(keys[0]);
  if (!names.every((name) => name in keys[1])) return {};
  return { [`defineKey(names).${method}`]: defineKey(names)[method] };
}

const yardsticks = { 'JSON.stringify': (key) => JSON.stringify(key) };

export const jobs = {
  encode: (keys) => ({
    inputs: keys,
    ours: {
      encode,
      'from(x).encode()': (key) => CompositeKey.from(key).encode(),
      ...defined(keys, 'encode'),
    },
    pipeline: tokenOf,
    peers: {
      'safe-stable-stringify + Buffer': (key) => viaBuffer(safeStringify(key)),
      'canonicalize + Buffer': (key) => viaBuffer(jcs(key)),
      'json-canon + Buffer': (key) => viaBuffer(jsonCanon(key)),
    },
    yardsticks,
    check: writes(tokenOf, []),
  }),

  digest: (keys) => ({
    inputs: keys,
    ours: {
      digest,
      'from(x).digest()': (key) => CompositeKey.from(key).digest(),
      ...defined(keys, 'digest'),
    },
    pipeline: (key) => h64ToString(stringify(key)),
    peers: {
      'safe-stable-stringify + xxhash-wasm': (key) => h64ToString(safeStringify(key)),
      'json-canon + xxhash-wasm': (key) => h64ToString(jsonCanon(key)),
      'hash-it': (key) => hashIt(key),
      ohash: (key) => ohash.hash(key),
      'object-hash': (key) => objectHash(key),
    },
    yardsticks,
    check: writes((key) => h64ToString(stringify(key)), ['hash-it', 'ohash', 'object-hash']),
  }),

  canonicalize: (keys) => ({
    inputs: keys,
    ours: { canonicalize },
    pipeline: (key) => stringify(key),
    peers: {
      'safe-stable-stringify': (key) => safeStringify(key),
      'canonicalize (package)': (key) => jcs(key),
      'json-canon': (key) => jsonCanon(key),
      'ohash serialize': (key) => ohash.serialize(key),
    },
    yardsticks,
    check: writes(stringify, ['ohash serialize']),
  }),

  decode: (keys) => ({
    inputs: keys.map((key) => Buffer.from(tokenOf(key)).toString()),
    ours: { decode: (token) => decode(token) },
    pipeline: (token) => JSON.parse(base64url.decode(token)),
    peers: {},
    yardsticks: {
      'Buffer + JSON.parse, unchecked': (token) =>
        JSON.parse(Buffer.from(token, 'base64url').toString()),
    },
    check: (name, run, tokens) => assert.deepEqual(tokens.map(run), keys, name),
  }),

  // Every pair is equal, which is the most work for a walk.
  equals: (keys) => ({
    inputs: keys.map((key) => [key, mirrored(key)]),
    ours: { equals: (pair) => equals(pair[0], pair[1]) },
    pipeline: (pair) => stringify(pair[0]) === stringify(pair[1]),
    peers: {
      'safe-stable-stringify': (pair) => safeStringify(pair[0]) === safeStringify(pair[1]),
      'fast-equals deepEqual': (pair) => deepEqual(pair[0], pair[1]),
      'fast-equals strictDeepEqual': (pair) => strictDeepEqual(pair[0], pair[1]),
    },
    check(name, run, pairs) {
      assert.ok(pairs.every(run), name);
      assert.ok(!run([keys[0], keys[1]]), name);
    },
  }),

  'KeyMap.get'(keys) {
    const byText = (write) => {
      const map = new Map(keys.map((key, i) => [write(key), i]));
      return (key) => map.get(write(key));
    };
    const map = new KeyMap(keys.map((key, i) => [key, i]));
    return {
      inputs: keys.map(mirrored),
      ours: { 'KeyMap.get': (key) => map.get(key) },
      pipeline: byText(stringify),
      peers: { 'Map + safe-stable-stringify': byText(safeStringify) },
      check: (name, run, inputs) => assert.deepEqual(inputs.map(run), [...keys.keys()], name),
    };
  },

  // One call takes every key, and then every key again in another order.
  dedupe(keys) {
    const byText = (write) => (items) => {
      const firsts = new Map();
      for (const item of items) {
        const text = write(item);
        if (!firsts.has(text)) firsts.set(text, item);
      }
      return [...firsts.values()];
    };
    return {
      inputs: [[...keys, ...keys.map(mirrored)]],
      keysPerCall: 2 * keys.length,
      ours: { dedupe: (items) => dedupe(items) },
      pipeline: byText(stringify),
      peers: { 'Map + safe-stable-stringify': byText(safeStringify) },
      check: (name, run, [items]) => assert.deepEqual(run(items), keys, name),
    };
  },
};
