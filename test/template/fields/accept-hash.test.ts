import { digest, sha256 } from 'canonkey';
import { bindKeyspace } from 'canonkey/redis';
import { field, identify, keyspace, sortKey, template } from 'canonkey/template';
import { describe, expect, test } from 'vitest';
import { memoryServer } from '../../redis/memory-server.js';
import { refusal } from '../../support/refusal.js';

const filter = { status: 'open' };
const STRICT = { acceptHash: false };

describe.each([
  [field.sha256, sha256(filter)],
  [field.digest, digest(filter)],
])('%o with acceptHash: false', (hashed, hash) => {
  const keysOf = (prefix, options) => {
    const fields = { filter: field.optional(hashed(options)) };
    return keyspace({ orders: template('orders:%org%:%filter%', { fields }) }, { prefix, ttl: 60 });
  };

  test.each([template, sortKey])('%o gives the same keys, and refuses a hash', (define) => {
    const key = define('a:%filter%', { fields: { filter: hashed(STRICT) } });
    expect(key({ filter })).toBe(
      define('a:%filter%', { fields: { filter: hashed() } })({ filter: hash }),
    );
    expect(key.parse(key({ filter }))).toEqual({ filter: hash });
    for (const build of [key, key.prefix]) {
      const error = refusal(() => build({ filter: hash }));
      expect(error).toMatchObject({ code: 'INVALID_FIELD', path: ['filter'] });
    }
    expect(key({ filter: { text: hash } })).not.toBe(key({ filter }));
  });

  test.each([
    [undefined, STRICT],
    [STRICT, STRICT],
    [STRICT, undefined],
  ])('keys are read, scanned and invalidated from %o to %o', async (before, after) => {
    const [previous, keys] = [keysOf('v1', before), keysOf('v2', after)];
    const server = memoryServer();
    const store = bindKeyspace(server.client, keys, { previous });
    const [a, b, c] = [{ org: 'a', filter }, { org: 'b', filter }, { org: 'c' }];
    server.fill([a, b, c].map(previous.orders));
    expect(await store.get(keys.orders, a)).toBe('x');
    expect(identify(previous, previous.orders(a)).parameters.filter).toBe(hash);
    const found = [];
    for await (const key of store.scan(keys.orders, { filter })) found.push(key);
    expect(found).toEqual([a, b].map(previous.orders));
    await store.set(keys.orders, b, 'new');
    expect((await store.invalidate(keys.orders, { filter })).deleted).toBe(2);
    expect(server.stored()).toEqual([previous.orders(c)]);
  });

  test('a store refuses a hash too', async () => {
    const keys = keysOf('v2', STRICT);
    const store = bindKeyspace(memoryServer().client, keys, { previous: keysOf('v1') });
    const code = { code: 'INVALID_FIELD' };
    await expect(store.get(keys.orders, { org: 'a', filter: hash })).rejects.toMatchObject(code);
    await expect(store.invalidate(keys.orders, { filter: hash })).rejects.toMatchObject(code);
  });

  test('a wrong option throws, and the arguments of a callback do not', () => {
    for (const options of [false, { acceptHashes: false }, { acceptHash: 'no' }]) {
      expect(refusal(() => hashed(options)).code).toBe('INVALID_ARGUMENT');
    }
    const [fromCallback] = [STRICT].map(hashed);
    expect(template('%a%', { fields: { a: fromCallback } })({ a: hash })).toBe(hash);
  });
});
