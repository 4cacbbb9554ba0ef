// Puts the programs of consumer/ into a project, with the vectors that they run.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { root } from '../support/examples.js';

const DIALECTS = [
  'postgres',
  'mysql',
  'mariadb',
  'sqlite',
  'duckdb',
  'clickhouse',
  'spark',
  'trino',
];

/** For each vector and dialect, the digest of the SQL that Node makes, or the code of its error. */
function expressionsOnNode() {
  const load = createRequire(join(root, 'package.json'));
  const [{ digest }, { keyExpression }] = [load('canonkey'), load('canonkey/sql')];
  return load('./test/vectors/expression.json').keys.flatMap(({ types }) =>
    DIALECTS.map((dialect) => {
      const args = [dialect, dialect === 'sqlite' ? 'json' : 'uuid', types];
      try {
        return { args, outcome: digest(keyExpression(...args)) };
      } catch (error) {
        if (error.code !== 'INVALID_ARGUMENT') throw error;
        return { args, outcome: error.code };
      }
    }),
  );
}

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
  members.push(`"expressionsOnNode": ${JSON.stringify(expressionsOnNode())}`);
  const json = JSON.stringify(`{${members.join()}}`);
  writeFileSync(join(folder, 'vectors.js'), `export default JSON.parse(${json});`);
}
