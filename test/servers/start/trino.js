// A throwaway Trino, and a client for it. Tests call `sharedTrino` of share-trino.js, and do not start their own.
import { randomUUID } from 'node:crypto';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { freePort, HOST } from './ports.js';
import { inTemporaryFolder, startServer, waitUntil } from './process.js';
import { buildNamed } from './programs.js';

/** In a short run, Java's optimizing compiler takes a second core and gains nothing. */
const QUICK_START = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC'];

/** JSON.parse would round a `bigint`, so a number that is too long for a double becomes text. */
const parseExactly = (json) =>
  JSON.parse(
    json.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g, (token) =>
      /^-?\d{16,}$/.test(token) ? `"${token}"` : token,
    ),
  );

/** Runs a statement through Trino's HTTP protocol, and follows its pages. `headers` are the session. */
async function send(url, sql, headers) {
  const rows = [];
  let response = await fetch(`${url}/v1/statement`, { method: 'POST', body: sql, headers });
  for (;;) {
    if (!response.ok)
      throw new Error(`Trino answered ${response.status}: ${await response.text()}`);
    const { error, columns, data = [], nextUri } = parseExactly(await response.text());
    if (error) throw new Error(`${error.errorName}: ${error.message}`);
    for (const cells of data) {
      rows.push(Object.fromEntries(columns.map(({ name }, index) => [name, cells[index]])));
    }
    const setting = response.headers.get('X-Trino-Set-Session');
    if (setting) headers['X-Trino-Session'] = setting;
    if (response.headers.has('X-Trino-Clear-Session')) delete headers['X-Trino-Session'];
    if (!nextUri) return rows;
    response = await fetch(nextUri, { headers });
  }
}

/**
 * A session with an empty schema of its own in the catalog `memory`. `query(sql)` resolves to the
 * rows, as objects. The session remembers its last `SET`, such as `SET TIME ZONE 'Asia/Tokyo'`.
 */
export async function connectTrino(url) {
  const schema = `s${randomUUID().replaceAll('-', '')}`;
  const headers = {
    'X-Trino-User': 'test',
    'X-Trino-Catalog': 'memory',
    'X-Trino-Schema': schema,
    // Without this, Trino takes the client for an old one, and rounds the times that it sends.
    'X-Trino-Client-Capabilities': 'PARAMETRIC_DATETIME',
  };
  const query = (sql) => send(url, sql, headers);
  await query(`CREATE SCHEMA ${schema}`);
  return { schema, query, async close() {} };
}

/** Starts a Trino that keeps its tables in memory. A benchmark passes no `javaFlags`. */
export async function startTrino({ port, javaFlags = QUICK_START } = {}) {
  const java = buildNamed('trino').program('java');
  const home = join(dirname(java), '../opt/trino-server');
  const ownPort = port ?? (await freePort());
  const url = `http://${HOST}:${ownPort}`;
  const settings = {
    'node.environment': 'test',
    'node.bind-ip': HOST,
    'node.internal-address': HOST,
    'http-server.http.port': ownPort,
    'http-server.log.enabled': false,
    'discovery.uri': url,
    // One test inserts all of Unicode.
    'query.max-length': 100_000_000,
  };
  const stop = await inTemporaryFolder('trino', (folder) => {
    mkdirSync(join(folder, 'etc/catalog'), { recursive: true });
    const lines = Object.entries(settings).map(([name, value]) => `${name}=${value}\n`);
    writeFileSync(join(folder, 'etc/config.properties'), lines.join(''));
    writeFileSync(join(folder, 'etc/catalog/memory.properties'), 'connector.name=memory\n');
    // Trino loads every plugin that it finds, which takes minutes for all of them.
    mkdirSync(join(folder, 'plugin'));
    symlinkSync(join(home, 'plugin/memory'), join(folder, 'plugin/memory'));
    const args = [
      ...['-Xmx2g', '-XX:ReservedCodeCacheSize=256m', ...javaFlags],
      ...['-Dconfig=etc/config.properties', '-cp', join(home, 'lib/*')],
      'io.trino.server.TrinoServer',
    ];
    return startServer(java, args, { folder, ready: /SERVER STARTED/, patience: 240_000 });
  });
  // The server takes queries a moment before it knows of a node that can run them.
  const probe = 'CREATE TABLE memory.default.started AS SELECT 1 AS n';
  await waitUntil('Trino to run a query', () =>
    send(url, probe, { 'X-Trino-User': 'test' }).catch(() => false),
  ).catch(async (error) => {
    await stop();
    throw error;
  });
  return { url, stop };
}
