// Each driver, with its default options, behind `{ query(sql, params), close() }`.
import Database from 'better-sqlite3';
import mysql from 'mysql2/promise';
import pg from 'pg';

/** The options with which mysql2 does not round a BIGINT. */
export const EXACT_MYSQL = { supportBigNumbers: true, bigNumberStrings: true };

/** A pool of connections. Pass `{ max: 1 }` to run every query in the same session. */
export function connectPg(url, options) {
  const pool = new pg.Pool({ connectionString: url, idleTimeoutMillis: 0, ...options });
  // An idle connection emits an error when the server stops, or when a test kills that connection.
  pool.on('error', () => {});
  return {
    dialect: 'postgres',
    query: async (sql, params) => (await pool.query(sql, params)).rows,
    close: () => pool.end(),
  };
}

/** A pool whose `method` is 'query' or 'execute'; with `{ connectionLimit: 1 }`, one session. */
export function connectMysql(url, method, options) {
  const pool = mysql.createPool({ uri: url, ...options });
  return {
    dialect: 'mysql',
    // MySQL cannot prepare some statements, such as BEGIN.
    query: async (sql, params) => (await pool[params ? method : 'query'](sql, params))[0],
    close: () => pool.end(),
  };
}

export function connectSqlite(file, functions = {}) {
  const db = new Database(file);
  for (const [name, body] of Object.entries(functions)) db.function(name, body);
  const query = async (sql, params = []) => {
    const statement = db.prepare(sql);
    return statement.reader ? statement.all(params) : statement.run(params);
  };
  return { dialect: 'sqlite', query, close: () => db.close() };
}

/** One session with the database at `place`, a URL or a file. */
export function connect(dialect, place) {
  if (dialect === 'postgres') return connectPg(place, { max: 1 });
  if (dialect === 'sqlite') return connectSqlite(place);
  return { ...connectMysql(place, 'execute', { connectionLimit: 1 }), dialect };
}
