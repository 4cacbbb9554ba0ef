// Times `encode` and `digest` in each build that a user may run, beside the one that Node loads.
// BENCH_BASELINE=../older/dist/index.js adds another checkout's build.
import assert from 'node:assert/strict';
import { resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import * as shipped from 'canonkey';
import { buildSync } from 'esbuild';
import * as modules from '../dist/index.js';
import { geometricMean, measure, printTable, times } from './measure.js';
import { everyday, shapes } from './shapes.js';

function bundled(path) {
  const contents = `export { digest, encode, ready } from ${JSON.stringify(path)};`;
  const stdin = { contents, resolveDir: fileURLToPath(new URL('..', import.meta.url)) };
  const [{ text }] = buildSync({
    stdin,
    bundle: true,
    platform: 'node',
    format: 'esm',
    write: false,
  }).outputFiles;
  return import(`data:text/javascript,${encodeURIComponent(text)}`);
}

const builds = {
  'as Node loads it': shipped,
  'the ES modules': modules,
  'bundled by esbuild': await bundled('canonkey'),
};
if (process.env.BENCH_BASELINE) {
  const path = resolve(process.env.BENCH_BASELINE);
  builds.baseline = await import(pathToFileURL(path));
  builds['baseline, bundled by esbuild'] = await bundled(path);
}
await Promise.all(Object.values(builds).map(({ ready }) => ready()));

const names = Object.keys(builds);
for (const job of ['encode', 'digest']) {
  const contenders = Object.fromEntries(names.map((name) => [name, builds[name][job]]));
  for (const key of Object.values(shapes).flat()) {
    for (const run of Object.values(contenders)) assert.equal(run(key), contenders[names[0]](key));
  }
  const results = Object.values(shapes).map((keys) => measure(contenders, keys));
  const mean = (name) =>
    geometricMean(results.slice(0, everyday.length).map((result) => result[name]));
  printTable(`${job}, in nanoseconds a key`, [
    ['', ...Object.keys(shapes), 'mean of the first four', 'time against the first'],
    ...names.map((name) => [
      name,
      ...[...results.map((result) => result[name]), mean(name)].map(Math.round),
      times(mean(name) / mean(names[0])),
    ]),
  ]);
}
