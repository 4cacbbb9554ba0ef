import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { inNode } from './support/child.js';

test('the build loads its portable SHA-256 only where the platform has none', () => {
  const program = (before) => `${before}
    const { cache } = (await import('node:module')).createRequire(process.cwd() + '/');
    const hash = (await import('canonkey')).sha256({});
    print({ hash, isLoaded: Object.keys(cache).some((path) => path.endsWith('sha256.js')) });`;
  const hash = createHash('sha256').update('{}').digest('hex');
  expect(inNode(program(''))).toEqual([{ hash, isLoaded: false }]);
  expect(inNode(program('delete process.getBuiltinModule;'))).toEqual([{ hash, isLoaded: true }]);
});
