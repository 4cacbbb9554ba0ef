import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import Database from 'better-sqlite3';
import { expect, onTestFinished, test } from 'vitest';
import { blocksOf, pagesAbout, root, runExamples, withAssertions } from '../../support/examples.js';
import { nodeBinary } from '../../support/nodes.js';
import { describeServers } from '../start/each-build.js';
import { startPostgres } from '../start/postgres.js';
import { run } from '../start/process.js';
import { startDurableObject } from '../start/workerd.js';
import { newDatabase } from './servers.js';

const folder = fileURLToPath(new URL('..', import.meta.url));
const usesMysql = (page) => blocksOf(page, 'ts').join().includes('MYSQL_URL');
const pages = pagesAbout('sql');

describeServers(['postgres'], (server) => {
  test.each(pages.filter((page) => !usesMysql(page)))(
    'the examples of %s compile and give what they say',
    async (page) => runExamples(page, { folder, env: { DATABASE_URL: await newDatabase(server) } }),
  );
});

describeServers(['mysql', 'mariadb'], (server) => {
  test.each(pages.filter(usesMysql))(
    'the examples of %s compile and give what they say',
    async (page) => {
      const { url, stop } = await startPostgres();
      onTestFinished(stop);
      await runExamples(page, {
        folder,
        env: { DATABASE_URL: url, MYSQL_URL: await newDatabase(server) },
      });
    },
  );
});

/** The examples of the key table's guide that have these texts, as one program. */
function exampleWith(...texts) {
  const all = ['ts', 'js'].flatMap((language) =>
    blocksOf('docs/guides/sql-key-table.md', language),
  );
  const blocks = all.filter((block) => texts.some((text) => block.includes(text)));
  expect(blocks).toHaveLength(texts.length);
  expect(blocks.join()).toContain('// =>');
  return withAssertions(blocks.join('\n'));
}

const driverExample = (module) =>
  `import { keyTable } from 'canonkey/sql';\n${exampleWith('function check', `from '${module}'`)}`;

test.each([
  ['node:sqlite', 'app.db', driverExample('node:sqlite')],
  ['libsql', 'local.db', driverExample('@libsql/client')],
])('the %s example waits for another process, and gives what it says', async (_, file, source) => {
  const cwd = mkdtempSync(join(folder, '.examples-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(root, join(cwd, 'node_modules/canonkey'));
  writeFileSync(join(cwd, 'page.mts'), `console.log('started');\n${source}`);
  const other = new Database(join(cwd, file)).exec('BEGIN EXCLUSIVE');
  const running = run(nodeBinary('current'), ['page.mts'], { cwd });
  running.child.stdout.once('data', () => setTimeout(() => other.close(), 500));
  await running;
  expect(other.open).toBe(false);
});

test('the Cloudflare example gives what it says in workerd', async () => {
  const { url, stop } = await startDurableObject(exampleWith('cloudflare:workers'));
  onTestFinished(stop);
  expect(await (await fetch(url)).text()).toBe('Stored');
});
