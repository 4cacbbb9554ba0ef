import { bindKeyspace } from 'canonkey/redis';
import { field, keyspace, scope, template } from 'canonkey/template';
import { expect, test } from 'vitest';
import { memoryServer } from '../memory-server.js';

const order = template('order:%n%', { fields: { n: field.int() } });
const entries = { tenant: scope('tenant:%tenant%', { plan: 'plan', order }) };
const [v1, keys] = ['v1', 'v2'].map((prefix) => keyspace(entries, { prefix }));
const keysOf = (tenant, version = keys) => [
  version.tenant.plan({ tenant }),
  ...[1, 2, 12].map((n) => version.tenant.order({ tenant, n })),
];
const ours = ['org4', 'org42', 'org*'].flatMap((tenant) => keysOf(tenant));
// The SCAN patterns match these, but no entry makes them.
const foreign = ['v2:tenant:org4:order:x', 'v2:tenant:org4:more:order:1'];

test.each([
  ['one key', keys.tenant.order, { tenant: 'org4', n: 1 }, ['v2:tenant:org4:order:1']],
  ['a scope', keys.tenant, { tenant: 'org4' }, keysOf('org4')],
  ['a scope whose name has a star', keys.tenant, { tenant: 'org*' }, keysOf('org*')],
  ['a last parameter', keys.tenant.order, { n: 1 }, ours.filter((key) => key.endsWith(':1'))],
  ['the keyspace', keys, {}, ours],
])(
  'invalidating %s deletes its keys on every page, and no others',
  async (_, target, some, gone) => {
    const server = memoryServer();
    const store = bindKeyspace(server.client, keys, { batchSize: 2 });
    server.fill([...foreign, ...ours]);
    const listed = [];
    for await (const key of store.scan(target, some)) listed.push(key);
    expect(listed).toEqual(gone);
    expect(await store.invalidate(target, some)).toEqual({ deleted: gone.length, undecided: 0 });
    const kept = [...foreign, ...ours].filter((key) => !gone.includes(key));
    expect(server.stored()).toEqual(kept.sort());
  },
);

test('it reaches the previous keyspace, and keeps to the keyPrefix', async () => {
  const server = memoryServer();
  const store = bindKeyspace({ ...server.client, _keyPrefix: 'app:' }, keys, { previous: v1 });
  const both = [...keysOf('a', v1), ...keysOf('a')];
  server.fill([...both, ...both.map((key) => `app:${key}`)]);
  expect((await store.invalidate(keys.tenant, { tenant: 'a' })).deleted).toBe(8);
  expect(server.stored()).toEqual(both.sort());
});

test('a shortened key that has lost the parameter is counted, and stays', async () => {
  const server = memoryServer();
  const pages = keyspace({ page: 'page:%path%:%lang%' }, { maxBytes: 64, overflow: 'digest' });
  server.fill([pages.page({ path: 'p'.repeat(100), lang: 'en' })]);
  const outcome = await bindKeyspace(server.client, pages).invalidate(pages.page, { lang: 'en' });
  expect(outcome).toEqual({ deleted: 0, undecided: 1 });
  expect(server.stored()).toHaveLength(1);
});

test('it stops the running loads of its keys from being stored, and no others', async () => {
  const server = memoryServer();
  const store = bindKeyspace(server.client, keys);
  await store.getOrLoad(keys.tenant.plan, { tenant: 'kept' }, () =>
    store.getOrLoad(keys.tenant.plan, { tenant: 'gone' }, async () => {
      await store.invalidate(keys.tenant, { tenant: 'gone' });
      return 'x';
    }),
  );
  expect(server.stored()).toEqual(['v2:tenant:kept:plan']);
});

test('it waits for every running write of its key, and for no other', async () => {
  const server = memoryServer();
  const held = [];
  const sendCommand = async (words) => {
    if (words[0] === 'set') await new Promise((release) => held.push(release));
    return server.run(words);
  };
  const store = bindKeyspace({ ...server.client, sendCommand }, keys);
  const { plan } = keys.tenant;
  const writes = ['a', 'a', 'b'].map((tenant) => store.set(plan, { tenant }, 'x'));
  held[1]();
  await writes[1];
  const invalidating = store.invalidate(plan, { tenant: 'a' });
  await store.invalidate(plan, { tenant: 'c' });
  await new Promise(setImmediate);
  held[0]();
  await invalidating;
  await writes[0];
  expect(server.stored()).toEqual([]);
});
