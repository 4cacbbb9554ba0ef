// Runs scripts/check-release.js in a small repository, whose own runtime suite is one line.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { root } from '../support/examples.js';

const READS_THE_TARBALL = 'node -e "fs.readFileSync(process.env.CANONKEY_TARBALL)"';
const SETTINGS = ['user.name=test', 'user.email=test@example.com', 'commit.gpgsign=false'];

function repository(suite) {
  const cwd = mkdtempSync(join(tmpdir(), 'canonkey-release-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const write = (path, text) => writeFileSync(join(cwd, path), text);
  const git = (command) =>
    execFileSync('git', [...SETTINGS.flatMap((each) => ['-c', each]), ...command.split(' ')], {
      cwd,
      stdio: 'pipe',
    });
  cpSync(join(root, 'scripts/check-release.js'), join(cwd, 'scripts/check-release.js'));
  write('scripts/setup.js', '');
  write('.gitignore', '*.tgz');
  write('.npmrc', 'update-notifier=false');
  const scripts = { 'test:runtimes': suite };
  write('package.json', JSON.stringify({ name: 'a', version: '1.2.3', type: 'module', scripts }));
  write('a-1.2.3.tgz', 'from an earlier run');
  for (const command of ['init', 'add .', 'commit -m first', 'tag v1.2.3']) git(command);
  function check() {
    const options = { cwd, encoding: 'utf8' };
    const { status, stderr } = spawnSync(process.execPath, ['scripts/check-release.js'], options);
    return { status, stderr, isLeft: readdirSync(cwd).includes('a-1.2.3.tgz') };
  }
  return { write, git, check };
}

const refusal = (text) => ({ status: 1, stderr: expect.stringContaining(text), isLeft: false });

test('a tarball that passes is left to publish', () => {
  expect(repository(READS_THE_TARBALL).check()).toMatchObject({ status: 0, isLeft: true });
});

test('a tarball that fails is not', () => {
  expect(repository('exit 1').check()).toEqual(refusal('did not pass'));
});

test('changes that are not committed, and a number that was used before, are refused', () => {
  const { write, git, check } = repository(READS_THE_TARBALL);
  write('new.js', '');
  expect(check()).toEqual(refusal('new.js'));
  git('add .');
  git('commit -m second');
  expect(check()).toEqual(refusal('v1.2.3'));
});
