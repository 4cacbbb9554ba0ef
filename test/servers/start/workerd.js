import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

import { freePort, HOST } from './ports.js';
import { inTemporaryFolder, startServer } from './process.js';

const root = fileURLToPath(new URL('../../..', import.meta.url));
const binary = createRequire(import.meta.url)('workerd').default;

/**
 * Starts a throwaway workerd. `source` is a module that exports a Durable Object class, `Storage`.
 * Each request goes to a new object, with an empty SQLite database.
 */
export function startDurableObject(source) {
  const entry = `export default {
    fetch: (request, { STORAGE }) => STORAGE.get(STORAGE.newUniqueId()).fetch(request),
  };`;
  return inTemporaryFolder('workerd', async (folder) => {
    await build({
      stdin: { contents: `${source}\n${entry}`, resolveDir: root, loader: 'ts' },
      outfile: join(folder, 'worker.js'),
      bundle: true,
      format: 'esm',
      conditions: ['workerd', 'worker', 'browser'],
      external: ['*.wasm', 'cloudflare:*', 'node:*'],
    });
    const wasm = join(root, 'node_modules/xxhash-wasm/workerd/xxhash.wasm');
    copyFileSync(wasm, join(folder, 'xxhash.wasm'));
    mkdirSync(join(folder, 'data'));
    const address = `${HOST}:${await freePort()}`;
    const config = `
      using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (
        sockets = [(name = "http", address = "${address}", http = (), service = "main")],
        services = [(name = "disk", disk = (path = "data", writable = true)), (name = "main", worker = (
          compatibilityDate = "2026-01-01",
          compatibilityFlags = ["nodejs_compat"],
          modules = [
            (name = "worker.js", esModule = embed "worker.js"),
            (name = "xxhash.wasm", wasm = embed "xxhash.wasm"),
          ],
          bindings = [(name = "STORAGE", durableObjectNamespace = "Storage")],
          durableObjectNamespaces = [(className = "Storage", uniqueKey = "test", enableSql = true)],
          durableObjectStorage = (localDisk = "disk"),
        ))],
      );`;
    writeFileSync(join(folder, 'config.capnp'), config);
    const args = ['serve', 'config.capnp', '--control-fd=1'];
    const stop = await startServer(binary, args, { folder, ready: /"listen"/ });
    return { url: `http://${address}`, stop };
  });
}
