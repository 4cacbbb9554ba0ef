import { fileURLToPath } from 'node:url';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

/** What every suite's configuration shares: tests import the source by the package's own name. */
export const base = {
  root: here('../..'),
  alias: [
    { find: /^canonkey$/, replacement: here('../../src/index.ts') },
    { find: /^canonkey\/(\w+)$/, replacement: here('../../src/$1/index.ts') },
  ],
  setupFiles: [here('./seed.ts')],
  testTimeout: 120_000,
  hookTimeout: 120_000,
};
