import { readFileSync } from 'node:fs';
import { canonicalize, defineKey, parse } from 'canonkey';
import { keyExpression } from 'canonkey/sql';
import { build } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { root } from '../../support/examples.js';
import { DIALECTS } from './dialects.js';
import { HOSTILE_NAMES } from './engines.suite.js';
import { fieldsOf, LIBRARY } from './harness.js';
import { OPTION_VECTORS, TRIM_AND_CASE } from './options.suite.js';

const invalid = (message) =>
  expect.objectContaining({ code: 'INVALID_ARGUMENT', message: expect.stringMatching(message) });

test.each([
  [['oracle', 'json', {}], /^dialect must be 'postgres', .* or 'trino', got "oracle"/],
  [['constructor', 'json', {}], /^dialect must be/],
  [['postgres', 'digest', {}], /^In postgres, form must be 'json', 'token', 'sha256' or 'uuid'/],
  [['sqlite', 'uuid', {}], /^In sqlite, form must be 'json', got "uuid"/],
  [['sqlite', 'toString', {}], /form must be/],
  [['sqlite', 'json', ['id']], /^fields must be an object of types by name/],
  [['sqlite', 'json', new Map([['id', 'int']])], /^fields must be/],
  [['sqlite', 'json', { id: 'integer' }], /^At id: type must be 'string', .* or 'object'/],
  [['sqlite', 'json', { id: undefined }], /^At id: type must be/],
  [['sqlite', 'json', { id: { column: 'a' } }], /^At id: type must be/],
  [['postgres', 'json', { id: 'number' }], /^At id: .*no type 'number'. Use 'int'.*'decimal'/],
  [['mysql', 'json', { id: 'object' }], /^At id: .*no type 'object'. Store the key that the app/],
  [['sqlite', 'json', { id: { type: 'int', colum: 'a' } }], /no option "colum"/],
  [['sqlite', 'json', { id: { type: 'int', column: null } }], /column must be a name/],
  [['sqlite', 'json', { '': 'int' }], /column must be a name/],
  [['postgres', 'json', { 'a\0': 'int' }], /column must be a name/],
  [['duckdb', 'json', { id: { type: 'int', table: '\ud83d' } }], /table must be a name/],
  [['mysql', 'json', { 'paid?': 'int' }], /placeholder.*another name or an alias/],
  [['spark', 'json', { a: { type: 'int', column: `$\{a}` } }], /placeholder/],
  [['sqlite', 'json', { id: { type: 'int', sql: ' ' } }], /sql must be SQL text/],
  [['sqlite', 'json', { id: { type: 'int', sql: 'a', table: 't' } }], /beside column or table/],
])('the arguments %j are refused', (args, message) => {
  expect(() => keyExpression(...args)).toThrow(invalid(message));
});

describe.each(Object.entries(DIALECTS))('%s', (dialect, { forms, types }) => {
  test('nothing but a column name is outside ASCII, or looks like a placeholder', () => {
    const named = HOSTILE_NAMES.map((name) => [name, { type: 'int', column: 'a' }]);
    const fields = {
      ...fieldsOf(Object.keys(types)),
      ...Object.fromEntries(named),
      cut: { type: 'instant', digits: 3 },
      lower: { type: 'string', ...TRIM_AND_CASE },
    };
    for (const form of forms) {
      const sql = keyExpression(dialect, form, fields);
      expect(sql.match(/[^ -~]|[?$%@#;]|:\w|\{\{|--|\/\*/g)).toBe(null);
    }
  });

  test('a type with -or-null has the expression of the plain type', () => {
    expect(keyExpression(dialect, 'json', { a: 'int-or-null' })).toBe(
      keyExpression(dialect, 'json', { a: 'int' }),
    );
  });

  test.each([
    [{ type: 'instant', zone: 'UTC' }, 'instant'],
    [{ type: 'date', zone: 'UTC' }, 'date'],
    [{ type: 'string', trim: false }, 'string'],
    [
      { type: 'int', optional: 'if-null' },
      { type: 'int', optional: true },
    ],
  ])('%j has the expression of %j', (field, plain) => {
    expect(keyExpression(dialect, 'json', { a: field })).toBe(
      keyExpression(dialect, 'json', { a: plain }),
    );
  });

  test('the size of the expression is linear in the count of optional fields', () => {
    const sizeOf = (count) => {
      const field = { type: 'string', column: 'a', optional: true };
      const fields = Array.from({ length: count }, (_, index) => [`$:${1000 + index}`, field]);
      return keyExpression(dialect, 'json', Object.fromEntries(fields)).length;
    };
    expect(sizeOf(100)).toBeLessThanOrEqual(10 * sizeOf(10));
  });

  test('the order of the fields does not change the expression', () => {
    expect(keyExpression(dialect, 'json', { b: 'int', a: 'string' })).toBe(
      keyExpression(dialect, 'json', { a: { type: 'string', column: 'a' }, b: 'int' }),
    );
  });
});

test.each(['postgres', 'clickhouse'])('%s escapes the placeholders in a name', (dialect) => {
  const fields = { a: { type: 'int', column: '?$1:a%s', table: '@a{b:String}' } };
  expect(keyExpression(dialect, 'json', fields)).not.toMatch(/[?$%@]|:\w/);
});

test('the pinned results are those of the library', () => {
  const { keys } = JSON.parse(readFileSync(`${root}/test/vectors/expression.json`, 'utf8'));
  expect(keys.length).toBeGreaterThan(0);
  for (const { canonical, token, sha256, uuid, int64 } of keys) {
    const key = parse(canonical);
    expect(canonicalize(key)).toBe(canonical);
    const forms = ['token', 'sha256', 'uuid', 'digest'].map((form) => LIBRARY[form](key));
    expect(forms).toEqual([token, sha256, uuid, int64]);
  }
});

test.each(OPTION_VECTORS)('a definition gives the pinned results: $name', (vector) => {
  const key = defineKey(vector.fields).from(vector.row);
  expect(vector).toMatchObject({
    canonical: key.canonical,
    token: key.encode(),
    sha256: key.sha256(),
    uuid: key.uuid(),
    int64: String(key.digestInt64()),
  });
});

test.each([
  ['column', false],
  ['keyTable', false],
  ['keyExpression', true],
])('a bundle of %s has code of the expressions: %s', async (name, hasCode) => {
  const { metafile } = await build({
    stdin: { contents: `export { ${name} } from './src/sql/index.ts';`, resolveDir: root },
    bundle: true,
    format: 'esm',
    metafile: true,
    write: false,
  });
  const files = Object.entries(Object.values(metafile.outputs)[0].inputs).filter(
    ([path, { bytesInOutput }]) => path.includes('sql/expression/') && bytesInOutput > 0,
  );
  expect(files.length > 0).toBe(hasCode);
});
