// Runs the built command as a user does: in a process of its own, in a folder of its own.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { afterAll, beforeEach, onTestFinished } from 'vitest';
import { root } from '../support/examples.js';

const main = join(root, 'dist/cli/main.js');
const cwd = mkdtempSync(join(tmpdir(), 'canonkey-cli-'));
const env = {
  ...process.env,
  TERM: 'xterm',
  PATH: join(cwd, 'bin') + delimiter + process.env.PATH,
};
// Windows cannot remove the folder until a command that was just killed has left it.
afterAll(() => rmSync(cwd, { recursive: true, maxRetries: 10 }));

mkdirSync(join(cwd, 'bin'));
const launcher = `#!/bin/sh\nexec '${process.execPath}' '${main}' "$@"\n`;
writeFileSync(join(cwd, 'bin/canonkey'), launcher, { mode: 0o755 });

export const pathOf = (name) => join(cwd, name);

export function save(name, content) {
  writeFileSync(pathOf(name), content);
  return name;
}

function finish(program, args, input) {
  const options = { cwd, env, input, encoding: 'utf8', maxBuffer: 2 ** 28, timeout: 100_000 };
  const { status, stdout, stderr } = spawnSync(program, args, options);
  return { status, stdout, stderr };
}

export const canonkey = (args, input = '') => finish(process.execPath, [main, ...args], input);

let skipTest: (reason: string) => void;
beforeEach(({ skip }) => {
  skipTest = skip;
});

/** Runs a script in bash, with `canonkey` on its PATH. On Windows it skips the running test. */
export function shell(script) {
  if (process.platform === 'win32') skipTest('it needs bash and the tools of Unix');
  return finish('bash', ['-o', 'pipefail', '-c', script], '');
}

export const asLines = (lines) => lines.map((line) => `${line}\n`).join('');
export const printed = (...lines) => ({ status: 0, stdout: asLines(lines), stderr: '' });

/** Starts a program whose input the test writes bit by bit. `seen()` is its output so far. */
export function start(program, args) {
  // Windows cannot run the launcher, which is a shell script.
  const [file, ...first] = program === 'canonkey' ? [process.execPath, main] : [program];
  const child = spawn(file, [...first, ...args], { cwd, env });
  onTestFinished(() => void child.kill());
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  }
  const ended = once(child, 'close').then(([status]) => ({ status, ...output }));
  return { child, ended, seen: () => output.stdout };
}
