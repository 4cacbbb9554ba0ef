import { bindKeyspace } from 'canonkey/redis';
import { keyspace, scope, template } from 'canonkey/template';
import { expect, test } from 'vitest';
import { memoryServer } from '../memory-server.js';

const entries = {
  status: 'status',
  user: scope('user:%id%', { name: 'name', cart: template('cart', { ttl: 60 }) }, { ttl: 600 }),
};
const [v1, keys] = ['v1', 'v2'].map((prefix) => keyspace(entries, { prefix }));
const { name, cart } = keys.user;
const ann = { id: 7 };

test.each([
  ['of its entry', cart, ann, undefined, 60],
  ['of its scope', name, ann, undefined, 600],
  ['of the call', cart, ann, { ttl: 3000 }, 3000],
  ['of its entry if the call names none', cart, ann, {}, 60],
  ['of nothing, and stays', keys.status, {}, undefined, undefined],
])('a value has the TTL %s', async (_, entry, parameters, options, ttl) => {
  const { client, data } = memoryServer();
  const store = bindKeyspace(client, keys);
  await store.set(entry, parameters, 'set', options);
  expect([...data]).toEqual([[entry(parameters), { value: 'set', ttl }]]);
  data.clear();
  await store.getOrLoad(entry, parameters, () => 'loaded', options);
  expect([...data]).toEqual([[entry(parameters), { value: 'loaded', ttl }]]);
});

test('set replaces a value, and a load does not', async () => {
  const server = memoryServer();
  const store = bindKeyspace(server.client, keys);
  await store.getOrLoad(cart, ann, () => {
    server.fill([cart(ann)]);
    return 'loaded';
  });
  expect(await store.get(cart, ann)).toBe('x');
  await store.set(cart, ann, 'set');
  expect(await store.get(cart, ann)).toBe('set');
});

test('a read falls back to the previous key, which set deletes', async () => {
  const server = memoryServer();
  const store = bindKeyspace(server.client, keys, { previous: v1 });
  server.fill([v1.user.cart(ann)]);
  expect(await store.getOrLoad(cart, ann, () => 'loaded')).toBe('x');
  expect(store.stats()['user.cart']).toEqual({ hits: 1, misses: 0, fallbacks: 1 });
  await store.set(cart, ann, 'set');
  expect(server.stored()).toEqual([cart(ann)]);
});
