import { sortKey } from 'canonkey/template';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { boundsFor, byBytes, isWithin, orderedKinds } from '../../template/arbitraries.js';
import { describeBuilds } from '../start/each-build.js';
import { stores } from './stores.js';

const LEADERS = ['a', 'A', 'a ', 'ab'];
const FOLLOWERS = ['', '\u{10FFFF}'];

function testRanges(open, build) {
  const closers = [];
  const store = {};
  let groups = 0;

  beforeAll(async () => {
    Object.assign(store, await open((close) => closers.unshift(close), build));
  });
  afterAll(async () => {
    for (const close of closers) await close();
  });

  /** Stores `rows`, and gives the function that finds some of them again. */
  async function stored(key, rows) {
    const group = ++groups;
    await store.put(group, [...new Set(rows.map(key))]);
    return async (...query) => (await store.find(group, key, ...query)).map(key.parse);
  }

  describe.each([
    ['a middle field', 'k#%a%#%x%#%z%'],
    ['the last field', '%a%#%x%'],
  ])('%s', (_, source) => {
    test.each(orderedKinds)('$name: ranges select what a filter does, in order', async (kind) => {
      const key = sortKey(source, { fields: { x: kind.field } });
      const values = fc
        .sample(kind.value, 24)
        // `sort` would put a bare `undefined` last without asking.
        .map((x) => [x])
        .sort(([a], [b]) => kind.direction * kind.compare(a, b))
        .flat()
        .filter((x, index, all) => index === 0 || kind.compare(x, all[index - 1]) !== 0);
      const ends = source.includes('%z%') ? FOLLOWERS.map((z) => ({ z })) : [{}];
      const rows = LEADERS.flatMap((a) => values.flatMap((x) => ends.map((z) => ({ a, x, ...z }))));
      const find = await stored(key, rows.toReversed());
      let found = 0;
      for (const bounds of [{}, ...fc.sample(boundsFor(kind, values), 30)]) {
        const wanted = rows.filter(({ a, x }) => a === 'a' && isWithin(kind, x, bounds));
        expect(await find({ a: 'a' }, bounds)).toEqual(wanted);
        if (wanted.length > 0) found++;
      }
      expect(found).toBeGreaterThan(1);
    });
  });

  test('an open range holds every key, up to the longest, in the order of UTF-8', async () => {
    const texts = ['\0', 'A', 'a', 'a ', 'é', '\uFFFF', '😀', '\u{10FFFF}'.repeat(256)];
    const rows = texts.sort(byBytes).map((x) => ({ x }));
    const find = await stored(sortKey`${'x'}`, rows);
    expect(await find()).toEqual(rows);
    expect(await find({}, { gte: '\uFFFF', lte: '😀' })).toEqual(rows.slice(-3, -1));
    expect(await find({}, { gt: rows.at(-1).x })).toEqual([]);
    expect(await find({}, { lt: '' })).toEqual([]);
    expect(await find({}, { gt: 'b', lt: 'a' })).toEqual([]);
  });

  test('bounds longer than any key are exact', async () => {
    const longest = 'm'.repeat(1024);
    const rows = ['a', longest, 'z'].map((x) => ({ x }));
    const find = await stored(sortKey`${'x'}`, rows);
    expect(await find({}, { lt: `${longest}m` })).toEqual(rows.slice(0, 2));
    expect(await find({}, { gte: `${longest}m` })).toEqual(rows.slice(2));
    expect(await find({ x: longest })).toEqual([rows[1]]);
  });

  test("lte 'rome' holds all of Rome's rows and none of Romeo's", async () => {
    const rows = ['rome', 'romeo'].flatMap((city) => FOLLOWERS.map((shop) => ({ city, shop })));
    const find = await stored(sortKey`${'city'}#${'shop'}`, rows);
    expect(await find({}, { lte: 'rome' })).toEqual(rows.slice(0, 2));
  });
}

describe('DynamoDB', () => testRanges(stores.dynamodb));
describe('SQLite', () => testRanges(stores.sqlite));
describeBuilds(['redis'], (build) => testRanges(stores.redis, build));
describeBuilds(['postgres'], (build) => testRanges(stores.postgres, build));
describeBuilds(['mysql', 'mariadb'], (build) => {
  describe('with strings', () => testRanges(stores.mysqlWithStrings, build));
  describe('on a latin1 connection', () => testRanges(stores.mysqlOnLatin1, build));
});
