// Packs the commit that is checked out, and runs the runtime suite on that very file. The tarball
// stays only if it passes. Nothing is published.
import { execSync, spawnSync } from 'node:child_process';
import { readFileSync, renameSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const outputOf = (command) => execSync(command, { encoding: 'utf8' }).trim();

function fail(message) {
  console.error(message);
  process.exit(1);
}

function passes(command, variables) {
  const env = { ...process.env, ...variables };
  return spawnSync(command, { shell: true, stdio: 'inherit', env }).status === 0;
}

const { name, version } = JSON.parse(readFileSync('package.json', 'utf8'));
const tarball = `${name}-${version}.tgz`;
const unchecked = `unchecked-${tarball}`;
rmSync(tarball, { force: true });

const changes = outputOf('git status --porcelain');
if (changes) fail(`Commit or remove these changes first:\n${changes}`);
if (outputOf(`git tag --list v${version} --no-contains HEAD`)) {
  fail(`An earlier commit has the tag v${version}. Choose a new number with npm version.`);
}

if (!passes('node scripts/setup.js && npm pack --silent')) fail('The package was not packed.');
renameSync(tarball, unchecked);
if (!passes('npm run test:runtimes', { CI: 'true', CANONKEY_TARBALL: resolve(unchecked) })) {
  fail(`${unchecked} did not pass. Do not publish it.`);
}
renameSync(unchecked, tarball);
console.log(`${tarball} passed. To publish it, run: npm publish ./${tarball}`);
