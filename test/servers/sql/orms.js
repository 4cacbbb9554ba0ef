// What the tests of Drizzle, TypeORM and Kysely share.
import Database from 'better-sqlite3';
import { CompositeKey } from 'canonkey';
import mysql from 'mysql2';
import pg from 'pg';
import { onTestFinished } from 'vitest';
import { EXACT_MYSQL } from './drivers.js';

/** The tokens of the first two differ only in letter case. */
export const [a, b, c] = ['aaa', 'aaG', '😀'].map((k) => CompositeKey.from({ k }));

export const FORMS_BY_DIALECT = ['postgres', 'mysql', 'sqlite'].flatMap((dialect) =>
  ['token', 'json', 'digest', 'uuid'].map((form) => [dialect, form]),
);

/** What a column of this form gives back for a key. */
export const readBack = (form, key) =>
  ({ digest: key.digestInt64(), uuid: key.uuid() })[form] ?? key;

/** A driver's client for one test, with the options that keep a BIGINT exact. */
export function exactClient(servers, dialect) {
  const client = {
    postgres: () => new pg.Pool({ connectionString: servers.postgres.url }),
    mysql: () => mysql.createPool({ uri: servers.mysql.url, ...EXACT_MYSQL }),
    sqlite: () => new Database(':memory:').defaultSafeIntegers(),
  }[dialect]();
  onTestFinished(() =>
    dialect === 'sqlite' ? client.close() : new Promise((end) => client.end(end)),
  );
  return client;
}
