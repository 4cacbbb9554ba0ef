// What the core benchmark times. In each job the contenders fall into groups: `ours` (the first is
// the one that ratios are of), the reference `pipeline`, `peers`, and `yardsticks`, which do not do
// the job. `check` runs on every contender's results before any is timed. `pairs` names contenders
// whose ratio the summary gives too.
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
  sha256,
  uuid,
} from 'canonkey';
import { deepEqual, strictDeepEqual } from 'fast-equals';
import stringify from 'fast-json-stable-stringify';
import { hash as hashIt } from 'hash-it';
import jsonCanon from 'json-canon';
import objectHash from 'object-hash';
import * as ohash from 'ohash';
import safeStringify from 'safe-stable-stringify';
import { v5 } from 'uuid';
import xxhash from 'xxhash-wasm';
import * as engine from '#engine';
import { limit } from './limit.js';
import { mirrored } from './shapes.js';

const { h64ToString } = await xxhash();
const { BASE64, toToken, toSha256 } = engine;
const tokenOf = (key) => engine.pipelineToToken(stringify(key));
const sha256Of = (key) => toSha256(stringify(key));
const CHECKED_KEYS = 200;
const STRICT = 'defineKey(names)';
const IGNORING = "defineKey(names, { extra: 'ignore' })";
const SAFE_SHA256 = `safe-stable-stringify + ${engine.SHA256}`;
const UNCHECKED = 'JSON.parse, unchecked';
const LIMIT = 'the limit';
const UUID_V5 = 'safe-stable-stringify + uuid v5';

export const PIPELINE = 'reference pipeline';

// A browser has no `node:assert`.
function expectEqual(got, wanted, name) {
  if (!deepEqual(got, wanted)) throw new Error(`${name} gives a wrong result.`);
}

function uuidOf(key) {
  const hex = sha256Of(key);
  const variant = '89ab'[Number.parseInt(hex[16], 16) & 3];
  const middle = `${hex.slice(8, 12)}-8${hex.slice(13, 16)}-${variant}${hex.slice(17, 20)}`;
  return `${hex.slice(0, 8)}-${middle}-${hex.slice(20, 32)}`;
}

/** A contender with a format of its own must still ignore order and tell the keys apart. */
function writes(reference, ownFormat) {
  return (name, run, all) => {
    const keys = ownFormat.includes(name) ? all.slice(0, CHECKED_KEYS) : all;
    for (const key of keys) {
      expectEqual(run(key), ownFormat.includes(name) ? run(mirrored(key)) : reference(key), name);
    }
    expectEqual(new Set(keys.map((key) => run(key))).size, keys.length, name);
  };
}

/** `defineKey` has no place where the names differ from key to key. */
function defined(keys, method) {
  const names = Object.keys(keys[0]);
  if (!names.every((name) => name in keys[1])) return {};
  return {
    [`${STRICT}.${method}`]: defineKey(names)[method],
    [`${IGNORING}.${method}`]: defineKey(names, { extra: 'ignore' })[method],
  };
}

const definitionsBeside = (method, rival) =>
  [STRICT, IGNORING].map((definition) => [`${definition}.${method}`, rival]);

/** Every pair is equal, which is the most work for a walk. */
const equalsOf = (copy) => (keys) => ({
  inputs: keys.map((key) => [key, copy(key)]),
  ours: { equals: (pair) => equals(pair[0], pair[1]) },
  pipeline: (pair) => stringify(pair[0]) === stringify(pair[1]),
  peers: {
    'safe-stable-stringify': (pair) => safeStringify(pair[0]) === safeStringify(pair[1]),
    'fast-equals deepEqual': (pair) => deepEqual(pair[0], pair[1]),
    'fast-equals strictDeepEqual': (pair) => strictDeepEqual(pair[0], pair[1]),
  },
  pairs: [['equals', 'fast-equals strictDeepEqual']],
  check(name, run, pairs) {
    expectEqual(pairs.every(run), true, name);
    expectEqual(run([keys[0], keys[1]]), false, name);
  },
});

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
      [`safe-stable-stringify + ${BASE64}`]: (key) => toToken(safeStringify(key)),
      [`canonicalize + ${BASE64}`]: (key) => toToken(jcs(key)),
      [`json-canon + ${BASE64}`]: (key) => toToken(jsonCanon(key)),
    },
    yardsticks: { ...yardsticks, [LIMIT]: limit },
    pairs: [['encode', LIMIT], ...definitionsBeside('encode', PIPELINE)],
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
    yardsticks: { ...yardsticks, [LIMIT]: limit },
    pairs: [
      ['digest', LIMIT],
      [LIMIT, PIPELINE],
      ['digest', 'hash-it'],
      ...definitionsBeside('digest', PIPELINE),
    ],
    check: writes((key) => h64ToString(stringify(key)), ['hash-it', 'ohash', 'object-hash']),
  }),

  uuid: (keys) => ({
    inputs: keys,
    ours: { uuid, ...defined(keys, 'uuid') },
    pipeline: uuidOf,
    peers: {
      [SAFE_SHA256]: (key) => toSha256(safeStringify(key)),
      [UUID_V5]: (key) => v5(safeStringify(key), v5.URL),
    },
    pairs: [['uuid', SAFE_SHA256], ['uuid', UUID_V5], ...definitionsBeside('uuid', SAFE_SHA256)],
    check: writes(uuidOf, [SAFE_SHA256, UUID_V5]),
  }),

  sha256: (keys) => ({
    inputs: keys,
    ours: { sha256, ...defined(keys, 'sha256') },
    pipeline: sha256Of,
    peers: { [SAFE_SHA256]: (key) => toSha256(safeStringify(key)) },
    check: writes(sha256Of, []),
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
    pairs: [['canonicalize', 'safe-stable-stringify']],
    check: writes(stringify, ['ohash serialize']),
  }),

  decode: (keys) => ({
    inputs: keys.map((key) => engine.flat(tokenOf(key))),
    ours: { decode: (token) => decode(token) },
    pipeline: (token) => JSON.parse(engine.pipelineFromToken(token)),
    peers: {},
    yardsticks: { [UNCHECKED]: (token) => JSON.parse(engine.fromToken(token)) },
    pairs: [['decode', UNCHECKED]],
    check: (name, run, tokens) => expectEqual(tokens.map(run), keys, name),
  }),

  // V8 gives each of these copies a hidden class of its own, as the process has met so many names.
  equals: equalsOf(mirrored),
  // These copies share their hidden classes, as the objects of most programs do.
  'equals of parsed': equalsOf((key) => JSON.parse(JSON.stringify(mirrored(key)))),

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
      check: (name, run, inputs) => expectEqual(inputs.map(run), [...keys.keys()], name),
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
      check: (name, run, [items]) => expectEqual(run(items), keys, name),
    };
  },
};
