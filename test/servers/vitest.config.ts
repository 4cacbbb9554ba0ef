import { defineConfig } from 'vitest/config';
import { fastImports } from '../support/fast-imports.js';
import { base } from '../support/vitest-base.js';
import { WORKERS } from './start/ports.js';

export default defineConfig({
  plugins: [fastImports],
  test: {
    ...base,
    include: ['test/servers/**/*.test.ts'],
    exclude: ['**/node_modules/**'],
    globalSetup: ['test/servers/start/list-skipped.js', 'test/servers/start/share-trino.js'],
    maxWorkers: WORKERS,
  },
});
