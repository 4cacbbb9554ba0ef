// Runs the named benchmarks of a folder, or all of them, each in a process of its own.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';

const [where, ...names] = process.argv.slice(2);
const folder = fileURLToPath(new URL(`../${where}/`, import.meta.url));
const SUFFIX = '.bench.js';
const all = readdirSync(folder)
  .filter((file) => file.endsWith(SUFFIX))
  .map((file) => file.slice(0, -SUFFIX.length));
const chosen = names.length > 0 ? names : all;

const unknown = chosen.find((name) => !all.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from: ${all.join(', ')}.`);
  process.exit(2);
}

const { bun, node } = process.versions;
console.log(`${bun ? `Bun ${bun}` : `Node ${node}`}, ${cpus()[0].model}, ${cpus().length} cores`);
for (const name of chosen) {
  const args = ['--expose-gc', folder + name + SUFFIX];
  const { status } = spawnSync(process.execPath, args, { stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}
