// A user's project: a workspace of projects/, with its locked tools and the tarball installed.
import { cpSync, existsSync, mkdtempSync, rmSync } from 'node:fs';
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
  let copy = '';
  const project = {
    folder: '',
    /** The path of a file in a package, which npm puts in the workspace or above it. */
    tool: (file) =>
      [project.folder, copy].map((folder) => join(folder, 'node_modules', file)).find(existsSync),
    node: (...args) => outputOf(project.folder, process.execPath, ...args),
  };
  beforeAll(async () => {
    copy = mkdtempSync(join(tmpdir(), `canonkey-${name}-`));
    project.folder = join(copy, name);
    cpSync(join(root, 'test/runtimes/projects'), copy, { recursive: true });
    const flags = ['--workspace', name, '--prefer-offline', '--ignore-scripts'];
    await outputOf(copy, 'npm', 'install', ...flags, tarball);
    copyConsumer(join(project.folder, 'consumer'));
  }, INSTALL_MS);
  afterAll(() => rmSync(copy, { recursive: true, force: true }), INSTALL_MS);
  return project;
}
