// What every throwaway server needs: its binary, a folder, and an end.
import { execFile, spawn } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';

export const isRoot = process.getuid?.() === 0;

const POLL_MS = 25;
const PATIENCE_MS = 60_000;
const KEPT_LOG_CHARS = 4000;

/** Runs a program to its end and resolves to `{ stdout, stderr }`. */
export const run = promisify(execFile);

/** The path of the program `name`, looked for in `folders` and then on the PATH. */
export function findBinary(name, debianPackage, folders = []) {
  const path = [...folders, ...(process.env.PATH ?? '').split(delimiter)]
    .map((folder) => join(folder, name))
    .find((candidate) => existsSync(candidate));
  if (path) return path;
  throw new Error(`${name} was not found. On Debian: apt-get install ${debianPackage}`);
}

const remove = (folder) => rmSync(folder, { recursive: true, force: true, maxRetries: 10 });

/** Gives `start` a new temporary folder, which is removed if it fails. */
export async function inTemporaryFolder(name, start) {
  const folder = mkdtempSync(join(tmpdir(), `canonkey-${name}-`));
  try {
    return await start(folder);
  } catch (error) {
    remove(folder);
    throw error;
  }
}

/** Polls until `condition` gives something truthy, and resolves to that. */
export async function waitUntil(what, condition, patience = PATIENCE_MS) {
  const deadline = Date.now() + patience;
  for (;;) {
    const result = await condition();
    if (result) return result;
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${what}`);
    await sleep(POLL_MS);
  }
}

/**
 * Starts a server in `folder` and waits until its output matches `ready`. Resolves to `stop()`,
 * which sends `signal`, waits for the end and removes the folder. `user` is `{ uid, gid }`, and
 * `patience` is in milliseconds.
 */
export async function startServer(
  binary,
  args,
  { folder, ready, signal = 'SIGKILL', user, patience },
) {
  const child = spawn(binary, args, { cwd: folder, stdio: ['ignore', 'pipe', 'pipe'], ...user });
  let log = '';
  let isReady = false;
  let hasEnded = false;
  const record = (text) => {
    isReady ||= ready.test(log + text);
    log = (log + text).slice(-KEPT_LOG_CHARS);
  };
  child.stdout.on('data', record);
  child.stderr.on('data', record);
  child.on('error', record);
  const ended = new Promise((resolve) => child.on('close', resolve)).then(() => {
    hasEnded = true;
  });

  const abandon = () => {
    child.kill(signal);
    remove(folder);
  };
  process.once('exit', abandon);
  const stop = async () => {
    process.off('exit', abandon);
    child.kill(signal);
    await ended;
    remove(folder);
  };

  try {
    await waitUntil(
      'it to be ready',
      () => {
        if (hasEnded) throw new Error('It ended');
        return isReady;
      },
      patience,
    );
  } catch (cause) {
    await stop();
    throw new Error(`${basename(binary)} did not start:\n${log}`, { cause });
  }
  return stop;
}
