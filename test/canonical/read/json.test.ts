import { CompositeKey } from 'canonkey';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { findStringEnd, parseJson } from '../../../src/canonical/read/json.js';
import { refusal } from '../../support/refusal.js';
import { jsonValues } from '../../support/values.js';

test.each([
  ['{"a":1,}', 7, 'a name in double quotes'],
  ['{"at index 9":tru}', 14, 'a value'],
  ['["\\n", "a\\x"]', 9, 'a valid escape'],
  ['"\\\\\\u12"', 3, 'a valid escape'],
  ['"a\\', 2, 'a valid escape'],
  ['"a\\"\n"', 4, 'a closing quote'],
  ['[1', 2, '"," or "]"'],
])('the syntax error in %j has the offset %i', (text, offset, expected) => {
  expect(() => parseJson(text)).toThrow(
    expect.objectContaining({
      name: 'KeyError',
      code: 'INVALID_JSON',
      offset,
      message: expect.stringContaining(`expected ${expected} at index ${offset}, got`),
      reason: expect.stringContaining(`expected ${expected}, got`),
    }),
  );
});

test('strings are accepted and read exactly as JSON.parse does', () => {
  const content = fc.string({
    unit: fc.constantFrom(...'a\\"un\n', '\\\\', '\\u00e9'),
    maxLength: 4,
  });
  const outcome = (parse, text) => {
    try {
      return parse(text);
    } catch {
      return 'throws';
    }
  };
  const property = fc.property(fc.array(content, { maxLength: 3 }), (contents) => {
    const text = `["${contents.join('","')}"]`;
    expect(outcome(parseJson, text)).toEqual(outcome(JSON.parse, text));
  });
  fc.assert(property);
});

test.each([
  ['a\\"b"c', 4],
  ['a\\\\"c', 3],
  ['a\\\nb"', 2],
  ['ab', 2],
  ['ab\\', 4],
])('a string whose content starts with %j stops at %i', (text, end) => {
  expect(findStringEnd(text, 0)).toBe(end);
});

test('a caller can see the text of each number and object, and put a value in its place', () => {
  const texts = {
    number: (literal, path) => `${path.join('.')}=${literal}`,
    object: (members, text, path) => (path.length > 0 ? text : members),
  };
  expect(parseJson('{"a":[9007199254740993, 1.0],"b":{ "c": 1 }}', texts)).toEqual({
    a: ['a.0=9007199254740993', 'a.1=1.0'],
    b: '{ "c": 1 }',
  });
});

describe('CompositeKey.parse', () => {
  const parse = (text) => CompositeKey.parse(text).canonical;

  test('agrees with JSON.parse, in any spacing', () => {
    const spacing = fc.constantFrom('', ' ', '\t', '\r\n');
    fc.assert(
      fc.property(jsonValues, spacing, (v, space) => {
        return parse(JSON.stringify({ v }, null, space)) === CompositeKey.from({ v }).canonical;
      }),
    );
  });

  test('reads tags in any order and spelling', () => {
    expect(parse('{ "s": { "$:set": [2, 1, 2.0] }, "n": {"\\u0024:bigint": "5"} }')).toBe(
      '{"n":{"$:bigint":"5"},"s":{"$:set":[1,2]}}',
    );
    expect(CompositeKey.parse('{"$$:x":1}').toObject()).toEqual({ '$:x': 1 });
  });

  test.each([
    '9007199254740992',
    '1152921504606847000',
    '1000000000000000000000',
    '1E30',
    '0.1000000000000000055511',
  ])('takes the number %s', (literal) => {
    expect(CompositeKey.parse(`{"n":${literal}}`).get('n')).toBe(Number(literal));
  });

  test.each([
    ['{"a":1,"a":1}', 'DUPLICATE_NAME', ['a']],
    ['{"a":[{"b":1,"\\u0062":2}]}', 'DUPLICATE_NAME', ['a', 0, 'b']],
    ['{"__proto__":1,"__proto__":2}', 'DUPLICATE_NAME', ['__proto__']],
    ['{"m":{"$:map":[[1,1],[1.0,2]]}}', 'DUPLICATE_NAME', ['m']],
    ['{"m":{"$:map":[[{},1],[{},2]]}}', 'DUPLICATE_NAME', ['m', 1]],
    ['{"n":9007199254740993}', 'UNSAFE_INTEGER', ['n']],
    ['{"n":[-9007199254740993.0]}', 'UNSAFE_INTEGER', ['n', 0]],
    ['{"n":9.007199254740993e15}', 'UNSAFE_INTEGER', ['n']],
    // A double holds this one, but its text is 1152921504606847000, which is another id.
    ['{"n":1152921504606846976}', 'UNSAFE_INTEGER', ['n']],
    ['{"n":1e999}', 'UNSAFE_INTEGER', ['n']],
    ['{"t":{"$:later":1}}', 'INVALID_TAG', ['t']],
    ['{"t":{"$:bigint":5}}', 'INVALID_TAG', ['t']],
    ['{"t":{"$:bigint":""}}', 'INVALID_TAG', ['t']],
    ['{"t":{"$:date":"2026-03-20"}}', 'INVALID_TAG', ['t']],
    ['{"t":{"$:bytes":null}}', 'INVALID_TAG', ['t']],
    ['{"t":{"$:set":{}}}', 'INVALID_TAG', ['t']],
    ['{"t":{"$:map":[[1]]}}', 'INVALID_TAG', ['t']],
    ['{"t":{"$:map":1}}', 'INVALID_TAG', ['t']],
  ])('rejects %s', (text, code, path) => {
    expect(refusal(() => parse(text))).toMatchObject({ code, path });
  });

  test.each([
    ...['', '{', '{"a":1,}', '{"a":01}', '{"a":+1}', '{"a":.5}', '{"a":NaN}', "{'a':1}", '{"a" 1}'],
    ...['{"a":"\n"}', '{"a":"\\x"}', '{"a":"b', '{"a":[1 2]}', '{} x', '{}\0', '\u00a0{}'],
    ...['[1]', 'null', '{"$:bigint":"1"}'],
  ])('rejects %j as not a JSON object', (text) => {
    expect(refusal(() => parse(text)).code).toBe('INVALID_JSON');
  });
});
