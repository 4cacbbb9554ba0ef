import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import { CompositeKey, canonicalize, digest, encode, equals, KeySet } from 'canonkey';
import { describe, expect, test } from 'vitest';
import { CompositeKey as OtherCopy } from '../../dist/index.js';
import { inNode } from '../support/child.js';
import { refusal } from '../support/refusal.js';

const fields = { seasonId: '45045054', matchId: '66724565' };
const key = CompositeKey.from(fields);
const codeOf = (action) => refusal(action).code;

describe('making a key', () => {
  test('every way in gives the same key', () => {
    const made = [
      CompositeKey.from(key),
      CompositeKey.fromEntries(new Map(Object.entries(fields))),
      CompositeKey.fromEntries(new URLSearchParams(fields)),
      CompositeKey.builder().add('matchId', '66724565').add('seasonId', '45045054').build(),
      CompositeKey.decode(String(key)),
      CompositeKey.decode(JSON.parse(JSON.stringify(key))),
      CompositeKey.parse(JSON.stringify(fields, null, 2)),
      CompositeKey.intern(fields),
      ...[fields].map(CompositeKey.from),
    ];
    for (const other of made) expect(other.digest()).toBe('100d969e4f7af112');
  });

  test('a repeated name is rejected', () => {
    const repeated = () => CompositeKey.fromEntries(new URLSearchParams('a=1&b=2&a=1'));
    expect(refusal(repeated)).toMatchObject({ code: 'DUPLICATE_NAME', path: ['a'] });
    const builder = CompositeKey.builder().add('__proto__', undefined);
    expect(codeOf(() => builder.add('__proto__', 2))).toBe('DUPLICATE_NAME');
  });

  test('a builder keeps the fields of calls whose result is ignored', () => {
    const builder = CompositeKey.builder();
    builder.add('__proto__', 1);
    const first = builder.build();
    builder.add('b', 2);
    expect(first.canonical).toBe('{"__proto__":1}');
    expect(builder.build().canonical).toBe('{"__proto__":1,"b":2}');
  });

  test('what is not an object of fields is rejected', () => {
    const wrong = [null, undefined, 'e30', 7, [], new Map(), new Date(), { toJSON: () => 1 }];
    for (const value of wrong)
      expect(codeOf(() => CompositeKey.from(value))).toBe('INVALID_ARGUMENT');
    for (const entries of [null, {}, 'ab', ['ab'], [['a']], [['a', 1, 2]], [[1, 1]]]) {
      expect(codeOf(() => CompositeKey.fromEntries(entries))).toBe('INVALID_ARGUMENT');
    }
    expect(codeOf(() => new CompositeKey('{}'))).toBe('INVALID_ARGUMENT');
    expect(codeOf(() => CompositeKey.parse({}))).toBe('INVALID_ARGUMENT');
  });
});

test('a key is a snapshot that nothing changes', () => {
  const input = { list: [1], at: new Date(0), bytes: Uint8Array.of(1) };
  const text = canonicalize(input);
  const snapshot = CompositeKey.from(input);
  const got = Object.fromEntries(Object.keys(input).map((name) => [name, snapshot.get(name)]));
  for (const copy of [input, got, snapshot.toObject(), Object.fromEntries(snapshot)]) {
    copy.list.push(2);
    copy.at.setTime(1);
    copy.bytes[0] = 2;
  }
  expect(() => Object.assign(snapshot, { canonical: '{}' })).toThrow(TypeError);
  for (const name of Reflect.ownKeys(snapshot)) Reflect.set(snapshot, name, '{}');
  expect(snapshot.get('list')).toEqual([1]);
  expect([snapshot.canonical, snapshot.with({}).canonical]).toEqual([text, text]);
});

test('the forms of keys do not mix, whatever was made in between', () => {
  const all = [{ a: 1 }, { a: 2 }, { a: 'é' }, { a: 'x'.repeat(200_000) }];
  for (const first of all) {
    for (const between of [
      ...all.map((other) => () => CompositeKey.from(other)),
      () => encode(7),
    ]) {
      const made = CompositeKey.from(first);
      between();
      expect([made.digest(), made.encode()]).toEqual([digest(first), encode(first)]);
    }
  }
  const made = CompositeKey.from({ a: 1 });
  refusal(() => encode({ b: Number.NaN }));
  expect(made.encode()).toBe('eyJhIjoxfQ');
  expect(canonicalize(['a', { toJSON: () => made.encode() }])).toBe('["a","eyJhIjoxfQ"]');
});

test('fields are read by their own names, in canonical order', () => {
  const numbered = CompositeKey.from({ b: null, 2: 'two', 10: 'ten', gone: undefined });
  expect([...numbered].join(' ')).toBe('10,ten 2,two b,');
  expect([numbered.size, numbered.has('b'), numbered.get('b')]).toEqual([3, true, null]);
  for (const name of ['gone', 'toString', '__proto__']) {
    expect([numbered.has(name), numbered.get(name)]).toEqual([false, undefined]);
  }
});

