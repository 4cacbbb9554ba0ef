// Installs the tarball into a project outside the checkout. It is packed here, unless
// CANONKEY_TARBALL names one.
import { readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { inTemporaryFolder } from '../servers/start/process.js';
import { root } from '../support/examples.js';
import { copyConsumer } from './consumer.js';
import { installInto, outputOf } from './tools.js';

async function packInto(folder) {
  const { stdout } = await outputOf(root, 'npm', 'pack', '--json', '--pack-destination', folder);
  const [{ filename }] = Object.values(JSON.parse(stdout));
  return join(folder, filename);
}

export default function install({ provide }) {
  return inTemporaryFolder('consumer', async (folder) => {
    const tarball = process.env.CANONKEY_TARBALL ?? (await packInto(folder));
    await installInto(folder, tarball);
    copyConsumer(folder);
    const installed = join(folder, 'node_modules/canonkey');
    const files = readdirSync(installed, { recursive: true }).filter((path) =>
      statSync(join(installed, path)).isFile(),
    );
    provide('installed', { folder, tarball, files });
    return () => rmSync(folder, { recursive: true });
  });
}
