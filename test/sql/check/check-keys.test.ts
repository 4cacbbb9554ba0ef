import { defineKey, encode } from 'canonkey';
import { checkKeys } from 'canonkey/sql';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { refusal } from '../../support/refusal.js';

const fields = { id: 'bigint', code: 'string', tag: { type: 'string', optional: 'if-null' } };
const Sale = defineKey(fields, { extra: 'ignore' });
const row = { id: '7', code: 'DE', tag: null };
const key = Sale.from(row);
const messageOf = (rows, stored = 'k') => {
  const error = refusal(() => checkKeys(Sale, rows, stored));
  expect(error.code).toBe('KEY_MISMATCH');
  return error.message.split('\n');
};

test.each([
  ['json', key.canonical],
  ['json as bytes', Buffer.from(key.canonical)],
  ['a token', key.encode()],
  ['a key, as an ORM gives it', key],
  ['a uuid', key.uuid().toUpperCase()],
  ['a sha256', key.sha256()],
])('it counts the rows whose key is stored as %s', (_, k) => {
  expect(
    checkKeys(
      Sale,
      [
        { ...row, k },
        { ...row, k },
      ],
      'k',
    ),
  ).toBe(2);
  expect(checkKeys(Sale, new Set([row]), () => k)).toBe(1);
  expect(messageOf([{ ...row, id: 8, k }])[0]).toContain('in 1 of 1 row.');
});

test('a definition that refuses extra members takes the stored key, and no other', () => {
  const stored = { id: 7, k: encode({ id: 7 }) };
  for (const Key of [
    defineKey({ id: 'int' }),
    defineKey(['id']),
    defineKey(z.object({ id: z.int() })),
  ]) {
    expect(checkKeys(Key, [stored], 'k')).toBe(1);
    expect(refusal(() => checkKeys(Key, [{ ...stored, note: 1 }], 'k')).message).toContain(
      '"note" is refused',
    );
  }
});

test.each([key.canonical, key.encode()])(
  'each field that differs or is refused has a line',
  (k) => {
    const rows = [{}, { code: 'DE ' }, { code: 'de', tag: 'a' }, { id: 1.5 }].map((change) => ({
      ...row,
      ...change,
      k,
    }));
    expect(messageOf(rows)).toEqual([
      "The program does not have the database's key in 3 of 4 rows.",
      '- The field "code" differs in 2 rows. At index 1: the program has "DE ", and the database has "DE".',
      '- The field "tag" differs in 1 row. At index 2: the program has "a", and the database has no such field.',
      expect.stringMatching(
        /^- The field "id" is refused in 1 row. At index 3: expected a bigint.* 1.5/,
      ),
    ]);
  },
);

test('for a hash, it gives the count and says to select json', () => {
  const rows = [7, 8, 9].map((id) => ({ ...row, id, k: key.uuid() }));
  expect(messageOf(rows)[1]).toMatch(
    /hash differs in 2 rows. At index 1: .*Select the form 'json'/,
  );
});

test('long values are shown where they differ, and so is a text that is not canonical', () => {
  const [ours, theirs] = ['a', 'b'].map((end) => ({ ...row, code: 'x'.repeat(500) + end }));
  expect(messageOf([{ ...ours, k: Sale.encode(theirs) }])[1]).toMatch(
    /has …x{30}a", .* has …x{30}b"/,
  );
  expect(messageOf([{ ...row, k: key.canonical.replace(',', ', ') }])[1]).toContain(
    'The text of the key differs',
  );
});

test.each([
  ['no rows', [Sale, [], 'k']],
  ['a result in place of its rows', [Sale, { rows: [row] }, 'k']],
  ['a row with no stored key', [Sale, [row], 'k']],
  ['a stored key that is NULL', [Sale, [{ ...row, k: null }], 'k']],
  ['a digest', [Sale, [row], () => key.digestInt64()]],
  ['parsed JSON', [Sale, [row], () => key.toObject()]],
  ['a declaration', [fields, [row], () => key]],
  ['no third argument', [Sale, [row]]],
])('it cannot pass with %s', (_, args) => {
  expect(refusal(() => checkKeys(...args)).code).toBe('INVALID_ARGUMENT');
});