test('with, without and pick make new keys', () => {
  const base = CompositeKey.from({ '$:a': 1, b: 2 });
  expect(base.with({ b: 3, c: 4n }).toObject()).toEqual({ '$:a': 1, b: 3, c: 4n });
  expect(base.with(CompositeKey.from({ c: 1 })).size).toBe(3);
  for (const lone of [base.with({ b: undefined }), base.without('b', 'x'), base.pick('$:a', 'x')]) {
    expect([lone.canonical, lone.get('$:a')]).toEqual(['{"$$:a":1}', 1]);
  }
  expect(codeOf(() => base.with({ [Symbol('s')]: 1 }))).toBe('UNSUPPORTED_VALUE');
  expect(codeOf(() => base.with([1]))).toBe('INVALID_ARGUMENT');
  expect(codeOf(() => base.pick(['b']))).toBe('INVALID_ARGUMENT');
});

test('contains wants every given field, with an equal value', () => {
  const big = CompositeKey.from({ a: 1, f: { x: 1, y: 2 }, n: null });
  const inside = [{}, { a: 1 }, { f: { y: 2, x: 1 }, n: null }, big];
  const outside = [{ a: '1' }, { f: { x: 1 } }, { b: null }, { constructor: {} }];
  expect(inside.filter((part) => !big.contains(part))).toEqual([]);
  expect(outside.filter((part) => big.contains(part))).toEqual([]);
});

test('equals takes a key or plain fields, and anything else is false', () => {
  expect([key.equals(fields), key.equals(CompositeKey.from(fields))]).toEqual([true, true]);
  const others = [null, key.encode(), key.canonical, [], { ...fields, x: 1 }, { x: Number.NaN }];
  for (const other of [...others, { canonical: key.canonical }, { toJSON: () => fields }]) {
    expect(key.equals(other)).toBe(false);
  }
  expect(key.hashCode()).toBe(0x4f7af112);
});

test('deep equality agrees with equals, whichever methods were called', () => {
  const used = CompositeKey.from({ matchId: '66724565', seasonId: '45045054' });
  for (const method of ['digest', 'encode', 'uuid', 'toObject', 'hashCode']) used[method]();
  used.get('matchId');
  const other = key.with({ matchId: '1' });
  assert.deepStrictEqual(used, CompositeKey.from(fields));
  assert.notDeepStrictEqual(used, other);
  expect(used).toEqual(CompositeKey.from(fields));
  expect(used).toStrictEqual(CompositeKey.from(fields));
  expect(used).not.toEqual(other);
});

test('a key works behind a proxy, as in a reactive store', () => {
  const proxy = new Proxy(key, {});
  expect([proxy.encode(), proxy.get('matchId'), proxy.size]).toEqual([key.encode(), '66724565', 2]);
});

test('console.log shows the fields', () => {
  expect(inspect({ key })).toContain("CompositeKey { matchId: '66724565', seasonId: '45045054' }");
});

test('a key from a second copy of the package is recognised', () => {
  const foreign = OtherCopy.from(fields);
  expect(OtherCopy).not.toBe(CompositeKey);
  expect([key.equals(foreign), equals(foreign, fields)]).toEqual([true, true]);
  expect([foreign instanceof CompositeKey, fields instanceof CompositeKey]).toEqual([true, false]);
  expect(encode({ foreign })).toBe(encode({ foreign: fields }));
  expect(CompositeKey.from(foreign)).toStrictEqual(key);
  expect(new KeySet([key]).has(foreign)).toBe(true);
});

test('compare sorts by the canonical text', () => {
  const keys = [{ a: 2 }, { b: 0 }, { a: 10 }, {}, { a: 2 }].map(CompositeKey.from);
  const texts = keys.map((each) => each.canonical);
  expect(keys.sort(CompositeKey.compare).map((each) => each.canonical)).toEqual(texts.sort());
  expect(CompositeKey.compare(key, fields)).toBe(0);
});

test('shards are even, and one more moves keys only to the new one', () => {
  const counts = Array(10).fill(0);
  for (let id = 0; id < 10_000; id++) {
    const each = CompositeKey.from({ id });
    counts[each.shard(10)]++;
    expect([each.shard(10), 10]).toContain(each.shard(11));
  }
  for (const count of counts) expect(Math.abs(count - 1000)).toBeLessThan(120);
  for (const count of [0, -1, 1.5, '2', 2 ** 31, undefined]) {
    expect(codeOf(() => key.shard(count))).toBe('INVALID_ARGUMENT');
  }
});

test('interned keys are identical while held, and are not kept alive', () => {
  const [same, kept] = inNode(`
    import { CompositeKey } from 'canonkey';
    const held = CompositeKey.intern({ a: 1, b: 2 });
    const before = (gc(), process.memoryUsage().heapUsed);
    for (let id = 0; id < 20_000; id++) CompositeKey.intern({ id, load: 'x'.repeat(1000) });
    for (let i = 0; i < 5; i++) await new Promise((done) => setTimeout(done, 20)), gc();
    print([{ b: 2, a: 1 }, { b: 2 }].map((fields) => CompositeKey.intern(fields) === held));
    print(process.memoryUsage().heapUsed - before);`);
  expect(same).toEqual([true, false]);
  expect(kept).toBeLessThan(3e6);
});
