import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './examples.js';

/** The path of a Node release that test/nodes installs, such as 'oldest' or 'current'. */
export function nodeBinary(release) {
  const path = join(root, `test/nodes/node_modules/node-${release}/bin/node`);
  if (existsSync(path)) return path;
  throw new Error(`Node "${release}" is missing. Run npm ci in test/nodes, on Linux x64.`);
}
