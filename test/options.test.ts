import { Readable } from 'node:stream';
import {
  CompositeKey,
  canonicalize,
  dedupe,
  defineKey,
  digest,
  digestInt64,
  encode,
  equals,
  groupBy,
  KeyMap,
  KeySet,
  normalizer,
  parse,
  ready,
  sha256,
  tagged,
  uuid,
} from 'canonkey';
import _ from 'lodash';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { refusal } from './support/refusal.js';

const fields = { a: 1 };
const key = CompositeKey.from(fields);
const { decode: _decode, ...methods } = defineKey(['a']);

describe.each([
  ...[canonicalize, encode, digest, digestInt64, sha256, uuid].map((run) => [
    run.name,
    run,
    fields,
  ]),
  ...Object.entries(methods).map(([name, run]) => [`a definition's ${name}`, run, fields]),
  ['CompositeKey.from', CompositeKey.from, fields],
  ['CompositeKey.intern', CompositeKey.intern, fields],
  ['CompositeKey.fromEntries', CompositeKey.fromEntries, [['a', 1]]],
  ['CompositeKey.parse', CompositeKey.parse, '{"a":1}'],
])('%s', (_name, run, value) => {
  test.each([
    { omit: ['a'] },
    { extra: 'ignore' },
    { tags: false },
    { algorithm: 'md5', encoding: 'base64' },
    { excludeKeys: () => true, unorderedArrays: true },
    { seed: 7 },
  ])('throws on the options %j', (options) => {
    const { code, message } = refusal(() => run(value, options));
    expect(code).toBe('INVALID_ARGUMENT');
    expect(message).toContain(`no option "${Object.keys(options)[0]}"`);
  });

  test('is a callback, whatever its caller passes after the value', async () => {
    const results = [
      ...[value].map(run),
      ...Array.from([value], run),
      ..._.map({ seed: value }, run),
      _.curry(run)(value),
      z.any().transform(run).parse(value),
      ...(await Readable.from([value]).map(run).toArray()),
    ];
    expect(results).toEqual(Array(6).fill(run(value)));
    new Map([[{ seed: 7 }, value]]).forEach(run);
    const load = _.memoize((_value, context) => context.user, run);
    expect(load(value, { user: 'ann', version: 2 })).toBe('ann');
  });
});

test.each([
  ...['encode', 'digest', 'digestInt64', 'digestBytes', 'sha256', 'uuid'].map((name) => [
    name,
    () => key[name]({ seed: 7 }),
  ]),
  ['the function equals', () => equals(1, 1, { strict: false })],
  ['tagged', () => tagged('Id', 1, { version: 2 })],
  ['ready', () => ready({ seed: 7 })],
  ['shard', () => key.shard(4, { seed: 7 })],
  ['equals', () => key.equals(key, { strict: false })],
  ['compare', () => CompositeKey.compare(key, key, { ignoreCase: true })],
  ['dedupe by names', () => dedupe([fields], ['a'], { keep: 'last' })],
  ['dedupe of items', () => dedupe([fields], undefined, { keep: 'last' })],
  ['dedupe with options alone', () => dedupe([fields], { keep: 'last' })],
  ['groupBy', () => groupBy([fields], ({ a }) => a, { caseless: true })],
  ['KeyMap', () => new KeyMap([], { max: 10 })],
  ['KeySet', () => new KeySet([], { by: ['a'] })],
])('%s throws on options', (_name, action) => {
  expect(refusal(action).message).toMatch(/^There is no option "\w+"\. \w/);
});

test('a subclass may pass its own options on', () => {
  for (const Base of [KeyMap, KeySet]) {
    class Bounded extends Base {}
    expect(new Bounded([], { max: 10 }).size).toBe(0);
  }
});

test('the advice does the job', () => {
  const rows = [1, 2, 1].map((a, id) => ({ a, id }));
  const { message } = refusal(() => dedupe(rows, ['a'], { keep: 'last' }));
  expect(message).toContain('dedupe([...rows].reverse(), names).reverse()');
  expect(dedupe([...rows].reverse(), ['a']).reverse()).toEqual(rows.slice(1));

  expect(refusal(() => encode(rows[0], { omit: ['id'] })).message).toContain('normalizer');
  expect(encode(normalizer({ omit: ['id'] })(rows[0]))).toBe(encode(fields));

  const json = '{"a":{"$:bigint":"5"}}';
  const options = { tags: false };
  expect(refusal(() => CompositeKey.parse(json, options)).message).toContain(
    'parse(json, options)',
  );
  expect(CompositeKey.from(parse(json, options)).get('a')).toEqual({ '$:bigint': '5' });
});
