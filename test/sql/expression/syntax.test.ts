// The pieces that only the engines of the server tests use, run here in PGlite.
import { PGlite } from '@electric-sql/pglite';
import { canonicalize, sha256, uuid } from 'canonkey';
import { afterAll, expect, test } from 'vitest';
import { escapeFixes, replaceEach, uuidOfHex } from '../../../src/sql/expression/syntax.js';
import { DIALECTS } from './dialects.js';

const db = new PGlite();
afterAll(() => db.close());

const literal = DIALECTS.postgres.values.string;

async function computeEach(sqlOf, inputs) {
  const { rows } = await db.query(
    `SELECT ${sqlOf('input')} AS output FROM unnest($1::text[]) AS input`,
    [inputs],
  );
  return rows.map(({ output }) => output);
}

test('escapes get lower-case hex, and text that only looks like one stays', async () => {
  const controls = Array.from({ length: 0x20 }, (_, unit) => String.fromCharCode(unit));
  const wanted = [...controls, '\\u001F', '\\\x1f', '\\\\u001F'].map((text) => canonicalize(text));
  const upperCase = wanted.map((json) =>
    json.replace(/\\(?:u(....)|.)/g, (all, hex) => (hex ? `\\u${hex.toUpperCase()}` : all)),
  );
  expect(
    await computeEach((input) => replaceEach(input, escapeFixes(), literal), upperCase),
  ).toEqual(wanted);
});

test('a SHA-256 in hex becomes the uuid, whatever digit the variant replaces', async () => {
  const keys = Array.from({ length: 200 }, (_, n) => ({ n }));
  const hashes = keys.map((key) => sha256(key));
  expect(new Set(hashes.map((hash) => hash[16])).size).toBe(16);
  const splice = (inner, start, length, text) => `overlay(${inner}, ${text}, ${start}, ${length})`;
  expect(await computeEach((input) => uuidOfHex(input, splice, literal), hashes)).toEqual(
    keys.map((key) => uuid(key)),
  );
});
