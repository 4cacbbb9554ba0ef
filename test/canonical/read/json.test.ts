import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findStringEnd, parseJson, parseValueInPart } from '../../../src/canonical/read/json.js';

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

test('an integer that would be rounded is allowed only where it is unused', () => {
  const text = '{"a":[9007199254740993],"b":{"$:bigint":"1"}}';
  const using = (name) => parseValueInPart(text, ([first]) => first !== name);
  expect(using('b')).toEqual({ a: ['9007199254740993'], b: 1n });
  expect(() => using('a')).toThrow(
    expect.objectContaining({ code: 'UNSAFE_INTEGER', path: ['a', 0] }),
  );
});
