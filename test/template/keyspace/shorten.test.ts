import { createHash } from 'node:crypto';
import { field, identify, keyspace, template } from 'canonkey/template';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { refusal } from '../../support/refusal.js';
import { textFrom, unless } from '../arbitraries.js';

const limits = { maxBytes: 64, overflow: 'digest' };
const long = 'x'.repeat(100);
const hashTag = (key) => /^[^{]*\{([^}]+)\}/.exec(key)?.[1];

test('a key past maxBytes, counted in UTF-8, is rejected and does not parse', () => {
  const limited = template('k:%x%', { maxBytes: 8 });
  expect(limited({ x: 'ééé' })).toBe('k:ééé');
  expect(refusal(() => limited({ x: 'éééa' })).code).toBe('KEY_TOO_LONG');
  expect(refusal(() => limited({ x: ':::' })).code).toBe('KEY_TOO_LONG');
  expect(limited.parse('k:éééa')).toBeUndefined();
});

test('a shortened key keeps its head and hash tag, fits, and ends in the SHA-256', () => {
  const source = fc.constantFrom('k:%a%:%b%', 'k:{%a%}:%b%', 'k:%a%:{%b%}', '{k}:%a%:%b%');
  const text = textFrom(['a', 'é', '😀', ':', '{', 'x'.repeat(9), 'y'.repeat(30)], 10).map(
    (rest) => `v${rest}`,
  );
  let shortened = 0;
  fc.assert(
    fc.property(source, fc.record({ a: text, b: text }), (chosen, values) => {
      const whole = template(chosen)(values);
      const key = unless(['KEY_TOO_LONG'], () => template(chosen, limits)(values));
      if (Buffer.byteLength(whole) <= 64) return key === whole;
      if (key === undefined) return Buffer.byteLength(hashTag(whole)) > 20;
      shortened++;
      expect(Buffer.byteLength(key)).toBeLessThanOrEqual(64);
      expect(key.isWellFormed() && whole.startsWith(key.slice(0, key.lastIndexOf('%~')))).toBe(
        true,
      );
      expect(hashTag(key)).toBe(hashTag(whole));
      expect(key.slice(-32)).toBe(createHash('sha256').update(whole).digest('hex').slice(0, 32));
    }),
  );
  expect(shortened).toBeGreaterThan(20);
});

test('no value imitates a shortened key', () => {
  const text = template('k:%x%', limits);
  const raw = template('k:%x%', { ...limits, fields: { x: field.raw() } });
  const key = text({ x: long });
  expect(text({ x: key.slice(2) })).not.toBe(key);
  expect(refusal(() => raw({ x: key.slice(2) })).code).toBe('AMBIGUOUS_KEY');
  expect([text.parse(key), raw.parse(key)]).toEqual([undefined, undefined]);
});

test('identify gives what a shortened key still shows', () => {
  const keys = keyspace({ page: 'page:%site%:%path%', hits: 'page:%site%:%path%:hits' }, limits);
  for (const name of ['page', 'hits']) {
    expect(identify(keys, keys[name]({ site: 'a', path: long }))).toEqual({
      name,
      parameters: { site: 'a' },
      shortened: true,
    });
  }
});

test.each([
  ['after the head', `${long}{id}`, '{id}'],
  ['with no end of its own', `${long}{id`, '{id:{app}'],
])('identify knows a key whose hash tag starts in a raw value %s', (_, p, tag) => {
  const keys = keyspace({ q: template('q:%p%:{app}', { fields: { p: field.raw() } }) }, limits);
  const key = keys.q({ p });
  expect(key).toContain(`%~${tag}`);
  expect(identify(keys, key)).toEqual({ name: 'q', parameters: {}, shortened: true });
});

test('identify does not guess between entries that only a lost field tells apart', () => {
  const typed = (x) => template('k:%a%:%x%', { fields: { x } });
  const keys = keyspace({ id: typed(field.int()), on: typed(field.day()) }, limits);
  const key = keys.id({ a: long, x: 1 });
  expect([identify(keys, key), identify(keys.on, key)]).toEqual([undefined, undefined]);
});

test("a template's limit takes the place of its keyspace's", () => {
  const strict = template('b:%x%', { overflow: 'refuse' });
  const keys = keyspace({ wide: template('a:%x%', { maxBytes: 200 }), strict }, limits);
  expect(keys.wide({ x: long })).toBe(`a:${long}`);
  expect(refusal(() => keys.strict({ x: long })).code).toBe('KEY_TOO_LONG');
});

test('a limit with no room for the hash is rejected', () => {
  expect(refusal(() => template('k', { ...limits, maxBytes: 39 })).code).toBe('INVALID_ARGUMENT');
});
