// A target has valid `seeds`, and a `check` of one text, which asserts that the parser gives a right
// result or a documented error, and returns whether the text was accepted.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { CompositeKey, canonicalize, decode, encode, KeyError, parse } from 'canonkey';
import { fromDotnet } from 'canonkey/compat';
import * as mini from 'canonkey/mini';
import {
  field,
  identify,
  joinKey,
  keyspace,
  scope,
  sortKey,
  splitKey,
  template,
} from 'canonkey/template';
import stringify from 'fast-json-stable-stringify';
import { csvTargets } from '../cli/input/csv/fuzz-target.js';

const { keys } = JSON.parse(readFileSync(new URL('../vectors/core.json', import.meta.url)));
const texts = keys.map((key) => key.canonical);
const VALUE_CODES = ['INVALID_TAG', 'TOO_DEEP', 'TOO_LARGE'];
const JSON_CODES = ['INVALID_JSON', 'DUPLICATE_NAME', 'UNSAFE_INTEGER', ...VALUE_CODES];

/** `{ value }`, or `{ code }` for a KeyError with one of `codes`. */
function attempt(action, codes, type = KeyError) {
  try {
    return { value: action() };
  } catch (error) {
    if (error instanceof type && codes.includes(error.code)) return { code: error.code };
    throw error;
  }
}

