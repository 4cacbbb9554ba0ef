// Runs a guide's own examples with a test's values, so that a test of a recipe cannot drift from it.
import assert from 'node:assert/strict';
import { transformSync } from 'esbuild';
import { blocksOf, withAssertions } from '../../support/examples.js';

/** The one `ts` block of a page that holds `text`. */
export function blockWith(page, text) {
  const blocks = blocksOf(page, 'ts').filter((block) => block.includes(text));
  assert.equal(blocks.length, 1, `${page} must have one example with ${text}`);
  return blocks[0];
}

const AsyncFunction = (async () => {}).constructor;

/** Runs blocks with their assertions. `given` has what they import or take from earlier blocks. */
export function runBlocks(blocks, given) {
  const source = withAssertions(blocks.join('\n')).replace(/^import .*/gm, '');
  const { code } = transformSync(source, { loader: 'ts' });
  return new AsyncFunction('$assert', ...Object.keys(given), code)(assert, ...Object.values(given));
}
