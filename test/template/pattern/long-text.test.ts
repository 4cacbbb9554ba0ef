// On these texts a parser that backtracks or rescans needs 10¹² steps or more, and never ends.
// bench/template.bench.js measures how the time grows.
import { field, identify, keyspace, sortKey, splitKey, template } from 'canonkey/template';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { textOf, unless } from '../arbitraries.js';

const LENGTH = 1_000_000;
const typed = { a: field.bigint(), b: field.token(), c: field.instant() };
const down = { a: field.desc(field.string()), b: field.desc(field.bigint()) };

const parsers = [
  template('%a%:%b%:%c%:%d%'),
  template('%a%a%b%aa%c%3A%d%', { separator: '' }),
  template('%a%:%b%:%c%', { fields: typed }),
  sortKey('%a%%b%%c%a%d%', { fields: down, maxBytes: 65_535 }),
];
const keys = keyspace({ a: '{%a%}%b%', b: '%a%:%b%' }, { maxBytes: 2e6, overflow: 'digest' });
const SHORTENED_END = `%~${'0'.repeat(38)}`;

test('parsing ends on any long text, with a right result or none', () => {
  const piece = textOf([...':a1z%{}~"\\@ \uD83D', '%3A', '%uD83D', '::', '%~'], 3);
  fc.assert(
    fc.property(piece, piece.filter(Boolean), piece, (start, unit, end) => {
      const text = start + unit.repeat(LENGTH / unit.length) + end;
      for (const parser of parsers) {
        for (const each of [text, text.slice(-16_000)]) {
          const values = parser.parse(each);
          expect(values === undefined || parser(values) === each).toBe(true);
        }
      }
      expect(identify(keys, text + SHORTENED_END)).toBeUndefined();
      expect(unless(['INVALID_JSON'], () => splitKey(text))).not.toEqual([]);
    }),
    { numRuns: 25, endOnFailure: true },
  );
});
