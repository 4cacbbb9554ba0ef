// Puts the programs of consumer/ into a project, with the vectors that they run.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { root } from '../support/examples.js';

export function copyConsumer(folder) {
  const vectors = join(root, 'test/vectors');
  const files = readdirSync(vectors);
  cpSync(join(root, 'test/runtimes/consumer'), folder, { recursive: true });
  for (const file of files.filter((name) => name.endsWith('.js'))) {
    cpSync(join(vectors, file), join(folder, file));
  }
  // One module, because the runtimes do not agree on how JSON is imported.
  const members = files
    .filter((name) => name.endsWith('.json'))
    .map((file) => `"${basename(file, '.json')}": ${readFileSync(join(vectors, file), 'utf8')}`);
  const json = JSON.stringify(`{${members.join()}}`);
  writeFileSync(join(folder, 'vectors.js'), `export default JSON.parse(${json});`);
}
