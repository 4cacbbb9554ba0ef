// Runs `queryKeyHash` with the real TanStack Query, set up as docs/guides/front-end.md says.
import { dehydrate, hydrate, QueryClient, QueryObserver } from '@tanstack/query-core';
import * as main from 'canonkey';
import { canonicalize, queryKeyHash } from 'canonkey/mini';
import dayjs from 'dayjs';
import { DateTime } from 'luxon';
import moment from 'moment';
import { expect, onTestFinished, test } from 'vitest';
import { oldRecipe } from '../../mini/recipe.js';

function newClient(queryKeyHashFn = queryKeyHash) {
  const client = new QueryClient({ defaultOptions: { queries: { queryKeyHashFn } } });
  onTestFinished(() => client.clear());
  return client;
}

/** Makes the calls that `useQuery` makes during a render, and returns the query's result. */
function render(client, options) {
  const defaulted = client.defaultQueryOptions(options);
  return new QueryObserver(client, defaulted).getOptimisticResult(defaulted);
}

const EMPTY_INPUTS = {
  Date: () => new Date(''),
  'Day.js': () => dayjs(''),
  Moment: () => moment(''),
  Luxon: () => DateTime.fromISO(''),
  number: () => Number.parseInt('', 10),
};

test.each(Object.entries(EMPTY_INPUTS))('a render survives an empty %s input', (_, empty) => {
  const client = newClient();
  const places = [
    (since) => since,
    (since) => ({ range: [since, since] }),
    (since) => new Set([since]),
    (since) => new Map([[since, since]]),
  ];
  for (const [index, place] of places.entries()) {
    const options = () => ({ queryKey: ['posts', place(empty())], enabled: false });
    expect(render(client, options()).data).toBeUndefined();
    client.setQueryData(options().queryKey, index);
    expect(render(client, options()).data).toBe(index);
  }
});

test('canonicalize would throw during the render of a disabled query', () => {
  const options = { queryKey: [new Date('')], enabled: false };
  expect(() => render(newClient(canonicalize), options)).toThrow(/UNSUPPORTED_VALUE/);
});

test('a cache that was persisted with the old recipe is found again', () => {
  const [before, after] = [newClient(oldRecipe(main)), newClient()];
  const keys = () => [
    ...Object.values(EMPTY_INPUTS).map((empty, index) => [index, { since: empty() }]),
    ['posts', undefined, 7n, new Set(['b', 'a']), new Map([[1, new Date(0)]]), dayjs(0)],
  ];
  for (const [index, key] of keys().entries()) before.setQueryData(key, index);
  const bigints = (_, value) => (typeof value === 'bigint' ? String(value) : value);
  hydrate(after, JSON.parse(JSON.stringify(dehydrate(before), bigints)));
  expect(keys().map((key) => after.getQueryData(key))).toEqual([...keys().keys()]);
});

test("where it throws, the page's advice of a normalizer gives the text of the old recipe", () => {
  const tidy = main.normalizer();
  for (const value of [/a/, new URLSearchParams('a=1'), { toJSON: () => null }]) {
    expect(() => render(newClient(), { queryKey: [value] })).toThrow(/UNSUPPORTED_VALUE/);
    expect(main.canonicalize(tidy([value]))).toBe(oldRecipe(main)([value]));
  }
});

test('an invalid date shares its query with no other value', async () => {
  const client = newClient();
  const values = () => [
    ...[new Date(''), new Date(0), new Date(1), null, undefined, Number.NaN, 0, 0n, ''],
    ...['Invalid Date', 'InvalidDate', {}, [], new Set(), new Map(), ['InvalidDate', null]],
    ...[{ type: 'InvalidDate', value: null }, { '$:tagged': ['InvalidDate', null] }],
    ...[{ toJSON: null }, { valueOf: null }, Object.assign(Object.create(null), { a: 1 })],
  ];
  for (const [index, since] of values().entries()) {
    await client.prefetchQuery({ queryKey: ['posts', since], queryFn: () => index });
  }
  const found = values().map((since) => render(client, { queryKey: ['posts', since] }).data);
  expect(found).toEqual([...values().keys()]);
});

test('valid dates keep their usual keys', () => {
  const queryKey = [new Date(0), dayjs(0), moment(0), DateTime.now()];
  expect(newClient().defaultQueryOptions({ queryKey }).queryHash).toBe(main.canonicalize(queryKey));
});

test('a query with an invalid date keeps its own data when a server sends it as JSON', () => {
  const [server, browser] = [newClient(), newClient()];
  server.setQueryData(['posts', new Date('')], 'no date');
  hydrate(browser, JSON.parse(JSON.stringify(dehydrate(server))));
  expect(browser.getQueryData(['posts', new Date('')])).toBe('no date');
  expect(browser.getQueryData(['posts', null])).toBeUndefined();
});

test.each([
  ['Set', (n) => new Set([n])],
  ['Map', (n) => new Map([[n, n]])],
  ['Date', (n) => new Date(n)],
])('as the page warns, a filter with a %s needs exact: true', (_, make) => {
  const client = newClient();
  const [one, other] = [1, 2].map((n) => ['posts', make(n)]);
  client.setQueryData(one, 'one');
  client.setQueryData(other, 'other');
  client.setQueriesData({ queryKey: one, exact: true }, 'new');
  expect([client.getQueryData(one), client.getQueryData(other)]).toEqual(['new', 'other']);
  client.setQueriesData({ queryKey: one }, 'new');
  expect(client.getQueryData(other)).toBe('new');
});
