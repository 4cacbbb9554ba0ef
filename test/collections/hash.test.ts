import { afterEach, expect, test, vi } from 'vitest';
import { Block } from '../../src/codec/block.js';

afterEach(() => vi.unstubAllGlobals());

/** The hashes of a few keys in a new copy of the module, as another process would have. */
async function hashesOfNewCopy() {
  vi.resetModules();
  const { secretHash } = await import('../../src/collections/hash.js');
  const hashes = () => [0, 1, 5].map((length) => secretHash(new Block(16), length)).join();
  expect(hashes()).toBe(hashes());
  return hashes();
}

test.each([
  ['with crypto', globalThis.crypto],
  ['without crypto', undefined],
])('each process has a secret of its own, %s', async (_, crypto) => {
  vi.stubGlobal('crypto', crypto);
  expect(await hashesOfNewCopy()).not.toBe(await hashesOfNewCopy());
});

test("both words of the platform's random secret change the hashes", async () => {
  const seen = new Set();
  for (const secret of [
    [1, 2],
    [1, 2],
    [3, 2],
    [1, 3],
  ]) {
    vi.stubGlobal('crypto', { getRandomValues: (words) => Object.assign(words, secret) });
    seen.add(await hashesOfNewCopy());
  }
  expect(seen.size).toBe(3);
});
