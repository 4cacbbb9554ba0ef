import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { fastImports } from './test/support/fast-imports.js';
import { base } from './test/support/vitest-base.js';

export default defineConfig({
  plugins: [fastImports],
  test: {
    ...base,
    include: ['test/**/*.test.ts'],
    exclude: ['test/servers/**', 'test/runtimes/**'],
    // The default leaves one core idle, which is half of a small machine.
    maxWorkers: availableParallelism(),
  },
});
