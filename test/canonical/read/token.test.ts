import { CompositeKey, canonicalize, decode, encode } from 'canonkey';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { inNode } from '../../support/child.js';
import { refusal } from '../../support/refusal.js';
import { jsonValues } from '../../support/values.js';

describe('decode', () => {
  const fields = { k: '???>>>~~' };
  const token = encode(fields);
  const base64 = Buffer.from(JSON.stringify(fields)).toString('base64');

  test.each([
    ['padding', `${token}==`],
    ['the +/ alphabet', base64.replaceAll('=', '')],
    ['both', base64],
    ['a CHAR(n) column', token.padEnd(64)],
    ['a pasted line', `\t${base64}\r\n`],
  ])('forgives %s, unless it is strict', (_, carried) => {
    expect(carried).not.toBe(token);
    expect(decode(carried)).toEqual(fields);
    expect(CompositeKey.decode(carried).encode()).toBe(token);
    expect(refusal(() => decode(carried, { strict: true })).message).toMatch(/strict/);
  });

  const key = CompositeKey.from({ seasonId: '45045054', matchId: '66724565' });

  test.each([
    [key.digest(), /looks like a digest/],
    [String(key.digestInt64()), /looks like a digest/],
    [key.sha256(), /looks like a SHA-256/],
    [key.uuid(), /looks like a UUID/],
    [key.canonical, /CompositeKey\.parse/],
    [JSON.stringify(key), /in quotes/],
    [key.encode().slice(0, 40), /cut short/],
    [key.encode().slice(0, 41), /cut short/],
    [`${token.slice(0, 4)} ${token.slice(4)}`, /" " at index 4/],
    [`${token}===`, /"=" at index/],
    ['e31', /damaged/],
    ['IsMi', /damaged/],
    ['eyJiIjoxLCJhIjoyfQ', /not canonical/],
    ['aGVsbG8', /does not hold JSON/],
    ['', /empty/],
  ])('says what %s is', (text, message) => {
    const error = refusal(() => decode(text));
    expect(error.code).toBe('INVALID_TOKEN');
    expect(error.message).toMatch(message);
    expect(error.message).not.toContain(key.encode().slice(0, 30));
  });

  test('accepts a text exactly when JSON.parse and the writer give it back', () => {
    const piece = fc.constantFrom(
      ...'{}[],:"\\ \n01-+.eEué',
      'true',
      'null',
      '\\u0061',
      '\\ud83d',
      '\\n',
      '',
    );
    const check = (value, place, cut, pieces) => {
      const whole = canonicalize(value);
      const at = place % (whole.length + 1);
      const text = (whole.slice(0, at) + pieces.join('') + whole.slice(at + cut)).toWellFormed();
      const token = Buffer.from(text).toString('base64url');
      let wanted: unknown;
      try {
        wanted = canonicalize(JSON.parse(text)) === text ? JSON.parse(text) : undefined;
      } catch {}
      if (wanted === undefined) refusal(() => decode(token));
      else expect(JSON.stringify(decode(token))).toBe(JSON.stringify(wanted));
    };
    const pieces = fc.array(piece, { maxLength: 2 });
    fc.assert(fc.property(jsonValues, fc.nat(), fc.nat(2), pieces, check), { numRuns: 10_000 });
  });

  test('reads any name where Object.prototype is frozen', () => {
    const script = `
      import { decode, encode } from 'canonkey';
      Object.freeze(Object.prototype);
      print(decode(encode({ constructor: 1, toString: 2 })));`;
    expect(JSON.stringify(inNode(script))).toBe('[{"constructor":1,"toString":2}]');
  });

  test('rejects arguments that it does not take', () => {
    for (const args of [
      [null],
      [7],
      [token, { strit: true }],
      [token, { strict: 1 }],
      [token, 0],
    ]) {
      expect(refusal(() => decode(...args)).code).toBe('INVALID_ARGUMENT');
    }
  });

  test('as a CompositeKey takes only an object of fields', () => {
    for (const value of [[1], 'a', null, 1n, new Set(), new Date(0)]) {
      expect(refusal(() => CompositeKey.decode(encode(value))).code).toBe('INVALID_TOKEN');
    }
  });
});
