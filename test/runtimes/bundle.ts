import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import * as rolldown from 'rolldown';

/** Bundles a module of the project in `folder` as for a browser, where no Node built-in exists. */
async function buildForBrowser(folder, contents, options) {
  const result = await build({
    stdin: { contents, resolveDir: folder },
    bundle: true,
    format: 'esm',
    platform: 'browser',
    write: false,
    ...options,
  });
  const { warnings } = result;
  if (warnings.length > 0) throw new Error(warnings.map(({ text }) => text).join('\n'));
  return result;
}

/** The code of the bundle. */
export async function bundle(folder, contents, options) {
  return (await buildForBrowser(folder, contents, options)).outputFiles[0].text;
}

/** By each bundler: the minified code, and the paths of the files that have code in it. */
export const minified = {
  async esbuild(folder, contents) {
    const result = await buildForBrowser(folder, contents, { minify: true, metafile: true });
    const [{ inputs }] = Object.values(result.metafile.outputs);
    const files = Object.keys(inputs).filter((path) => inputs[path].bytesInOutput > 0);
    return { code: result.outputFiles[0].text, files };
  },
  async rolldown(folder, contents) {
    const input = join(folder, 'job.js');
    writeFileSync(input, contents);
    const options = { input, platform: 'browser', write: false, output: { minify: true } };
    const [{ code, modules }] = (await rolldown.build(options)).output;
    return { code, files: Object.keys(modules).filter((path) => modules[path].renderedLength > 0) };
  },
};
