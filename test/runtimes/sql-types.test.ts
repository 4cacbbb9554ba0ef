import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, test } from 'vitest';
import { root } from '../support/examples.js';
import { outputOf, tool } from './tools.js';

const { folder } = inject('installed');
const FLAGS =
  '--strict --declaration --outDir out-sql --module node16 --target es2022 --lib es2022';

test('TypeScript 5.0 compiles a column that is typed with the fields of its key', async () => {
  copyFileSync(join(root, 'test/sql/typed-keys.test-d.ts'), join(folder, 'typed-keys.mts'));
  const args = [tool('typescript50', 'bin/tsc'), ...FLAGS.split(' '), 'typed-keys.mts'];
  expect((await outputOf(folder, process.execPath, ...args)).stdout).toBe('');
});
