// What the tests of Drizzle, TypeORM and Kysely share.
import Database from 'better-sqlite3';
import { CompositeKey } from 'canonkey';
import mysql from 'mysql2';
import pg from 'pg';
import { onTestFinished } from 'vitest';
import { familyOf } from '../../sql/suite/database.js';
import { EXACT_MYSQL } from './drivers.js';

/** The tokens of the first two differ only in letter case. */
export const [a, b, c] = ['aaa', 'aaG', '😀'].map((k) => CompositeKey.from({ k }));

export const FORMS = ['token', 'json', 'digest', 'uuid'];

/** What a column of this form gives back for a key. */
export const readBack = (form, key) =>
  ({ digest: key.digestInt64(), uuid: key.uuid() })[form] ?? key;

/** A driver's client for one test, with the options that keep a BIGINT exact. */
export function exactClient({ dialect, url }) {
  const client = {
    postgres: () => new pg.Pool({ connectionString: url }),
    mysql: () => mysql.createPool({ uri: url, ...EXACT_MYSQL }),
    sqlite: () => new Database(':memory:').defaultSafeIntegers(),
  }[familyOf({ dialect })]();
  onTestFinished(() =>
    dialect === 'sqlite' ? client.close() : new Promise((end) => client.end(end)),
  );
  return client;
}
