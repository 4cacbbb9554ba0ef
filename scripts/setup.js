// Makes a checkout ready to run: installs the root's packages and those of each folder named as an
// argument, where they are missing or older than their lock file, then builds dist/. With
// --no-build it leaves dist/ alone, so that tests can run meanwhile.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const root = fileURLToPath(new URL('..', import.meta.url));

function run(command, cwd) {
  const { status } = spawnSync(command, { cwd, shell: true, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

/** A folder that was installed with other `cFlags` is installed anew, which compiles its addons again. */
function install(folder, { flags = '', cFlags = '' }) {
  const stamp = join(folder, 'node_modules', `.installed-lock${encodeURIComponent(cFlags)}`);
  const lock = readFileSync(join(folder, 'package-lock.json'));
  const wanted = createHash('sha256').update(lock).digest('hex');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) return;
  // Both follow the lock file. `install` keeps what is there, and so compiles no addon again.
  const command = existsSync(stamp) ? 'install --no-save' : 'ci';
  run(`npm ${command} --include=dev --no-audit --no-fund ${flags}`, folder);
  writeFileSync(stamp, wanted);
}

const { values, positionals } = parseArgs({
  options: { 'no-build': { type: 'boolean' } },
  allowPositionals: true,
});

install(root, { flags: '--ignore-scripts' });
for (const folder of positionals) install(join(root, folder), { cFlags: process.env.CFLAGS });
if (!values['no-build']) run('npm run --silent build', root);
