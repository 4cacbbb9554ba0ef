import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, inject, test } from 'vitest';
import { copyConsumer } from './consumer.js';
import { expectVectorsHold } from './report.js';
import { outputOf, tool } from './tools.js';

const { folder: installed, tarball } = inject('installed');
// Outside the other project, whose node_modules could otherwise stand in.
const folder = mkdtempSync(join(tmpdir(), 'canonkey-yarn-'));
const yarn = (...args) =>
  outputOf(folder, process.execPath, tool('@yarnpkg/cli-dist', 'bin/yarn.js'), ...args);

// The dependencies come from tarballs too, so Yarn needs no registry.
beforeAll(async () => {
  const manifest = (name) =>
    JSON.parse(readFileSync(join(installed, 'node_modules', name, 'package.json')));
  const resolutions = {};
  for (const name of Object.keys(manifest('canonkey').dependencies)) {
    const { stdout } = await outputOf(
      folder,
      'npm',
      'pack',
      '--prefer-offline',
      `${name}@${manifest(name).version}`,
    );
    resolutions[name] = `file:./${stdout.trim()}`;
  }
  const dependencies = { canonkey: `file:${tarball}` };
  writeFileSync(
    join(folder, 'package.json'),
    JSON.stringify({ type: 'module', dependencies, resolutions }),
  );
  writeFileSync(join(folder, '.yarnrc.yml'), 'enableNetwork: false\nglobalFolder: .yarn/global\n');
  copyConsumer(folder);
  await yarn('install', '--no-immutable');
}, 300_000);
afterAll(() => rmSync(folder, { recursive: true }));

test.each(['import.js', 'require.cjs'])(
  "Plug'n'Play gives the pinned vectors from %s",
  async (file) => {
    expectVectorsHold((await yarn('node', file)).stdout, { wasm: true });
  },
);

test('import and require give one copy of every export', async () => {
  expect(JSON.parse((await yarn('node', 'mixed.cjs')).stdout)).toEqual({ differing: [] });
});

test('the command runs from the archive', async () => {
  expect((await yarn('run', 'canonkey', 'digest', '{}')).stdout).toBe('2e1472b57af294d1\n');
});
