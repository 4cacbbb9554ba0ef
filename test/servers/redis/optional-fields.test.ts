import { field, keyspace, scope, template } from 'canonkey/template';
import { expect, test } from 'vitest';
import { collect, onEveryClient } from './servers.js';

const tag = field.optional(field.string());
const page = field.optional(field.int());
const keysWith = (fields, options) =>
  keyspace(
    {
      list: scope(
        'list:%shop%:%tag%',
        { page: template('%page%', { fields: { page } }), count: 'count' },
        { fields },
      ),
    },
    options,
  );
const keys = keysWith({ tag });
const TAGS = [undefined, null, '', '%absent', '%null', 'null', '*'];

const rowsOf = (shops, tags = TAGS) =>
  shops.flatMap((shop) =>
    tags.flatMap((tag) => [undefined, null, 1].map((page) => ({ shop, tag, page }))),
  );
const has = (row, some) => Object.entries(some).every(([name, value]) => row[name] === value);

onEveryClient((redis, bind) => {
  test('absent, null and each value have a stored value of their own', async () => {
    const store = await bind(keys);
    for (const [index, tag] of TAGS.entries()) {
      await store.set(keys.list.count, { shop: 'a', tag }, `${index}`);
    }
    const read = TAGS.map((tag) => store.get(keys.list.count, { shop: 'a', tag }));
    expect(await Promise.all(read)).toEqual(TAGS.map((_, index) => `${index}`));
    expect(await store.get(keys.list.count, { shop: 'a' })).toBe('0');
  });

  test('scan and invalidate take left out for any, and undefined for absent', async () => {
    const store = await bind(keys);
    const rows = rowsOf(['a', 'b']);
    for (const some of [
      ...TAGS.map((tag) => ({ tag })),
      { shop: 'a' },
      { page: undefined },
      { shop: 'a', tag: null },
      { shop: 'a', tag: undefined, page: undefined },
    ]) {
      await redis.fill(rows.map(keys.list.page));
      const keysWhere = (wanted) =>
        rows
          .filter((row) => has(row, some) === wanted)
          .map(keys.list.page)
          .sort();
      expect(await collect(store.scan(keys.list.page, some))).toEqual(keysWhere(true));
      const result = await store.invalidate(keys.list.page, some);
      expect(result).toEqual({ deleted: keysWhere(true).length, undecided: 0 });
      expect(await redis.stored()).toEqual(keysWhere(false));
    }
  });

  test('invalidate finds the shortened keys in which a field is absent', async () => {
    const short = keyspace(
      { find: template('find:%tag%:%text%', { fields: { tag } }) },
      { maxBytes: 64, overflow: 'digest' },
    );
    const store = await bind(short);
    const stored = TAGS.map((tag) => short.find({ tag, text: 'x'.repeat(100) }));
    await redis.fill(stored);
    expect(await store.invalidate(short, { tag: undefined })).toEqual({ deleted: 1, undecided: 0 });
    expect(await redis.stored()).toEqual(stored.slice(1).sort());
  });

  test.each([
    ['optional too', { tag }, TAGS],
    ['needed', {}, TAGS.slice(2)],
  ])('in a previous keyspace where the field was %s', async (_, fields, tags) => {
    const previous = keysWith(fields, { prefix: 'v0' });
    const store = await bind(keys, { previous });
    const rows = rowsOf(['a'], tags);
    await redis.fill(rows.map(previous.list.page));
    await store.invalidate(keys.list, { tag: undefined });
    const left = rows.filter(({ tag }) => tag !== undefined);
    expect(await redis.stored()).toEqual(left.map(previous.list.page).sort());
    expect(await store.get(keys.list.page, { shop: 'a', tag: '' })).toBe('x');
    expect(await store.get(keys.list.page, { shop: 'a' })).toBeUndefined();
    expect(await store.get(keys.list.page, { shop: 'a', tag: null })).toBe(fields.tag && 'x');
  });
});
