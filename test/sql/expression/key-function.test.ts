import { canonicalize, defineKey, digestInt64, encode, parse, sha256, uuid } from 'canonkey';
import { keyExpression, keyFunction } from 'canonkey/sql';
import { expect, test } from 'vitest';
import { DIALECTS } from './dialects.js';
import { VECTORS } from './objects/objects.suite.js';

const invalid = (message) =>
  expect.objectContaining({ code: 'INVALID_ARGUMENT', message: expect.stringMatching(message) });

const WITH_OBJECTS = ['postgres', 'clickhouse', 'duckdb', 'spark', 'trino'];

test.each([
  [['oracle'], /^dialect must be/],
  [[], /^dialect must be/],
  [['duckdb'], /^In duckdb, an object needs no function/],
  [['mysql'], /^In mysql, .* Store the key that the application makes/],
  [['postgres', 'app'], /^options must be an object/],
  [['postgres', { shema: 'app' }], /no option "shema"/],
  [['postgres', { schema: '' }], /^schema must be a name/],
  [['postgres', { schema: null }], /^schema must be a name/],
  [['postgres', { schema: 'a\0' }], /^schema must be a name/],
])('keyFunction refuses the arguments %j', (args, message) => {
  expect(() => keyFunction(...args)).toThrow(invalid(message));
});

test.each([
  [['postgres', 'json', ''], /column must be a name/],
  [['postgres', 'json', 'labels', { shema: 'app' }], /no option "shema"/],
  [['postgres', 'json', { labels: 'object' }, 'app'], /options must be an object/],
  [['spark', 'json', 'labels', { schema: 'app' }], /no schema to name. Leave the option out/],
  [['spark', 'json', `$\{a}`], /placeholder/],
])('keyExpression refuses the arguments %j', (args, message) => {
  expect(() => keyExpression(...args)).toThrow(invalid(message));
});

test.each(['mysql', 'mariadb', 'sqlite'])(
  '%s has no key of pairs, and says what to do',
  (dialect) => {
    for (const fields of ['labels', { labels: 'object-or-null' }]) {
      expect(() => keyExpression(dialect, 'json', fields)).toThrow(
        invalid(/^At labels: .* Store the key that the application makes/),
      );
    }
  },
);

test('a key with no object needs no function, and ignores a fourth argument', () => {
  const sql = keyExpression('postgres', 'uuid', { id: 'int' });
  expect(sql).not.toContain('canonkey_json');
  expect(keyExpression.length).toBe(3);
  expect([{ id: 'int' }].map(keyExpression.bind(null, 'postgres', 'uuid'))).toEqual([sql]);
  expect(keyExpression('postgres', 'uuid', { id: 'int' }, { signal: null })).toBe(sql);
});

test.each(WITH_OBJECTS)(
  'in %s, nothing is outside ASCII or looks like a placeholder',
  (dialect) => {
    for (const form of DIALECTS[dialect].forms) {
      for (const fields of ['labels', { labels: { type: 'object', optional: true } }]) {
        const sql = keyExpression(dialect, form, fields, { schema: undefined });
        expect(sql.match(/[^ -~]|[?$%@#;]|:\w|\{\{|--|\/\*/g)).toBe(null);
      }
    }
  },
);

test('the function has no backslash, and nothing like a placeholder', () => {
  expect(keyFunction('postgres').match(/[^\n -~]|[\\?%@#]|\$\d|:[\w:=]|\{\{/g)).toBe(null);
});

test('the pinned results are those of the library', () => {
  expect(VECTORS.keys.length).toBeGreaterThan(20);
  for (const { fields, labels, canonical, ...pinned } of VECTORS.keys) {
    const key = fields ? parse(canonical) : JSON.parse(labels);
    expect(pinned).toMatchObject({
      token: encode(key),
      sha256: sha256(key),
      uuid: uuid(key),
      int64: String(digestInt64(key)),
    });
    expect(canonicalize(key)).toBe(canonical);
    if (fields)
      expect(defineKey(fields, { extra: 'ignore' }).uuid({ metric: 'up', labels })).toBe(
        pinned.uuid,
      );
  }
});
