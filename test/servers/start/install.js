// Installs conda-forge's builds with micromamba, and leaves those that are wholly there. With
// CANONKEY_BUILDS, it installs only the builds that are named.
import { spawnSync } from 'node:child_process';
import { existsSync, lstatSync, mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isRoot } from './process.js';
import { CHOSEN, PROGRAMS } from './programs.js';

function fail(message) {
  console.error(message);
  process.exit(1);
}

/** micromamba lists each package's files, and adds the request to its history when it has finished. */
function isWhole(home, packages) {
  const records = join(home, 'conda-meta');
  const read = (name) => readFileSync(join(records, name), 'utf8');
  if (!existsSync(join(records, 'history'))) return false;
  const requested =
    read('history')
      .match(/^# update specs: .*/gm)
      ?.join() ?? '';
  const isThere = (file) => lstatSync(join(home, file), { throwIfNoEntry: false });
  return (
    packages.every((spec) => requested.includes(`"${spec}"`)) &&
    readdirSync(records)
      .filter((name) => name.endsWith('.json'))
      .every((name) => JSON.parse(read(name)).files.every(isThere))
  );
}

function checkOpenToAll(folder) {
  if ((statSync(folder).mode & 0o001) === 0) {
    fail(
      `PostgreSQL runs as nobody, who cannot enter ${folder}. Set CANONKEY_PROGRAMS to another folder.`,
    );
  }
  if (dirname(folder) !== folder) checkOpenToAll(dirname(folder));
}

process.umask(0o022);
mkdirSync(PROGRAMS, { recursive: true });
if (isRoot) checkOpenToAll(PROGRAMS);

for (const { name, conda } of CHOSEN) {
  const home = join(PROGRAMS, name);
  if (!conda || isWhole(home, conda)) continue;
  console.log(`Installing ${conda.join(' ')} in ${home}`);
  const args = [
    'create',
    '-q',
    '-y',
    '-p',
    home,
    '--override-channels',
    '-c',
    'conda-forge',
    ...conda,
  ];
  const { error, status } = spawnSync('micromamba', args, { stdio: 'inherit' });
  if (error?.code === 'ENOENT') {
    fail(
      `micromamba is needed to install ${name}, and is not on the PATH. Install it, and run this again.`,
    );
  }
  if (status !== 0) fail(`micromamba could not install ${name}.`);
}
