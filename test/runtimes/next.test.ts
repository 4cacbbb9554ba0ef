import { expect, onTestFinished, test } from 'vitest';
import { freePort, HOST } from '../servers/start/ports.js';
import { inTemporaryFolder, startServer } from '../servers/start/process.js';
import { useProject } from './project.js';
import { expectVectorsHold } from './report.js';
import { QUIET } from './tools.js';

const project = useProject('next');

test('Next.js gives the pinned vectors in its edge and Node runtimes', {
  timeout: 600_000,
}, async () => {
  const next = project.tool('next/dist/bin/next');
  const { stdout, stderr } = await project.node(next, 'build');
  expect(stdout + stderr).not.toContain('node_modules/canonkey');

  const port = String(await freePort());
  const settings = Object.entries(QUIET).map((pair) => pair.join('='));
  const command = [process.execPath, next, 'start', project.folder];
  const args = ['-u', 'NODE_ENV', ...settings, ...command, '-H', HOST, '-p', port];
  onTestFinished(
    await inTemporaryFolder('next-server', (folder) =>
      startServer('env', args, { folder, ready: /Ready/ }),
    ),
  );

  const bodyOf = async (route) => (await fetch(`http://${HOST}:${port}/${route}`)).text();
  expectVectorsHold(await bodyOf('edge'), { wasm: true });
  expectVectorsHold(await bodyOf('node'), { wasm: true });
  // A key that a server component passes to a client component arrives as its token.
  expect(await bodyOf('prop')).toContain('<p>string eyJpZCI6N30</p>');
});
