import { digestInt64, encode } from 'canonkey';
import { describe, expect, test } from 'vitest';
import { readJson } from '../../in-process.js';

const run = (line, input) => readJson(line.split(' '), input);
const gives = (...lines) => ({ lines, problems: [] });
const fails = (cause) => ({ lines: [], problems: [expect.stringMatching(cause)] });

describe('--paths', () => {
  const record = '{"user":{"id":7,"a.b":1},"user.id":8,"items":[{"sku":"x"}],"none":null}';

  test.each([
    ['--paths user.id', '{"user.id":7}'],
    ['--fields user.id', '{"user.id":8}'],
    ['--paths id=user.id,sku=items.0.sku --fields none', '{"id":7,"none":null,"sku":"x"}'],
    ['--paths n=user.a\\.b --paths user\\.id', '{"n":1,"user.id":8}'],
  ])('%s makes the key %s', (flags, key) => {
    expect(run(`canonical ${flags}`, record)).toEqual(gives(key));
  });

  test.each(['user.name', 'none.id', 'items.1', 'items.length', 'items.0.sku.0', 'user.toString'])(
    'rejects %s, which the record lacks',
    (path) => {
      expect(run(`digest --paths ${path}`, record)).toEqual(fails(`no field "${path}"`));
    },
  );

  test('is suggested for a name with a dot', () => {
    expect(run('digest --fields items.0', record)).toEqual(fails(/use --paths/));
  });
});

describe('a number that would be rounded', () => {
  const record = '{"at":1774000000123456789,"user":{"id":7,"at":[1e999]},"n":1.10}';

  test('may stand outside the key, and is printed as it came', () => {
    expect(run('dedupe --paths user.id', record)).toEqual(gives(record));
    expect(run('encode --fields n --append key', record)).toEqual(
      gives(`${record.slice(0, -1)},"key":"${encode({ n: 1.1 })}"}`),
    );
  });

  test.each([
    ['digest', record],
    ['digest --fields at', record],
    ['digest --fields user', record],
    ['digest --paths user.at.0', record],
    ['digest --fields $:id', '{"$$:id":9007199254740993}'],
    ['digest --fields a', '{"\\u0061":{"$:set":[9007199254740993]}}'],
  ])('is rejected in the key of %s', (line, input) => {
    expect(run(line, input)).toEqual(fails(/would be rounded/));
  });
});

describe('--append', () => {
  test('adds the result as a string, as a reader of JSON would round a 64-bit integer', () => {
    expect(run('digest --int64 --append @key', '{ }\n{\n  "a": 1.0\n}')).toEqual(
      gives(`{"@key":"${digestInt64({})}"}`, `{"a":1.0,"@key":"${digestInt64({ a: 1 })}"}`),
    );
    const [line] = run('canonical --append k"', '{"a":"\\""}').lines;
    expect(JSON.parse(line)).toEqual({ a: '"', 'k"': '{"a":"\\""}' });
  });

  test.each([
    ['digest', '{"key":1}', /already has a field "key"/],
    ['digest', '7', /must be an object or a CSV row, got 7/],
    ['digest', '{"$:set":[]}', /got an instance of Set/],
    ['decode', 'e30', /got a token/],
  ])('%s rejects %s', (command, input, cause) => {
    expect(run(`${command} --append key`, input)).toEqual(fails(cause));
  });
});
