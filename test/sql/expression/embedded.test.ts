import { PGlite } from '@electric-sql/pglite';
import sqlite from 'node-sqlite3-wasm';
import { afterAll, describe } from 'vitest';
import { harness } from './harness.js';
import { testPostgres } from './postgres.suite.js';
import { testSqlite } from './sqlite.suite.js';

describe('node-sqlite3-wasm', () => {
  const db = new sqlite.Database();
  afterAll(() => db.close());
  testSqlite(harness('sqlite', async (sql, params) => db.all(sql, params)));
});

describe('PGlite', () => {
  const db = new PGlite();
  afterAll(() => db.close());
  testPostgres(harness('postgres', async (sql, params) => (await db.query(sql, params)).rows));
});
