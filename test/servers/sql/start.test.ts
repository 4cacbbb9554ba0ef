import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { describeBuilds, startSql } from '../start/each-build.js';
import { findBinary, run } from '../start/process.js';
import { connectMysql, connectPg } from './drivers.js';

test('a missing binary is a failure that names its package', () => {
  expect(() => findBinary('absent-initdb', 'postgresql')).toThrow(/apt-get install postgresql/);
});

test('a missing build is skipped and listed, but fails in CI', async () => {
  const empty = mkdtempSync(join(tmpdir(), 'canonkey-programs-'));
  onTestFinished(() => rmSync(empty, { recursive: true }));
  const script = `import { teardown } from './list-skipped.js';
    import { buildsOf } from './programs.js';
    teardown();
    for (const build of buildsOf('mysql')) build.program();`;
  const runWith = (env) =>
    run(process.execPath, ['--input-type=module', '--eval', script], {
      cwd: new URL('../start', import.meta.url),
      env: { CANONKEY_PROGRAMS: empty, PATH: '/usr/sbin', ...env },
    });
  expect((await runWith({})).stderr).toMatch(/Skipped: mysql-8.4 was not found.* mysql-server=8.4/);
  await expect(runWith({ CI: 'true' })).rejects.toThrow(/Error: mysql-8.4 was not found/);
  await expect(runWith({ CANONKEY_BUILDS: 'mysq' })).rejects.toThrow(/No build is named mysq/);
});

const VERSIONS = {
  postgresql: /^PostgreSQL/,
  'postgresql-18': /^PostgreSQL 18\./,
  mariadb: /MariaDB/,
  'mysql-8.4': /^8\.4\.\d+$/,
  mysql: /^[\d.]+$/,
};

describeBuilds(['postgres', 'mysql', 'mariadb'], (build) => {
  test('the server is what its name says, and leaves no files when it has stopped', async () => {
    const { url, stop } = await startSql(build);
    const [db, setting] =
      build.kind === 'postgres'
        ? [connectPg(url), "current_setting('data_directory')"]
        : [connectMysql(url, 'query'), '@@datadir'];
    const [{ folder, version }] = await db
      .query(`SELECT ${setting} AS folder, version() AS version`)
      .finally(db.close);
    const existed = existsSync(folder);
    await stop();
    expect(version).toMatch(VERSIONS[build.name]);
    expect([existed, existsSync(folder)]).toEqual([true, false]);
  });
});
