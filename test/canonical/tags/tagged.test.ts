import {
  CompositeKey,
  canonicalize,
  decode,
  encode,
  equals,
  KeySet,
  parse,
  tagged,
} from 'canonkey';
import { expect, test } from 'vitest';
import { tagged as otherCopy } from '../../../dist/index.js';
import { refusal } from '../../support/refusal.js';

const money = tagged('Money', [500, 'EUR']);
const TEXT = '{"$:tagged":["Money",[500,"EUR"]]}';

test('it is written as a tag, and decodes to its type and value', () => {
  expect(canonicalize(money)).toBe(TEXT);
  const copies = [
    decode(encode(money)),
    parse(TEXT),
    CompositeKey.from({ money }).get('money'),
    ...new KeySet([money]),
    otherCopy('Money', [500, 'EUR']),
    new Proxy(money, {}),
  ];
  for (const copy of copies) {
    expect(copy).toEqual({ type: 'Money', value: [500, 'EUR'] });
    expect([canonicalize(copy), equals(copy, money)]).toEqual([TEXT, true]);
  }
});

test('no data and no other type can imitate it', () => {
  const others = [
    JSON.parse(TEXT),
    { ...money },
    ['Money', [500, 'EUR']],
    [500, 'EUR'],
    tagged('money', [500, 'EUR']),
    tagged('Money', money),
  ];
  expect(new Set([money, ...others].map(encode)).size).toBe(others.length + 1);
  expect(others.filter((other) => equals(money, other))).toEqual([]);
});

test('its type is a string, and those of the normalizer can only be read', () => {
  for (const type of [undefined, 1, Symbol('s'), Date, '$:RegExp']) {
    expect(refusal(() => tagged(type, 1)).code).toBe('INVALID_ARGUMENT');
  }
  const text = '{"$:tagged":["$:RegExp",["a",""]]}';
  expect(canonicalize(parse(text))).toBe(text);
});

test('its value is checked when it is written, and takes no step in the path', () => {
  expect(refusal(() => encode({ a: tagged('T', [Number.NaN]) })).path).toEqual(['a', 0]);
  expect(refusal(() => encode({ a: tagged('T', undefined) })).path).toEqual(['a']);
  const loop = tagged('T', 0);
  loop.value = loop;
  expect(refusal(() => encode(loop)).code).toBe('CIRCULAR_REFERENCE');
});

test.each(['"Money"', '["Money"]', '[1,2]', '["Money",1,2]', '{"0":"Money","1":1}'])(
  'the content %s throws',
  (content) => expect(refusal(() => parse(`{"$:tagged":${content}}`)).code).toBe('INVALID_TAG'),
);
