// Works out the README's table of peers, cell by cell.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { encode } from 'canonkey';
import stringify from 'fast-json-stable-stringify';
import { hash as hashIt } from 'hash-it';
import objectHash from 'object-hash';
import { hash as ohash } from 'ohash';
import safeStringify from 'safe-stable-stringify';
import { expect, test } from 'vitest';
import { root } from '../../support/examples.js';

const libraries = {
  canonkey: encode,
  'fast-json-stable-stringify': stringify,
  'safe-stable-stringify': safeStringify,
  ohash,
  'hash-it': hashIt,
  'object-hash': objectHash,
};

const gt = Symbol.for('gt');
const pairs = {
  '`Set {7}`, `Set {8}`': [{ s: new Set([7]) }, { s: new Set([8]) }],
  '`5n`, `5`': [{ n: 5n }, { n: 5 }],
  '`NaN`, `null`': [{ n: Number.NaN }, { n: null }],
  '`{[gt]: 5}`, `{[gt]: 6}`': [{ age: { [gt]: 5 } }, { age: { [gt]: 6 } }],
  "`{a: \"x',b:'y\"}`, `{a: 'x', b: 'y'}`": [{ a: "x',b:'y" }, { a: 'x', b: 'y' }],
};

function outcome(keyOf, [a, b]) {
  try {
    return keyOf(a) === keyOf(b) ? '**one key**' : 'two keys';
  } catch {
    return 'throws';
  }
}

test('the README says what each library makes of each pair', () => {
  const row = (cells) => `| ${cells.join(' | ')} |`;
  const table = [
    row(['values', ...Object.keys(libraries)]),
    row(Array(7).fill('---')),
    ...Object.entries(pairs).map(([name, pair]) =>
      row([name, ...Object.values(libraries).map((keyOf) => outcome(keyOf, pair))]),
    ),
  ];
  expect(readFileSync(join(root, 'README.md'), 'utf8')).toContain(table.join('\n'));
});
