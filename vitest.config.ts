import { defineConfig } from 'vitest/config';
import { base } from './test/support/vitest-base.js';

export default defineConfig({
  test: {
    ...base,
    include: ['test/**/*.test.ts'],
    exclude: ['test/servers/**', 'test/runtimes/**'],
  },
});
