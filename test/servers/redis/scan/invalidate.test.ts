import { field, keyspace, scope, template } from 'canonkey/template';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { collect, onEveryClient, range } from '../servers.js';

const keys = keyspace({
  tenants: 'tenant:list',
  tenant: scope('tenant:%tenant%', {
    self: '',
    user: 'user:%id%',
    cart: 'cart:{%id%}',
    order: template('order:%n%', { fields: { n: field.int() } }),
  }),
});
const keysOf = (tenant) => [
  keys.tenant.self({ tenant }),
  ...range(4).flatMap((id) => [
    keys.tenant.user({ tenant, id }),
    keys.tenant.cart({ tenant, id }),
    keys.tenant.order({ tenant, n: id }),
  ]),
];

const short = keyspace(
  { page: 'page:%tenant%:%path%', view: 'view:%path%:%tenant%' },
  { maxBytes: 64, overflow: 'digest' },
);
const long = 'p'.repeat(100);

onEveryClient((redis, bind) => {
  test("only that tenant's keys go, whatever its name holds", async () => {
    const store = await bind(keys, { batchSize: 50 });
    const left = [
      't?',
      't*',
      't[12]',
      't\\',
      '*',
      'org4',
      'a',
      '',
      't1',
      'org42',
      'a:user:1',
      '東',
    ];
    await redis.fill([keys.tenants(), ...left.flatMap(keysOf)]);
    while (left.length > 0) {
      const tenant = left.shift();
      expect(await collect(store.scan(keys.tenant, { tenant }))).toEqual(keysOf(tenant).sort());
      expect(await store.invalidate(keys.tenant, { tenant })).toEqual({
        deleted: 13,
        undecided: 0,
      });
      expect(await redis.stored()).toEqual([keys.tenants(), ...left.flatMap(keysOf)].sort());
    }
  });

  test('a key that the pattern matches and the entry did not make is left alone', async () => {
    const store = await bind(keys);
    const binary = Buffer.concat([Buffer.from('tenant:a:user:'), Buffer.from([0xff])]);
    const others = ['tenant:a:user:1:extra', 'tenant:a:order:007', 'tenant:a:b', 'tenant:list'];
    await redis.fill([...others, binary, 'tenant:a:user:\uFFFD', 'tenant:a']);
    expect(await collect(store.scan(keys.tenant))).toEqual(['tenant:a', 'tenant:a:user:\uFFFD']);
    expect((await store.invalidate(keys.tenant)).deleted).toBe(2);
    expect(await redis.raw.exists(binary)).toBe(1);
    expect(await redis.stored()).toHaveLength(others.length + 1);
  });

  test('scan and invalidate agree with a filter over the parameters', async () => {
    const store = await bind(keys, { batchSize: 3 });
    const part = fc.string({ unit: fc.constantFrom(...'a:*?[]\\%{é'), maxLength: 2 });
    const rows = fc.array(fc.record({ tenant: part, id: part }), { minLength: 1, maxLength: 12 });
    const agrees = fc.asyncProperty(rows, fc.subarray(['tenant', 'id']), async (all, names) => {
      await redis.onEach((node) => node.flushall());
      const some = Object.fromEntries(names.map((name) => [name, all[0][name]]));
      const isChosen = (row) => names.every((name) => row[name] === some[name]);
      const keysFor = (chosen) => [...new Set(chosen.map((row) => keys.tenant.user(row)))].sort();
      await redis.fill(keysFor(all));
      const found = await collect(store.scan(keys.tenant.user, some));
      expect(found).toEqual(keysFor(all.filter(isChosen)));
      await store.invalidate(keys.tenant.user, some);
      expect(await redis.stored()).toEqual(keysFor(all.filter((row) => !isChosen(row))));
    });
    await fc.assert(agrees, { numRuns: 40 });
  });

  test('every primary is scanned to its end, past empty pages, and keys of any type go', async () => {
    const store = await bind(keys, { batchSize: 20 });
    await redis.fill(range(3000).map((n) => `other:${n}`));
    const mine = range(30).map((id) => keys.tenant.user({ tenant: 'a', id }));
    await Promise.all(mine.map((key) => redis.raw.sadd(key, 'member')));
    for (const held of await redis.onEach((node) => node.keys('tenant:*'))) {
      expect(held).not.toEqual([]);
    }
    await redis.onEach((node) => node.config('RESETSTAT'));
    expect((await store.invalidate(keys)).deleted).toBe(30);
    for (const scans of await redis.calls('scan')) expect(scans).toBeGreaterThan(30);
    expect(Math.max(...(await redis.calls('keys')), ...(await redis.calls('del')))).toBe(0);
    expect(await redis.stored()).toHaveLength(3000);
  });

  test('with every parameter given there is no scan', async () => {
    const store = await bind(keys);
    await redis.fill(keysOf('a'));
    const one = { tenant: 'a', id: 1 };
    expect(await collect(store.scan(keys.tenant.user, one))).toEqual(['tenant:a:user:1']);
    expect((await store.invalidate(keys.tenant.user, one)).deleted).toBe(1);
    expect((await store.invalidate(keys.tenant.user, one)).deleted).toBe(0);
    expect(await collect(store.scan(keys.tenant.user, one))).toEqual([]);
    expect(Math.max(...(await redis.calls('scan')))).toBe(0);
  });

  test.each(['app:', 'a[p]*:', 'приложение:', Buffer.from('app:')])(
    'under the keyPrefix %s the keys are found and deleted, and no others',
    async (keyPrefix) => {
      const store = await bind(keys, {}, { keyPrefix });
      const others = [...keysOf('a'), 'ap:tenant:a', `${keyPrefix}${keyPrefix}tenant:a`];
      await redis.fill([...others, ...keysOf('a').map((key) => keyPrefix + key)]);
      expect(await collect(store.scan(keys.tenant, { tenant: 'a' }))).toEqual(keysOf('a').sort());
      expect((await store.invalidate(keys.tenant, { tenant: 'a' })).deleted).toBe(13);
      expect(await redis.stored()).toEqual(others.sort());
    },
  );

  test('a shortened key goes with its tenant, and with its own parameters', async () => {
    const store = await bind(short);
    const page = (tenant, end) => short.page({ tenant, path: long + end });
    await redis.fill([page('org4', 1), page('org4', 2), page('org42', 1), page('org42', 2)]);
    expect(page('org4', 1)).toHaveLength(64);
    expect(await store.invalidate(short, { tenant: 'org4' })).toEqual({ deleted: 2, undecided: 0 });
    await store.invalidate(short.page, { tenant: 'org42', path: `${long}1` });
    expect(await redis.stored()).toEqual([page('org42', 2)]);
  });

  test('a shortened key is found when a raw value has braces before the hash tag', async () => {
    const q = template('q:%p%:{app}', { fields: { p: field.raw() } });
    const raw = keyspace({ q }, { maxBytes: 64, overflow: 'digest' });
    const store = await bind(raw);
    for (const p of [`${long}{id}`, `${long}{id`, `{id}${long}`, `${long}{}`]) {
      await store.set(raw.q, { p }, 'x');
      expect((await store.audit()).entries).toEqual({ q: 1 });
      expect(await store.invalidate(raw.q)).toEqual({ deleted: 1, undecided: 0 });
    }
  });

  test('a shortened key that may be of another tenant is left, and counted', async () => {
    const store = await bind(short);
    const [a, b] = [`${long}a`, `${long}b`];
    const cut = [a, b].map((tenant) => short.page({ tenant, path: '/' }));
    await redis.fill([...cut, short.view({ path: long, tenant: 'org4' })]);
    expect(await store.invalidate(short.page, { tenant: a })).toEqual({ deleted: 0, undecided: 2 });
    expect(await store.invalidate(short, { tenant: 'org5' })).toEqual({ deleted: 0, undecided: 1 });
    expect(await collect(store.scan(short, { tenant: 'org5' }))).toEqual([]);
    expect(await store.invalidate(short.view)).toEqual({ deleted: 1, undecided: 0 });
    expect(await redis.stored()).toEqual(cut.sort());
  });
});
