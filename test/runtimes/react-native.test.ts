import { expect, test } from 'vitest';
import { useProject } from './project.js';
import { expectVectorsHold } from './report.js';
import { outputOf } from './tools.js';

const project = useProject('react-native');
const run = (path, ...args) => outputOf(project.folder, project.tool(path), ...args);

// The name of the bundle tells metro.config.js how to find the package.
test.each(['exports', 'main-fields'])(
  'Metro bundles by %s, and Hermes gives the pinned vectors',
  async (name) => {
    const out = `${name}.js`;
    await project.node(
      project.tool('metro/src/cli.js'),
      'build',
      'consumer/import.js',
      '--platform',
      'ios',
      '--out',
      out,
    );
    await run(
      'hermes-compiler/hermesc/linux64-bin/hermesc',
      '-w',
      '-O',
      '-emit-binary',
      '-out',
      `${name}.hbc`,
      out,
    );
    // This old Hermes has no WeakRef, no TextDecoder and no \p{…} in a RegExp.
    const { stdout, stderr } = await run('hermes-engine-cli/linux64-bin/hermes', '-w', '-O', out);
    expect(stderr).toBe('');
    expectVectorsHold(stdout, { wasm: false, hasBuffer: false });
  },
);
