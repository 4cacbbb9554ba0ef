import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'vitest';
import { bundle } from './bundle.js';
import { useProject } from './project.js';
import { expectVectorsHold } from './report.js';

const BABEL =
  "module.exports = { presets: [['@babel/preset-env', { targets: { node: 'current' } }]] };";
/** What `nest new` and `tsc --init` have in common. */
const TSCONFIG = {
  compilerOptions: {
    module: 'commonjs',
    target: 'es2021',
    strict: true,
    esModuleInterop: true,
    skipLibCheck: true,
  },
};

const testFile = (entries) => `${entries.replace(/^export .*/m, '')}
const { startReport } = require('./report.cjs');
test('reports', async () => {
  const report = await startReport({ core, compat, mini, redis, sql, template })();
  require('node:fs').writeFileSync(process.cwd() + '/report.json', report);
  expect(core.CompositeKey.from({ a: 1 })).toEqual(core.CompositeKey.from({ a: 1 }));
  expect(core.CompositeKey.from({ a: 1 })).not.toEqual(core.CompositeKey.from({ a: 2 }));
});`;

describe.each(['jest-29', 'jest-30'])('%s', (name) => {
  const project = useProject(name);

  test.each([
    ['babel-jest', 'js', [], true],
    ['ts-jest', 'ts', ['--preset', 'ts-jest'], true],
    // jsdom has no TextEncoder, which xxhash-wasm needs.
    ['babel-jest in jsdom', 'js', ['--env', 'jsdom'], false],
  ])('gives the pinned vectors with %s', async (_, extension, flags, wasm) => {
    const path = (file) => join(project.folder, file);
    const file = `keys.test.${extension}`;
    writeFileSync(
      path('report.cjs'),
      await bundle(path('consumer'), "export * from './report.js';", { format: 'cjs' }),
    );
    writeFileSync(path('report.json'), '');
    writeFileSync(path('babel.config.js'), BABEL);
    writeFileSync(path('tsconfig.json'), JSON.stringify(TSCONFIG));
    writeFileSync(path(file), testFile(readFileSync(path('consumer/entries.js'), 'utf8')));
    await project.node(
      project.tool('jest/bin/jest.js'),
      '--cacheDirectory',
      path('.cache'),
      ...flags,
      '--',
      file,
    );
    expectVectorsHold(readFileSync(path('report.json'), 'utf8'), { wasm });
  });
});
