// The engines that need no server of ours, each behind `{ query(sql), close() }`.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { HOST } from '../start/ports.js';
import { buildNamed } from '../start/programs.js';

export async function connectDuckdb(settings = {}, packageName = '@duckdb/node-api') {
  const { DuckDBInstance } = await import(packageName);
  const instance = await DuckDBInstance.create(':memory:', {
    // It would otherwise download an extension that it lacks.
    autoinstall_known_extensions: 'false',
    autoload_known_extensions: 'false',
    ...settings,
  });
  const connection = await instance.connect();
  return {
    query: async (sql, params) => (await connection.runAndReadAll(sql, params)).getRowObjectsJS(),
    close() {
      connection.closeSync();
      instance.closeSync();
    },
  };
}

export async function connectClickhouse() {
  const { Session } = await import('chdb');
  const session = new Session();
  session.query('SET output_format_json_quote_64bit_integers = 1, max_query_size = 100000000');
  return {
    async query(sql) {
      const lines = session.query(sql, 'JSONEachRow').split('\n');
      return lines.filter(Boolean).map((line) => JSON.parse(line));
    },
    close: () => session.close(),
  };
}

/** One Spark session in local mode, on loopback. Its tables are in a temporary folder. */
export function connectSpark() {
  const python = buildNamed('spark').program('python');
  const folder = mkdtempSync(join(tmpdir(), 'canonkey-spark-'));
  const child = spawn(python, [fileURLToPath(new URL('spark.py', import.meta.url))], {
    cwd: folder,
    env: {
      ...process.env,
      PATH: `${dirname(python)}:${process.env.PATH}`,
      JAVA_HOME: join(dirname(python), '../lib/jvm'),
      // In so short a run, Java's optimizing compiler takes a second core and gains nothing. These
      // flags leave it out, and keep the room for compiled code that Java would then reduce.
      JAVA_TOOL_OPTIONS: '-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=256m -XX:+UseSerialGC',
      SPARK_LOCAL_IP: HOST,
      SPARK_LOCAL_DIRS: folder,
    },
  });
  let log = '';
  child.stderr.on('data', (text) => {
    log = (log + text).slice(-4000);
  });
  const ended = once(child, 'close');
  const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    pid: child.pid,
    folder,
    /** `python` runs first, in `folder`. */
    async query(sql, python) {
      child.stdin.write(`${JSON.stringify({ sql, python })}\n`);
      const { value, done } = await answers.next();
      if (done) throw new Error(`Spark ended:\n${log}`);
      const { rows, error } = JSON.parse(value);
      if (error) throw new Error(error);
      return rows;
    },
    async close() {
      child.stdin.end();
      await ended;
      rmSync(folder, { recursive: true, force: true, maxRetries: 10 });
    },
  };
}
