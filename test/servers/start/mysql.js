import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { freePort, HOST } from './ports.js';
import { inTemporaryFolder, isRoot, run, startServer } from './process.js';
import { buildNamed } from './programs.js';

const CACHE = fileURLToPath(new URL('../../../node_modules/.cache/canonkey', import.meta.url));

const KINDS = {
  mariadb: {
    installer: 'mariadb-install-db',
    install: ['--auth-root-authentication-method=normal', '--skip-test-db'],
    files: [],
    // Debian's own configuration file sets this pair, which ignores case and trailing spaces.
    settings: { 'character-set-server': 'utf8mb4', 'collation-server': 'utf8mb4_general_ci' },
  },
  mysql: {
    installer: 'mysqld',
    install: ['--initialize-insecure'],
    files: ['--innodb-redo-log-capacity=32M', '--innodb-doublewrite=OFF', '--skip-log-bin'],
    // The pair is MySQL's own default, which conda-forge's build of 8.4 does not have.
    settings: {
      'character-set-server': 'utf8mb4',
      'collation-server': 'utf8mb4_0900_ai_ci',
      mysqlx: 'OFF',
      'explain-format': 'TRADITIONAL',
    },
  },
};

const commonFlags = (build, folder) => [
  '--no-defaults',
  `--datadir=${join(folder, 'data')}`,
  `--tmpdir=${folder}`,
  '--innodb-flush-log-at-trx-commit=0',
  ...KINDS[build.kind].files,
  ...(isRoot ? ['--user=root'] : []),
];

/** A new server's data folder. It takes seconds to make, so it is made once for each program. */
async function initialData(build) {
  const cached = join(CACHE, `${build.name}-${Math.floor(statSync(build.program()).mtimeMs)}`);
  if (existsSync(cached)) return cached;
  mkdirSync(CACHE, { recursive: true });
  const folder = mkdtempSync(`${cached}-`);
  try {
    const { installer, install } = KINDS[build.kind];
    await run(build.program(installer), [...commonFlags(build, folder), ...install]);
    // Another process may have finished first.
    if (!existsSync(cached)) renameSync(join(folder, 'data'), cached);
  } finally {
    rmSync(folder, { recursive: true });
  }
  return cached;
}

/**
 * Starts a throwaway MySQL or MariaDB with an empty database, `test`. `settings` are options by name.
 */
export async function startMysql(settings = {}, build = buildNamed('mysql')) {
  const data = await initialData(build);
  return inTemporaryFolder(build.name, async (folder) => {
    cpSync(data, join(folder, 'data'), { recursive: true });
    const init = join(folder, 'init.sql');
    writeFileSync(init, 'CREATE DATABASE test;\n');
    const port = await freePort();
    const all = {
      ...KINDS[build.kind].settings,
      'bind-address': HOST,
      port,
      socket: join(folder, 'socket'),
      'init-file': init,
      ...settings,
    };
    const flags = Object.entries(all).map(([name, value]) => `--${name}=${value}`);
    const stop = await startServer(build.program(), [...commonFlags(build, folder), ...flags], {
      folder,
      ready: /ready for connections/,
    });
    return { url: `mysql://root@${HOST}:${port}/test`, port, stop };
  });
}
