// dbt compiles the macro that the command prints, and the real engines run the result.
import { execFile } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { defineKey } from 'canonkey';
import { checkKeys } from 'canonkey/sql';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { canonkey, pathOf, save } from '../../cli/command.js';
import { blocksOf } from '../../support/examples.js';
import { connectDuckdb } from '../declaration/drivers.js';
import { connectPg } from '../sql/drivers.js';
import { describeBuilds, describeServers } from '../start/each-build.js';
import { sharedTrino } from '../start/share-trino.js';
import { connectTrino } from '../start/trino.js';

const GUIDE = 'docs/guides/sql-engines.md';
const TARGETS = ['postgres', 'duckdb', 'trino', 'redshift'];
const ODD_NAMES = ['{{ a }}', '{% b %}', '{% endraw %}', '{# c #}', '{{{%', "d\r\n'\u2028"];

const SALE = { shop: 'string', userId: { type: 'bigint', column: 'user_id' }, price: 'decimal' };
const ODD = Object.fromEntries(ODD_NAMES.map((name) => [name, 'string']));
const SALES = `(SELECT * FROM (VALUES ('a-b', 7, 19.90), ('é"', 8, 5.00)) AS t (shop, user_id, price)) AS sales`;
const ODD_ROW = `SELECT ${ODD_NAMES.map((name, i) => `'${i}' AS "${name}"`)}`;

function macroFile(args) {
  const { status, stdout, stderr } = canonkey(args);
  expect([status, stderr]).toEqual([0, '']);
  return stdout;
}

describeBuilds(['dbt'], (build) => {
  let compiled: Record<string, Record<string, string>>;

  beforeAll(async () => {
    const [, command, file] = /^canonkey (.*) > (.*)$/m.exec(blocksOf(GUIDE, 'sh').join(''));
    const model = blocksOf(GUIDE, 'sql').find((block) => block.includes('sale_key()'));
    const outputs = TARGETS.map((type) => [type, { type, database: 'd', schema: 's' }]);
    for (const folder of ['macros', 'models']) mkdirSync(pathOf(folder));
    save('sale.json', JSON.stringify(SALE));
    save(file, macroFile(command.split(' ')));
    // The name of this file goes into the macro's comment.
    const odd = save("it's #} {{.json", JSON.stringify(ODD));
    const flags = '--form json --dbt odd_key --dialect postgres,duckdb,trino';
    save('macros/odd.sql', macroFile(['sql', '--key', odd, ...flags.split(' ')]));
    save('models/keyed.sql', model);
    save('models/sales.sql', 'SELECT 1');
    save('models/odd.sql', 'SELECT *, {{ odd_key() }} AS k FROM odd');
    save(
      'dbt_project.yml',
      'name: shop\nprofile: shop\nflags: { send_anonymous_usage_stats: false }',
    );
    save('profiles.yml', JSON.stringify({ shop: { outputs: Object.fromEntries(outputs) } }));
    const script = fileURLToPath(new URL('dbt.py', import.meta.url));
    const options = { cwd: pathOf('.'), env: { ...process.env, DO_NOT_TRACK: '1' } };
    // With -I, Python does not take the script for the package of the same name.
    const { stdout } = await promisify(execFile)(
      build.program('python'),
      ['-I', '-B', script, ...TARGETS],
      options,
    );
    compiled = JSON.parse(stdout.trim().split('\n').at(-1));
  }, 300_000);

  async function expectKeys(target, db) {
    onTestFinished(db.close);
    const { keyed, odd, error } = compiled[target];
    expect(error).toBeUndefined();
    const sales = await db.query(keyed.replace('"d"."s"."sales"', SALES));
    expect(checkKeys(defineKey(SALE, { extra: 'ignore' }), sales, 'sale_key')).toBe(2);
    const rows = await db.query(`WITH odd AS (${ODD_ROW}) ${odd}`);
    expect(checkKeys(defineKey(ODD), rows, 'k')).toBe(1);
  }

  describeServers(['postgres'], (server) => {
    test('the model has the keys of the program', () =>
      expectKeys('postgres', connectPg(server.url)));
  });

  test('so it has in DuckDB', async () =>
    expectKeys('duckdb', await connectDuckdb('getRowObjects')));

  describeBuilds(['trino'], () => {
    test(
      'so it has in Trino',
      async () => expectKeys('trino', await connectTrino(await sharedTrino())),
      300_000,
    );
  });

  test('a target that derives from PostgreSQL does not compile', () => {
    expect(compiled.redshift.error).toMatch(/has no SQL for the target type redshift/);
  });
});
