// Packs the package once, and installs the tarball into a project outside the checkout.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { inTemporaryFolder } from '../servers/start/process.js';
import { root } from '../support/examples.js';
import { copyConsumer } from './consumer.js';
import { installInto, outputOf } from './tools.js';

export default function install({ provide }) {
  return inTemporaryFolder('consumer', async (folder) => {
    const { stdout } = await outputOf(root, 'npm', 'pack', '--json', '--pack-destination', folder);
    const [{ filename, files }] = Object.values(JSON.parse(stdout));
    const tarball = join(folder, filename);
    await installInto(folder, tarball);
    copyConsumer(folder);
    provide('installed', { folder, tarball, files: files.map(({ path }) => path) });
    return () => rmSync(folder, { recursive: true });
  });
}
