// Each driver at its default settings, behind `{ query(sql, params), close() }`.
import { execFileSync } from 'node:child_process';
import { deserialize, serialize } from 'node:v8';
import { DuckDBInstance } from '@duckdb/node-api';
import { PGlite } from '@electric-sql/pglite';
import { createClient } from '@libsql/client';
import sqliteWasm from 'node-sqlite3-wasm';
import { nodeBinary } from '../../support/nodes.js';
import { connectMysql, connectPg, connectSqlite } from '../sql/drivers.js';
import { connectPostgresJs } from '../sql/tools.js';

const NODE_SQLITE = `
  const v8 = require('node:v8');
  const [file, sql, params] = v8.deserialize(require('node:fs').readFileSync(0));
  const db = new (require('node:sqlite').DatabaseSync)(file);
  process.stdout.write(v8.serialize(db.prepare(sql).all(...params)));`;

function connectNodeSqlite(file) {
  const run = (input) =>
    execFileSync(nodeBinary('current'), ['-e', NODE_SQLITE], { input, stdio: 'pipe' });
  return {
    query: async (sql, params = []) => deserialize(run(serialize([file, sql, params]))),
    close() {},
  };
}

function connectPglite() {
  const db = new PGlite();
  return {
    query: async (sql, params) => (await db.query(sql, params)).rows,
    close: () => db.close(),
  };
}

function connectLibsql(file) {
  const db = createClient({ url: `file:${file}` });
  return {
    query: async (sql, args = []) => (await db.execute({ sql, args })).rows,
    close: () => db.close(),
  };
}

function connectSqliteWasm(file) {
  const db = new sqliteWasm.Database(file);
  return { query: async (sql, params) => db.all(sql, params), close: () => db.close() };
}

/** `method` is the one that gives the rows. */
export async function connectDuckdb(method) {
  // It would otherwise download an extension that it lacks.
  const instance = await DuckDBInstance.create(':memory:', {
    autoinstall_known_extensions: 'false',
  });
  const connection = await instance.connect();
  return {
    query: async (sql, params) => (await connection.runAndReadAll(sql, params))[method](),
    close: () => instance.closeSync(),
  };
}

const mysql = {
  'mysql2 query': (url) => connectMysql(url, 'query'),
  'mysql2 execute': (url) => connectMysql(url, 'execute'),
};

/** Each takes the URL of a server, or the path of a file. */
export const DRIVERS = {
  postgres: { pg: connectPg, 'postgres.js': (url) => connectPostgresJs('postgres', url) },
  pglite: { PGlite: connectPglite },
  mysql,
  mariadb: mysql,
  sqlite: {
    'better-sqlite3': connectSqlite,
    libsql: connectLibsql,
    'node-sqlite3-wasm': connectSqliteWasm,
    'node:sqlite': connectNodeSqlite,
  },
  duckdb: {
    getRowObjects: () => connectDuckdb('getRowObjects'),
    getRowObjectsJS: () => connectDuckdb('getRowObjectsJS'),
  },
};
