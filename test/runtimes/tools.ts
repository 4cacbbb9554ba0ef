// The programs that this suite drives, and the one way in which it runs them.
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from '../servers/start/process.js';
import { root } from '../support/examples.js';

/** Turns off telemetry, update checks and colour. */
export const QUIET = {
  DENO_NO_UPDATE_CHECK: '1',
  DO_NOT_TRACK: '1',
  NEXT_TELEMETRY_DISABLED: '1',
  YARN_ENABLE_TELEMETRY: '0',
  NO_COLOR: '1',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_update_notifier: 'false',
};

/** The path of a file in one of this suite's own packages. */
export function tool(name, file) {
  const path = join(root, 'test/runtimes/node_modules', name, file);
  if (existsSync(path)) return path;
  throw new Error(`The npm package ${name} is missing. Run npm ci in test/runtimes.`);
}

export const bin = (name) => tool('.bin', name);

/** Runs a program in `cwd` and resolves to its output. A failure shows all that it printed. */
export async function outputOf(cwd, program, ...args) {
  const env = { ...process.env, NODE_ENV: undefined, ...QUIET, DENO_DIR: join(cwd, '.deno') };
  try {
    return await run(program, args, { cwd, env, maxBuffer: 2 ** 26, timeout: 600_000 });
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

/** Makes `folder` a new project, and installs the package into it from `source`. */
export async function installInto(folder, source) {
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  await outputOf(folder, 'npm', 'install', '--prefer-offline', source);
}
