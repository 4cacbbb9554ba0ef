// On these texts a parser that backtracks or rescans needs 10¹² steps or more, and never ends.
// bench/template.bench.js measures how the time grows.
import { field, identify, joinKey, keyspace, sortKey, splitKey, template } from 'canonkey/template';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { textFrom, unless } from '../arbitraries.js';

const LENGTH = 1_000_000;
const PIECES = [...':a1z%{}~"\\@ \uD83D', '%3A', '%uD83D', '::', '%~'];

/** Runs `check` on long texts that repeat a few of `pieces`. */
function forLongTexts(check, { pieces = PIECES, numRuns = 25 } = {}) {
  const piece = textFrom(pieces, 3);
  fc.assert(
    fc.property(piece, piece.filter(Boolean), piece, (start, unit, end) => {
      check(start + unit.repeat(LENGTH / unit.length) + end);
    }),
    { numRuns, endOnFailure: true },
  );
}

const typed = { a: field.bigint(), b: field.token(), c: field.instant() };
const down = { a: field.desc(field.string()), b: field.desc(field.bigint()) };

const parsers = [
  template('%a%:%b%:%c%:%d%'),
  template('%a%a%b%aa%c%3A%d%', { separator: '' }),
  template('%a%:%b%:%c%', { fields: typed }),
  sortKey('%a%%b%%c%a%d%', { fields: down, maxBytes: 65_535 }),
];

test('parse ends on any long text, with a right result or none', () => {
  forLongTexts((text) => {
    for (const parser of parsers) {
      for (const each of [text, text.slice(-16_000)]) {
        const values = parser.parse(each);
        expect(values === undefined || parser(values) === each).toBe(true);
      }
    }
  });
});

test('parse gives back a long value', () => {
  const [parser] = parsers;
  forLongTexts((b) => expect(parser.parse(parser({ a: 1, b, c: 2, d: 3 })).b === b).toBe(true), {
    numRuns: 5,
  });
});

test('identify reads the slots in the long head of a shortened key', () => {
  const keysWith = (maxBytes) => keyspace({ k: '%a%:%b%' }, { maxBytes, overflow: 'digest' });
  // identify reads a slot only if the key has the entry's fingerprint and fills its maxBytes.
  const ending = keysWith(40).k({ a: 'a'.repeat(40), b: '' });
  const slot = template('%a%');
  const outcomes = new Set();
  const check = (text) => {
    const key = `${text}:${ending}`;
    const found = identify(keysWith(Buffer.byteLength(key)), key);
    const a = slot.parse(key.slice(0, key.indexOf(':')))?.a;
    expect(found?.parameters.a === a).toBe(true);
    outcomes.add(a === undefined ? 'rejected' : a.length > LENGTH / 10 ? 'long' : 'short');
  };
  forLongTexts(check, { pieces: ['a', '1', '~', '%3A', '%uD83D', '%', ':'] });
  expect([...outcomes].sort()).toEqual(['long', 'rejected', 'short']);
});

test('splitKey ends on any long text, and gives back a long part', () => {
  forLongTexts(
    (text) => {
      const parts = unless(['INVALID_JSON'], () => splitKey(text));
      if (!text.includes('@')) expect(parts.length).toBe(text.split('::').length);
      const [bare, { inner }, last] = splitKey(joinKey(text, { inner: text }, 1));
      expect([bare === text, inner === text, last]).toEqual([true, true, 1]);
    },
    { numRuns: 12 },
  );
});
