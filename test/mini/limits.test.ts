import * as main from 'canonkey';
import * as mini from 'canonkey/mini';
import { describe, expect, test } from 'vitest';
import { inNode } from '../support/child.js';
import { obviousText } from '../support/oracle.js';
import { nested } from '../support/values.js';
import { judgeBy, outcomeOf } from './rule.js';

const MAX = 16 * 1024 * 1024;
const judge = judgeBy(main);
const tokenOf = (text) => Buffer.from(text).toString('base64url');
const codeOf = (run, input) => outcomeOf(run, input).error?.code;
const codesOf = (value) => [mini, main].map((entry) => codeOf(entry.canonicalize, value));

describe('128 levels, counted on the text', () => {
  test.each([
    ['a number', 0, 0],
    ['a URL', new URL('https://example.com'), 0],
    ['an object', {}, 1],
    ['a bigint', 1n, 1],
    ['a Date', new Date(0), 1],
    ['bytes', Uint8Array.of(1), 1],
    ['a Set', new Set([1]), 2],
    ['an empty Map', new Map(), 2],
    ['a Map whose entry is left out', new Map([[1, undefined]]), 2],
    ['a Map', new Map([[1, 2]]), 3],
    ['a Set of a Map of a bigint', new Set([new Map([[1, 2n]])]), 6],
  ])('%s fits at the edge, and not past it', (_, inner, levels) => {
    const fits = nested(128 - levels, inner);
    expect([judge('encode', fits), judge('decode', main.encode(fits))]).toEqual(['same', 'same']);
    expect(codesOf([fits])).toEqual(['TOO_DEEP', 'TOO_DEEP']);
    expect(judge('decode', tokenOf(`[${main.canonicalize(fits)}]`))).toBe('both refuse');
  });

  test.each([undefined, Number.NaN, new Date('')])('%s takes two levels of a query key', (x) => {
    const verdicts = [125, 126].map((levels) => judge('queryKeyHash', nested(levels, [x])));
    expect(verdicts).toEqual(['same', 'both refuse']);
  });

  test('far past it, the stack holds', () => {
    const endless = () => ({ toJSON: endless });
    expect(codeOf(mini.encode, nested(1e6))).toBe('TOO_DEEP');
    expect(judge('decode', tokenOf('['.repeat(1e5) + ']'.repeat(1e5)))).toBe('both refuse');
    expect(judge('encode', endless())).toBe('both refuse');
  });

  test.each([
    ['an object', (holder) => holder],
    ['a Set', (holder) => new Set([holder])],
    ["a Map's key", (holder) => new Map([[holder, 1]])],
  ])('a cycle through %s ends at a limit', (_, link) => {
    const codes = ['', 'x'.repeat(1e6)].map((load) => {
      const holder = { load };
      holder.self = link(holder);
      return codeOf(mini.encode, holder);
    });
    expect(codes).toEqual(['TOO_DEEP', 'TOO_LARGE']);
  });
});

describe('16 MiB of UTF-8', () => {
  /** `bulk` beside as much padding as makes the text `size` bytes long. */
  const padded = (bulk, size) => [
    bulk,
    'a'.repeat(size - Buffer.byteLength(main.canonicalize([bulk, '']))),
  ];

  test.each([
    ['ASCII', () => ''],
    ['two-byte text', () => 'é'.repeat(MAX / 2 - 8)],
    ['three-byte text', () => '字'.repeat(MAX / 3 - 3)],
    ['four-byte text', () => '😀'.repeat(1e5)],
    ['escapes', () => '\n\0\ud83d'.repeat(1e5)],
    ['a name that looks like a tag', () => ({ '$:é': 1 })],
    ['tags', () => [new Set(['b', 'é']), new Map([[1, new Date(0)]]), new Uint8Array(1e5)]],
    ['a long bigint', () => 1n - 10n ** 5000n],
    ['many items', () => Array(1e6).fill(0)],
  ])('with %s fit, and one byte more does not', (_, make) => {
    expect(judge('canonicalize', padded(make(), MAX))).toBe('same');
    expect(codesOf(padded(make(), MAX + 1))).toEqual(['TOO_LARGE', 'TOO_LARGE']);
  });

  test('the largest token is read, and the next is not', () => {
    const [fits, past] = [2, 1].map((quotes) => tokenOf(obviousText('a'.repeat(MAX - quotes))));
    expect([judge('decode', fits), judge('decode', past)]).toEqual(['same', 'both refuse']);
  });

  test.each([
    ['arrays', (inner) => [inner, inner]],
    ['objects', (inner) => ({ left: inner, right: inner })],
    ['Sets', (inner) => new Set([0, 1].map((n) => [inner, n]))],
    ['Sets of equal members', (inner) => new Set([[inner], [inner]])],
    ['Maps', (inner) => new Map().set(0, inner).set(1, inner)],
  ])('shared %s that would expand to terabytes are refused', (_, double) => {
    const bomb = Array.from({ length: 40 }).reduce(double, 'x'.repeat(2000));
    expect(codeOf(mini.encode, bomb)).toBe('TOO_LARGE');
  });

  test('the repeated members of a Set count toward it, in bytes', () => {
    const repeated = (count, text) => new Set(Array.from({ length: count }, () => [text]));
    const million = 'é'.repeat(5e5);
    const verdicts = [16, 17, 18].map((count) => judge('canonicalize', repeated(count, million)));
    // The main entry has a second limit of the same size for the repeats.
    expect(verdicts).toEqual(['same', 'only mini refuses', 'both refuse']);
    expect(judge('canonicalize', repeated(2, 'x'.repeat(9e6)))).toBe('both refuse');
  });

  test('one value far past it is refused before it is written, in a small heap', () => {
    const source = `
      import { decode, queryKeyHash } from 'canonkey/mini';
      const codeOf = (run, input) => { try { run(input); } catch (error) { return error.code; } };
      const values = ['\\0'.repeat(1e8), new Uint8Array(5e8), 1n << 200_000_000n, Array(4e9)];
      print([...values.map((value) => codeOf(queryKeyHash, value)), codeOf(decode, 'W'.repeat(1e8))]);`;
    const [codes] = inNode(source, { flags: ['--max-old-space-size=256'] });
    expect(codes).toEqual([...Array(4).fill('TOO_LARGE'), 'INVALID_TOKEN']);
  });
});
