import { spawnSync } from 'node:child_process';
import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, test } from 'vitest';
import { root } from '../support/examples.js';
import { tool } from './tools.js';

const { folder } = inject('installed');
const FLAGS =
  '--strict --declaration --emitDeclarationOnly --outDir row-types --module node16 --target es2022 --lib es2022';

const MISSPELT = `import { dedupe, groupBy } from 'canonkey';
declare const rows: { email: string; day: string }[];
dedupe(rows, ['emial']);
groupBy(rows, ['emial']);
`;

test.each([
  ['TypeScript 5.0', () => tool('typescript50', 'bin/tsc')],
  ['the current TypeScript', () => join(root, 'node_modules/typescript/bin/tsc')],
])('%s compiles the look-up by a row, and lists the names for a misspelt one', (_, tsc) => {
  copyFileSync(join(root, 'test/collections/rows.test-d.ts'), join(folder, 'rows.mts'));
  copyFileSync(join(root, 'test/key/definition/typed-rows.test-d.ts'), join(folder, 'typed.mts'));
  writeFileSync(join(folder, 'misspelt.mts'), MISSPELT);
  const args = [tsc(), ...FLAGS.split(' '), 'rows.mts', 'typed.mts', 'misspelt.mts'];
  const { stdout } = spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
  const errors = stdout.trim().split(/\n(?=\S)/);
  expect(errors.map((error) => error.split(',')[0])).toEqual(['misspelt.mts(3', 'misspelt.mts(4']);
  for (const error of errors) expect(error).toMatch(/'"(day" \| "email|email" \| "day)"'/);
  expect(errors[0]).not.toContain('=>');
});
