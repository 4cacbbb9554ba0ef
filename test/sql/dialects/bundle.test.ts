import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { root } from '../../support/examples.js';

test.each([
  ['keyTable', 'sql', true],
  ['column', 'sql', false],
  ['sortKey', 'template', false],
])("a bundle of %s from %s has the key table's SQL: %s", async (name, entry, hasSql) => {
  const { outputFiles } = await build({
    stdin: { contents: `export { ${name} } from './src/${entry}/index.ts';`, resolveDir: root },
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  });
  expect(/SELECT |CREATE TABLE|AS hash/.test(outputFiles[0].text)).toBe(hasSql);
});
