import { bindKeyspace } from 'canonkey/redis';
import { field, keyspace, scope, template } from 'canonkey/template';
import { expect, test } from 'vitest';
import { refusal } from '../support/refusal.js';

// Whatever reaches this client fails with STORE_FAILED, so any other code shows that nothing did.
const offline = new Error('The client is closed');
const client = { sendCommand: () => Promise.reject(offline), withTypeMapping() {} };
const entries = { user: scope('user:%id%', { cart: 'cart', post: 'post:%n%' }) };
const [v1, keys] = ['v1', 'v2'].map((prefix) => keyspace(entries, { prefix }));
const { cart } = keys.user;
const ann = { id: 7 };

test.each([
  ['no client', undefined, keys],
  ['a URL for a client', 'redis://127.0.0.1:1', keys],
  ['a client that is not awaited', Promise.resolve(client), keys],
  ['a sentinel', { ...client, getSentinelNode() {} }, keys],
  ['a keyPrefix that is not text', { ...client, _keyPrefix: Uint8Array.of(0xff) }, keys],
  ['entries that are no keyspace', client, entries],
  ['a scope', client, keys.user],
  ['a template', client, template('a')],
  ['a misspelt option', client, keys, { from: v1 }],
  ['a batch of none', client, keys, { batchSize: 0 }],
  ['options of null', client, keys, null],
  ['a timeout of 0', client, keys, { timeoutMs: 0 }],
  ['a timeout as text', client, keys, { timeoutMs: '200' }],
  ['a timeout that setTimeout cannot hold', client, keys, { timeoutMs: 2 ** 31 }],
  ['an endless wait for a load', client, keys, { loadWaitMs: Number.POSITIVE_INFINITY }],
  ['a logger for onError', client, keys, { onError: console }],
  ['an onEvent of null', client, keys, { onEvent: null }],
  ['a previous of null', client, keys, { previous: null }],
  ['the keyspace as its own previous', client, keys, { previous: keys }],
])('binding rejects %s', (_, ...args) => {
  expect(refusal(() => bindKeyspace(...args)).code).toBe('INVALID_ARGUMENT');
});

test.each([
  ['other parameters', 'v1:%a%', 'INVALID_ARGUMENT', /takes \(a, b\), not \(a\)/],
  [
    'a parameter that was hashed',
    template('v1:%a%:%b%', { fields: { b: field.digest() } }),
    'INVALID_ARGUMENT',
    /hashes b/,
  ],
  ['values that only change places', 'pair:%b%:%a%', 'AMBIGUOUS_KEY', /order of their values/],
])('binding rejects an old entry with %s', (_, pair, code, message) => {
  const previous = keyspace({ pair });
  const error = refusal(() =>
    bindKeyspace(client, keyspace({ pair: 'pair:%a%:%b%' }), { previous }),
  );
  expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
});

const store = bindKeyspace(client, keys, { previous: v1 });

test.each([
  ['a key in place of its entry', 'INVALID_ARGUMENT', () => store.get(cart(ann))],
  ['an entry of another keyspace', 'INVALID_ARGUMENT', () => store.get(v1.user.cart, ann)],
  ['a scope to read', 'INVALID_ARGUMENT', () => store.get(keys.user, ann)],
  ['a missing parameter', 'MISSING_FIELD', () => store.get(cart, {})],
  ['an object as a value', 'INVALID_ARGUMENT', () => store.set(cart, ann, {})],
  ['a lone surrogate in a value', 'INVALID_ARGUMENT', () => store.set(cart, ann, '\uD83D')],
  ['a TTL of 0', 'INVALID_ARGUMENT', () => store.set(cart, ann, '', { ttl: 0 })],
  ['a bare TTL', 'INVALID_ARGUMENT', () => store.set(cart, ann, '', 60)],
  ['a value in place of a load', 'INVALID_ARGUMENT', () => store.getOrLoad(cart, ann, 'tea')],
  ['nothing to invalidate', 'INVALID_ARGUMENT', () => store.invalidate()],
  ['a scope of another keyspace', 'INVALID_ARGUMENT', () => store.invalidate(v1.user)],
  ['undefined parameters', 'INVALID_ARGUMENT', () => store.invalidate(keys.user, undefined)],
  ['null parameters', 'INVALID_ARGUMENT', () => store.invalidate(keys.user, null)],
  ['parameters in a Map', 'INVALID_ARGUMENT', () => store.invalidate(cart, new Map([['id', 7]]))],
  ['an undefined parameter', 'MISSING_FIELD', () => store.invalidate(keys.user, { id: undefined })],
  ['a misspelt parameter', 'UNEXPECTED_FIELD', () => store.invalidate(keys.user, { ID: 7 })],
  ['a parameter of one entry', 'UNEXPECTED_FIELD', () => store.scan(keys.user, { n: 1 }).next()],
  ["the server's own cursor", 'INVALID_ARGUMENT', () => store.rekey({ cursor: '17' })],
  ['an onProgress of true', 'INVALID_ARGUMENT', () => store.rekey({ onProgress: true })],
  ['rekey with no previous', 'INVALID_ARGUMENT', () => bindKeyspace(client, keys).rekey()],
  ['an empty match', 'INVALID_ARGUMENT', () => store.audit({ match: '' })],
  ['a negative maxListed', 'INVALID_ARGUMENT', () => store.audit({ maxListed: -1 })],
])('%s is rejected before anything is sent', async (_, code, call) => {
  await expect(call()).rejects.toMatchObject({ name: 'KeyError', code });
});

test("the client's error is the cause of ours, and is not counted as a miss", async () => {
  const { get, stats } = store;
  await expect(get(cart, ann)).rejects.toMatchObject({ code: 'STORE_FAILED', cause: offline });
  expect(stats()['user.cart']).toEqual({ hits: 0, misses: 0, fallbacks: 0 });
});
