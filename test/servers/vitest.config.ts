import { defineConfig } from 'vitest/config';
import { base } from '../support/vitest-base.js';

export default defineConfig({
  test: {
    ...base,
    include: ['test/servers/**/*.test.ts'],
    exclude: ['**/node_modules/**'],
    globalSetup: ['test/servers/start/list-skipped.js'],
  },
});
