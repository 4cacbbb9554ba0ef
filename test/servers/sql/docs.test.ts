import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { blocksOf, pagesAbout, root, runExamples, withAssertions } from '../../support/examples.js';
import { nodeBinary } from '../../support/nodes.js';
import { run } from '../start/process.js';
import { startDurableObject } from '../start/workerd.js';
import { newDatabase, useServers } from './servers.js';

const servers = useServers();

test.each(pagesAbout('sql'))('the examples of %s compile and give what they say', async (page) =>
  runExamples(page, {
    folder: fileURLToPath(new URL('..', import.meta.url)),
    env: {
      DATABASE_URL: await newDatabase(servers, 'postgres'),
      MYSQL_URL: await newDatabase(servers, 'mysql'),
    },
  }),
);

/** The example that imports `module`. It is a `js` block, because it needs another runtime. */
function exampleWith(module) {
  const blocks = blocksOf('docs/guides/sql-drivers.md', 'js').filter((block) =>
    block.includes(module),
  );
  expect(blocks).toEqual([expect.stringContaining('// =>')]);
  return withAssertions(blocks[0]);
}

test('the node:sqlite example gives what it says on the current Node', async () => {
  const folder = mkdtempSync(join(root, '.examples-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'page.mts'), exampleWith('node:sqlite'));
  await run(nodeBinary('current'), [join(folder, 'page.mts')]);
});

test('the Cloudflare example gives what it says in workerd', async () => {
  const { url, stop } = await startDurableObject(exampleWith('cloudflare:workers'));
  onTestFinished(stop);
  expect(await (await fetch(url)).text()).toBe('Stored');
});
