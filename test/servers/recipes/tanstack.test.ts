// Runs the TanStack Query recipe of docs/guides/recipes.md with the real library, as readers copy it.
import { dehydrate, hydrate, QueryClient, QueryObserver } from '@tanstack/query-core';
import { canonicalize, normalizer, tagged } from 'canonkey';
import dayjs from 'dayjs';
import { transformSync } from 'esbuild';
import { DateTime } from 'luxon';
import moment from 'moment';
import { expect, onTestFinished, test } from 'vitest';
import { blocksOf } from '../../support/examples.js';

const block = blocksOf('docs/guides/recipes.md', 'ts').find((text) => text.includes('QueryClient'));
const { code } = transformSync(block.replace(/^import .*$/m, ''), { loader: 'ts' });

function newClient() {
  const scope = { QueryClient, canonicalize, normalizer, tagged };
  const run = new Function(...Object.keys(scope), `${code}; return queries;`);
  const client = run(...Object.values(scope));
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

test('without its convert, the recipe would throw during the render of a disabled query', () => {
  const queryKeyHashFn = (key) => canonicalize(normalizer()(key));
  const options = { queryKey: [new Date('')], enabled: false, queryKeyHashFn };
  expect(() => render(newClient(), options)).toThrow(/invalid Date/);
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

test('a valid date, and an object whose JSON is null, keep their usual keys', () => {
  const queryKey = [new Date(0), dayjs(0), moment(0), DateTime.now(), { toJSON: () => null }];
  expect(newClient().defaultQueryOptions({ queryKey }).queryHash).toBe(canonicalize(queryKey));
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
