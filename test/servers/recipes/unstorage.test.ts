// What "Other stores" in docs/guides/templates.md says of unstorage.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { sha256 } from 'canonkey';
import { template } from 'canonkey/template';
import { createStorage } from 'unstorage';
import fsLite from 'unstorage/drivers/fs-lite';
import memory from 'unstorage/drivers/memory';
import { expect, onTestFinished, test } from 'vitest';

const page = template('page:%site%:%path%');
const MERGED = [
  ['it cuts a key at "?"', { site: 's', path: 'a?x=1' }, { site: 's', path: 'a?x=2' }],
  ['"/" is a ":"', { site: 'a/b', path: 'c' }, { site: 'a', path: 'b/c' }],
  ['"\\" is a "/"', { site: 's', path: 'a\\b' }, { site: 's', path: 'a/b' }],
  ['it drops empty parts', { site: '', path: 'a' }, { site: 'a', path: '' }],
];

test.each(MERGED)('two keys are one, because %s', async (_, first, second) => {
  const storage = createStorage();
  expect(page(first)).not.toBe(page(second));
  await storage.setItem(page(first), 'first');
  expect(await storage.getItem(page(second))).toBe('first');
});

function inFiles() {
  const base = mkdtempSync(join(tmpdir(), 'canonkey-unstorage-'));
  onTestFinished(() => rmSync(base, { recursive: true }));
  return fsLite({ base });
}

test.each([
  ['memory', memory],
  ['files', inFiles],
])('in %s, the hashes of keys stay apart', async (_, driver) => {
  const storage = createStorage({ driver: driver() });
  const others = ['A', 'a', 'a$', '..', 'x'.repeat(5000)].map((path) => ({ site: 's', path }));
  const keys = [...MERGED.flatMap(([, ...pair]) => pair), ...others].map(page);
  for (const key of keys) await storage.setItem(sha256(key), key);
  expect(await Promise.all(keys.map((key) => storage.getItem(sha256(key))))).toEqual(keys);
});
