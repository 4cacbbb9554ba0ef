import { field, keyspace, scope, template } from 'canonkey/template';
import { expect, test } from 'vitest';
import { select } from '../../../src/template/keyspace/selection.js';
import { refusal } from '../../support/refusal.js';
import { globMatches } from '../arbitraries.js';

const long = 'x'.repeat(100);
const keys = keyspace(
  {
    status: 'status',
    org: scope('org:%org%', {
      self: '',
      page: 'page:%path%:%lang%',
      hits: template('page:%path%:%lang%:%n%', { fields: { n: field.int() } }),
    }),
  },
  { maxBytes: 80, overflow: 'digest' },
);
const keysOf = (org) => [
  keys.org.self({ org }),
  ...['a', long].map((path) => keys.org.page({ org, path, lang: 'en' })),
  keys.org.hits({ org, path: long, lang: 'en', n: 1 }),
];

test.each([
  ['t?', 't1'],
  ['org4', 'org42'],
  ['a', 'a:page'],
])('selecting the tenant %s holds all its keys and none of %s', (org, other) => {
  const { glob, test: judge } = select(keys.org, { org });
  const found = [keys.status(), ...keysOf(org), ...keysOf(other)].filter(
    (key) => globMatches(glob, key) && judge(key) === 'inside',
  );
  expect(found).toEqual(keysOf(org));
});

test('a shortened key that has lost the parameter asked about is neither in nor out', () => {
  const key = keys.org.page({ org: 'a', path: long, lang: 'en' });
  expect(select(keys.org.page, { lang: 'en' }).test(key)).toBe('unknown');
  expect(select(keys.org.page, { path: long, lang: 'en' }).test(key)).toBe('inside');
  expect(select(keys.org.page, { path: long, lang: 'de' }).test(key)).toBe('outside');
});

test('a parameter that not all the entries have is rejected', () => {
  expect(refusal(() => select(keys, { org: 'a' })).code).toBe('UNEXPECTED_FIELD');
});
