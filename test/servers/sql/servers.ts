import { describe, onTestFinished } from 'vitest';
import { describeServers } from '../start/each-build.js';
import { connect } from './drivers.js';

export const SERVER_DIALECTS = ['postgres', 'mysql', 'mariadb'];

/** Repeats the tests of `body(server)` on every SQL server, and on SQLite, which has no `url`. */
export function describeDatabases(body, settings) {
  describeServers(SERVER_DIALECTS, body, settings);
  describe('sqlite', () => body({ name: 'sqlite', dialect: 'sqlite' }));
}

/** One session with a server, until the end of the test. */
export function session({ dialect, url }) {
  const db = connect(dialect, url);
  onTestFinished(db.close);
  return db;
}

let databases = 0;

/** Creates an empty database on a server, and gives its URL. */
export async function newDatabase({ dialect, url }) {
  const name = `database${++databases}`;
  const admin = connect(dialect, url);
  await admin.query(`CREATE DATABASE ${name}`).finally(admin.close);
  return new URL(name, url).href;
}