function platformJson(text) {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

const isRecord = (json) => json instanceof Object && !Array.isArray(json);
const mayBeTagged = (text) => /\$|\\u0024/.test(text);

function checkToken(token) {
  const { value, code } = attempt(() => decode(token), ['INVALID_TOKEN', ...VALUE_CODES]);
  const bare = token
    .trim()
    .replace(/={1,2}$/, '')
    .replaceAll('+', '-')
    .replaceAll('/', '_');
  if (!code) assert.equal(encode(value), bare);
  return !code;
}

function checkTokenText(text) {
  const accepted = checkToken(Buffer.from(text).toString('base64url'));
  if (text.length < 256 && text.isWellFormed() && !mayBeTagged(text)) {
    assert.equal(accepted, stringify(platformJson(text)) === text);
  }
  return accepted;
}

/** It reads what the main entry reads strictly, except for a tagged value. */
function checkMiniToken(token) {
  const theirs = attempt(() => decode(token, { strict: true }), ['INVALID_TOKEN', ...VALUE_CODES]);
  const ours = attempt(() => mini.decode(token), ['INVALID_TOKEN'], mini.KeyError);
  const isRefused = theirs.code || hasTaggedValue(theirs.value);
  assert.deepEqual(ours, isRefused ? { code: 'INVALID_TOKEN' } : theirs);
  return !isRefused;
}

function hasTaggedValue(value) {
  if (Object(value) !== value) return false;
  const parts = value instanceof Set || value instanceof Map ? [...value] : Object.values(value);
  return Symbol.for('canonkey.Tagged') in value || parts.some(hasTaggedValue);
}

function checkParse(text) {
  const { value: key, code } = attempt(() => CompositeKey.parse(text), JSON_CODES);
  const json = platformJson(text);
  if (code === 'INVALID_JSON') assert.ok(!isRecord(json) || mayBeTagged(text));
  if (code) return false;
  assert.ok(isRecord(json));
  assert.equal(CompositeKey.decode(key.encode()).canonical, key.canonical);
  if (!mayBeTagged(text)) assert.equal(key.canonical, stringify(json));
  return true;
}

function checkParseAsData(text) {
  const codes = JSON_CODES.filter((code) => code !== 'INVALID_TAG');
  const { value, code } = attempt(() => parse(text, { tags: false }), codes);
  if (code === 'INVALID_JSON') assert.equal(platformJson(text), undefined);
  if (code) return false;
  assert.deepEqual(value, JSON.parse(text));
  assert.equal(encode(decode(encode(value))), encode(value));
  return true;
}

function checkSplit(text) {
  const { value: parts, code } = attempt(() => splitKey(text), JSON_CODES);
  if (code) return false;
  const some = parts.slice(0, 1000);
  assert.deepEqual(splitKey(joinKey(...some)).map(canonicalize), some.map(canonicalize));
  return true;
}

function checkDotnet(token) {
  const codes = ['INVALID_TOKEN', 'DUPLICATE_NAME', 'UNSAFE_INTEGER', 'TOO_DEEP'];
  const { value: key, code } = attempt(() => fromDotnet(token), codes);
  if (code) return false;
  const json = JSON.parse(Buffer.from(token, 'base64').toString());
  assert.equal(key.canonical, canonicalize(isRecord(json.Items) ? json.Items : json));
  assert.ok([...key].every(([, value]) => typeof value === 'string'));
  return true;
}

const samples = {
  string: [field.string(), ['', 'a b:c#%{é}😀', 'rome']],
  int: [field.int(), [0, -17, Number.MAX_SAFE_INTEGER]],
  padded: [field.padded(4), [0, 42]],
  number: [field.number(), [0.5, -1e300, 5e-324]],
  bigint: [field.bigint(), [0n, -(10n ** 40n)]],
  boolean: [field.boolean(), [true, false]],
  day: [field.day(), ['2024-02-29']],
  instant: [field.instant(), [new Date(0), new Date(-8.64e15), new Date(8.64e15)]],
  uuid: [field.uuid(), ['430bbb44-d098-8309-ae72-6ceaa9e5f7de']],
  oneOf: [field.oneOf(['draft', 'li:ve']), ['draft', 'li:ve']],
};

/** Whatever one of `builders` parses, it must build again to the letter. */
function inverts(builders) {
  return {
    seeds: builders.flatMap(([build, values]) => values.map((v) => build({ v, w: 'w' }))),
    check(text) {
      const parsed = builders.map(([build]) => [build, build.parse(text)]).filter(([, got]) => got);
      for (const [build, parameters] of parsed) assert.equal(build(parameters), text);
      return parsed.length > 0;
    },
  };
}

const templates = Object.entries({
  ...samples,
  token: [field.token(), [{ a: [1n] }]],
  digest: [field.digest(), [{}]],
  broken: [field.string({ case: 'lower' }), ['\ud83d', 'İ']],
}).flatMap(([name, [v, values]]) => [
  [template(`${name}:%v%:{%w%}`, { fields: { v } }), values],
  [template(`${name}__%w%xy%v%`, { fields: { v }, separator: '__' }), values],
]);

const sortKeys = Object.entries(samples).flatMap(([name, [v, values]]) => [
  [sortKey(`${name}#%v%#%w%`, { fields: { v } }), values],
  [sortKey(`${name}-%w%:%v%`, { fields: { v: field.desc(v) } }), values],
]);

const space = keyspace({
  list: 'user:list',
  user: scope('user:%v%', { self: '', cart: 'cart:%w%' }),
});

function checkIdentify(text) {
  const found = identify(space, text);
  if (!found) return false;
  const build = found.name.split('.').reduce((parent, name) => parent[name], space);
  assert.equal(build(found.parameters), text);
  return true;
}

const dotnetTexts = ['{"Items":{"a":"1","B":"\\u00E9\\u0022"}}', '{"Items":"x","b":""}', '{}'];
const base64 = (text) => Buffer.from(text).toString('base64');

export const targets = {
  'decode, a token': { seeds: keys.map((key) => key.token), check: checkToken },
  'decode, its text': { seeds: texts, check: checkTokenText },
  'mini decode, a token': { seeds: keys.map((key) => key.token), check: checkMiniToken },
  'mini decode, its text': {
    seeds: texts,
    check: (text) => checkMiniToken(Buffer.from(text).toString('base64url')),
  },
  'CompositeKey.parse': {
    seeds: texts.map((text) => `{ "b": ${text}, "a": 1.50 }`),
    check: checkParse,
  },
  'parse without tags': { seeds: texts, check: checkParseAsData },
  'template parse': inverts(templates),
  'sort-key parse': inverts(sortKeys),
  identify: { seeds: ['user:list', 'user:7', 'user:a%3Ab:cart:1'], check: checkIdentify },
  splitKey: { seeds: texts.map((text) => `a::42::@${text}::unknown`), check: checkSplit },
  'fromDotnet, a token': { seeds: dotnetTexts.map(base64), check: checkDotnet },
  'fromDotnet, its text': { seeds: dotnetTexts, check: (text) => checkDotnet(base64(text)) },
  ...csvTargets,
};
