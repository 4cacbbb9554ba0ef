// Cloudflare's SQLite, in a Durable Object of a real workerd.
import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startDurableObject } from '../start/workerd.js';

let server = null;
beforeAll(async () => {
  const source = readFileSync(new URL('cloudflare-worker.js', import.meta.url), 'utf8');
  server = await startDurableObject(source);
});
afterAll(() => server?.stop());

async function check(name, input = {}) {
  const body = JSON.stringify(input);
  return (await fetch(`${server.url}/${name}`, { method: 'POST', body })).json();
}

test('a bigint cannot be bound', async () => {
  expect((await check('bigint')).message).toMatch(/BigInt/);
});

test.each(['PRIMARY KEY', 'UNIQUE', ''])(
  'neighbouring digests that are bound as strings are stored and found exactly (%s)',
  async (constraint) => {
    const digests = [2n ** 53n, 2n ** 63n - 3n, -(2n ** 63n)]
      .flatMap((n) => [n, n + 1n, n + 2n])
      .map(String);
    expect(await check('digests', { constraint, digests })).toEqual(
      digests.map((digest) => Array(2).fill(`integer ${digest}`)),
    );
  },
);

test('a digest that is read with no cast throws, and the error says to cast it', async () => {
  expect(await check('rounded')).toEqual({
    code: 'UNSAFE_INTEGER',
    message: expect.stringMatching(/CAST.*Cloudflare/),
  });
});

test.each([
  ['three-byte characters', '字'.repeat(1000), 1500],
  ['quotes', '"'.repeat(1000), 1500],
  ['half a megabyte each', 'x'.repeat(500_000), 6],
])('a key table sends keys of %s in values that D1 takes', async (_, text, count) => {
  const result = await check('keyTable', { text, count });
  expect(result).toEqual({ same: count, longest: expect.any(Number) });
  expect(result.longest).toBeLessThanOrEqual(2_000_000);
});
