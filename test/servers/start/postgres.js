import { chownSync } from 'node:fs';
import { join } from 'node:path';
import { freePort, HOST } from './ports.js';
import { inTemporaryFolder, isRoot, run, startServer } from './process.js';
import { buildNamed } from './programs.js';

async function nobody() {
  const id = async (flag) => Number((await run('id', [flag, 'nobody'])).stdout);
  return { uid: await id('-u'), gid: await id('-g') };
}

/**
 * Starts a throwaway PostgreSQL. `settings` are server settings by name. Its default collation is
 * English, as on most servers, so that no test passes only because text happens to sort by bytes.
 */
export async function startPostgres(settings = {}, build = buildNamed('postgresql')) {
  const [initdb, postgres] = ['initdb', 'postgres'].map((name) => build.program(name));
  // PostgreSQL does not run as root.
  const user = isRoot ? await nobody() : undefined;
  return inTemporaryFolder('postgres', async (folder) => {
    if (user) chownSync(folder, user.uid, user.gid);
    const data = ['-D', join(folder, 'data')];
    const locale = ['--encoding=UTF8', '--locale=C', '--locale-provider=icu', '--icu-locale=en-US'];
    await run(initdb, [...data, ...locale, '--username=postgres', '--auth=trust', '--no-sync'], {
      cwd: folder,
      ...user,
    });
    const port = await freePort();
    const all = {
      listen_addresses: HOST,
      port,
      unix_socket_directories: '',
      fsync: 'off',
      ...settings,
    };
    const flags = Object.entries(all).map(([name, value]) => `--${name}=${value}`);
    const stop = await startServer(postgres, [...data, ...flags], {
      folder,
      user,
      ready: /ready to accept connections/,
      // Its immediate shutdown, which also ends its children and frees its shared memory.
      signal: 'SIGQUIT',
    });
    return { url: `postgres://postgres@${HOST}:${port}/postgres`, port, stop };
  });
}
