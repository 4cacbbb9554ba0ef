import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import * as api from 'canonkey';
import { describe, expect, test } from 'vitest';
import { refusal } from '../support/refusal.js';
import vectors from '../vectors/core.json' with { type: 'json' };
import { runCoreVectors } from '../vectors/run-core.js';

test('the pinned vectors hold, before xxhash-wasm has loaded and after', async () => {
  const before = runCoreVectors(api, vectors);
  await api.ready();
  const results = [...before, ...runCoreVectors(api, vectors)];
  expect(results.length).toBeGreaterThan(12 * vectors.keys.length);
  expect(results.filter(({ got, wanted }) => got !== wanted)).toEqual([]);
});

const folder = new URL('../../../shared/rfc8785/', import.meta.url);
const read = (path) => readFileSync(new URL(path, folder));

const isMissing = !existsSync(folder);
if (isMissing) {
  // The default reporter counts skipped tests, but does not show why they were skipped.
  process.stderr.write(
    `Skipping the RFC 8785 tests: their data is not part of this repository, and ${fileURLToPath(folder)} does not exist.\n` +
      'They need input/ and output/ from testdata/ of github.com/cyberphone/json-canonicalization, and numbers.tsv with a line for each sample of appendix B: its 16 hex digits, a tab, and its text or ERROR.\n',
  );
}

describe.skipIf(isMissing)('the test data of RFC 8785', () => {
  test('each document becomes its output, byte for byte', () => {
    const names = readdirSync(new URL('input', folder));
    expect(names).toHaveLength(6);
    for (const name of names) {
      const value = JSON.parse(read(`input/${name}`).toString());
      expect(api.canonicalize(value)).toBe(read(`output/${name}`).toString());
      expect(api.encode(value)).toBe(read(`output/${name}`).toString('base64url'));
      const wrapped = api.CompositeKey.parse(`{"v":${read(`input/${name}`)}}`);
      expect(wrapped.canonical).toBe(`{"v":${read(`output/${name}`)}}`);
    }
  });

  test('each number is written or rejected as appendix B says', () => {
    const rows = [
      ...read('numbers.tsv')
        .toString()
        .matchAll(/^([\da-f]{16})\t(\S+)/gim),
    ];
    expect(rows.length).toBeGreaterThan(20);
    for (const [, bits, text] of rows) {
      const write = () => api.canonicalize(Buffer.from(bits, 'hex').readDoubleBE());
      if (text === 'ERROR') expect(refusal(write).code).toBe('UNSUPPORTED_VALUE');
      else expect(write()).toBe(text);
    }
  });
});
