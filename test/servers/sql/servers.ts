import { afterAll, beforeAll } from 'vitest';
import { startMariadb } from '../start/mariadb.js';
import { startPostgres } from '../start/postgres.js';
import { connect } from './drivers.js';

/** Starts both servers for one test file. `settings` has each server's settings, by dialect. */
export function useServers(settings = {}) {
  const servers = {};
  beforeAll(async () => {
    servers.postgres = await startPostgres(settings.postgres);
    servers.mysql = await startMariadb(settings.mysql);
  });
  afterAll(() => Promise.all(Object.values(servers).map((server) => server.stop())));
  return servers;
}

let databases = 0;

/** Creates an empty database on one of the servers, and gives its URL. */
export async function newDatabase(servers, dialect) {
  const name = `database${++databases}`;
  const admin = connect(dialect, servers[dialect].url);
  await admin.query(`CREATE DATABASE ${name}`).finally(admin.close);
  return new URL(name, servers[dialect].url).href;
}
