// A user's project: a folder of projects/, with its locked tools and the tarball installed.
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, inject } from 'vitest';
import { root } from '../support/examples.js';
import { copyConsumer } from './consumer.js';
import { outputOf } from './tools.js';

const { tarball } = inject('installed');
const INSTALL_MS = 900_000;

/** Sets the project up for the tests of the current suite. `folder` is known once they run. */
export function useProject(name) {
  const project = {
    folder: '',
    node: (...args) => outputOf(project.folder, process.execPath, ...args),
  };
  beforeAll(async () => {
    const folder = mkdtempSync(join(tmpdir(), `canonkey-${name}-`));
    project.folder = folder;
    cpSync(join(root, 'test/runtimes/projects', name), folder, { recursive: true });
    await outputOf(folder, 'npm', 'install', '--prefer-offline', '--ignore-scripts', tarball);
    copyConsumer(join(folder, 'consumer'));
  }, INSTALL_MS);
  afterAll(() => rmSync(project.folder, { recursive: true, force: true }), INSTALL_MS);
  return project;
}
