import { afterAll, beforeAll, describe } from 'vitest';
import { startMysql } from './mysql.js';
import { startPostgres } from './postgres.js';
import { BUILDS, isSkipped } from './programs.js';

/** Repeats the tests that `body(build)` declares for each build of these kinds. */
export function describeBuilds(kinds, body) {
  for (const build of BUILDS.filter(({ kind }) => kinds.includes(kind))) {
    describe.skipIf(isSkipped(build))(build.name, () => body(build));
  }
}

/** Starts a build of PostgreSQL, MySQL or MariaDB. `settings` are its options by name. */
export const startSql = (build, settings) =>
  (build.kind === 'postgres' ? startPostgres : startMysql)(settings, build);

/**
 * Repeats the tests that `body(server)` declares on each SQL server of these dialects. The server has
 * its `name` and `dialect` at once, and its `url` and `port` while the tests run. `settings` has
 * the server's options, by dialect.
 */
export function describeServers(dialects, body, settings = {}) {
  describeBuilds(dialects, (build) => {
    const server = { name: build.name, dialect: build.kind };
    beforeAll(async () => {
      Object.assign(server, await startSql(build, settings[build.kind]));
    });
    afterAll(() => server.stop?.());
    body(server);
  });
}
