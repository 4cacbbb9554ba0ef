import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { getQuickJS } from 'quickjs-emscripten';
import { describe, expect, inject, onTestFinished, test } from 'vitest';
import { freePort, HOST } from '../servers/start/ports.js';
import { inTemporaryFolder, startServer } from '../servers/start/process.js';
import { BUILDS, buildsOf } from '../servers/start/programs.js';
import { nodeBinary } from '../support/nodes.js';
import { bundle } from './bundle.js';
import { expectVectorsHold } from './report.js';
import { bin, outputOf } from './tools.js';

const { folder } = inject('installed');

for (const { kind, problem } of BUILDS) {
  if (kind === 'node' && problem) process.stderr.write(`Not tested: ${problem}\n`);
}

describe.each([
  ['the oldest Node', () => [nodeBinary('oldest')]],
  ['Node 21.0, which cannot require ESM', () => [nodeBinary('21.0')]],
  ['Node 22.7', () => [nodeBinary('22.7')]],
  ...buildsOf('node').map((build) => [build.name, () => [build.program()]]),
  ['a current Node', () => [nodeBinary('current')]],
  ['Bun', () => [bin('bun'), '--no-install']],
  // Node's `require` reads files, so Deno wants that one permission for it.
  ['Deno', (file) => [bin('deno'), 'run', '--cached-only', ...(/cjs$/.test(file) ? ['-R'] : [])]],
])('%s', (_, command) => {
  test.each(['import.js', 'require.cjs'])('gives the pinned vectors from %s', async (file) => {
    const { stdout, stderr } = await outputOf(folder, ...command(file), file);
    expect(stderr).toBe('');
    expectVectorsHold(stdout, { wasm: true });
  });

  test('import and require give one copy of every export', async () => {
    const { stdout } = await outputOf(folder, ...command('mixed.cjs'), 'mixed.cjs');
    expect(JSON.parse(stdout)).toEqual({ differing: [] });
  });
});

test('Node 22.7 gives the same bytes after its utf8Write has gone wrong', async () => {
  const { stdout } = await outputOf(folder, nodeBinary('22.7'), 'hot.js');
  expect(JSON.parse(stdout)).toEqual({ bufferWentWrong: true, wrong: [] });
});

test('QuickJS gives the pinned vectors, though its BigInt.asUintN is wrong', async () => {
  const script = await bundle(folder, "import './import.js';", { format: 'iife' });
  const context = (await getQuickJS()).newContext();
  const evaluate = (code) => context.unwrapResult(context.evalCode(code)).consume(context.dump);
  expect(evaluate('String(BigInt.asUintN(64, -1n))')).toBe('-1');
  evaluate(`var report; var console = { log: (text) => { report = text; } }; ${script}`);
  context.unwrapResult(context.runtime.executePendingJobs());
  expectVectorsHold(evaluate('report'), { wasm: false, hasBuffer: false });
  context.dispose();
});

test.each([
  ['without', [], false],
  ['with', ['nodejs_compat'], true],
])('workerd gives the pinned vectors %s its Node compatibility', async (_, flags, hasBuffer) => {
  const conditions = ['workerd', 'worker', 'browser'];
  const options = { conditions, external: ['*.wasm'] };
  const script = await bundle(folder, "export { default } from './worker.js';", options);
  const address = `${HOST}:${await freePort()}`;
  const config = `
    using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (
      sockets = [(name = "http", address = "${address}", http = (), service = "main")],
      services = [(name = "main", worker = (
        compatibilityDate = "2026-01-01",
        compatibilityFlags = ${JSON.stringify(flags)},
        modules = [
          (name = "worker.js", esModule = embed "worker.js"),
          (name = "xxhash.wasm", wasm = embed "xxhash.wasm"),
        ],
      ))],
    );`;
  const stop = await inTemporaryFolder('workerd', (home) => {
    const wasm = join(folder, 'node_modules/xxhash-wasm/workerd/xxhash.wasm');
    copyFileSync(wasm, join(home, 'xxhash.wasm'));
    writeFileSync(join(home, 'worker.js'), script);
    writeFileSync(join(home, 'config.capnp'), config);
    const args = ['serve', 'config.capnp', '--control-fd=1'];
    return startServer(bin('workerd'), args, { folder: home, ready: /"listen"/ });
  });
  onTestFinished(stop);
  const response = await fetch(`http://${address}`);
  const allows = { eval: false, wasmFromBytes: false };
  expectVectorsHold(await response.text(), { wasm: true, allows, hasBuffer });
});
