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
  ])('ignores the extra argument %j', (options) => {
    expect(run(value, options)).toEqual(run(value));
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
    `a key's ${name}`,
    key[name].bind(key),
  ]),
  ["a key's shard", key.shard.bind(key), 4],
  ["a key's equals", key.equals.bind(key), key],
  ['equals', equals, 1, 1],
  ['tagged', tagged, 'Id', 1],
  ['compare', CompositeKey.compare, key, key],
  ['KeyMap', (...given) => [...new KeyMap(...given)], [[fields, 1]]],
  ['KeySet', (...given) => [...new KeySet(...given)], [fields]],
])('%s ignores an extra argument', (_name, run, ...given) => {
  expect(run(...given, { seed: 7 })).toEqual(run(...given));
});

test('ready can follow a promise of anything', async () => {
  await expect(Promise.resolve({ version: 2 }).then(ready)).resolves.toBeUndefined();
});

test.each([
  ['dedupe by names', () => dedupe([fields], ['a'], { keep: 'last' })],
  ['dedupe of items', () => dedupe([fields], undefined, { keep: 'last' })],
  ['dedupe with options alone', () => dedupe([fields], { keep: 'last' })],
  ['groupBy', () => groupBy([fields], ({ a }) => a, { caseless: true })],
])('%s throws on options', (_name, action) => {
  expect(refusal(action).message).toMatch(/^There is no option "\w+"\. \w/);
});

test('the advice does the job', () => {
  const rows = [1, 2, 1].map((a, id) => ({ a, id }));
  const { message } = refusal(() => dedupe(rows, ['a'], { keep: 'last' }));
  expect(message).toContain('dedupe([...rows].reverse(), names).reverse()');
  expect(dedupe([...rows].reverse(), ['a']).reverse()).toEqual(rows.slice(1));
});
