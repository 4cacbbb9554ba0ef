import { PGlite } from '@electric-sql/pglite';
import { keyExpression } from 'canonkey/sql';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { canonkey, printed, save, shell } from './command.js';

const sql = (line) => canonkey(['sql', ...line.split(' ')]);

test('prints what keyExpression returns, with string as the default type', () => {
  const fields = {
    ['__proto__']: 'string',
    'a.b': 'day',
    id: { type: 'int', column: 'user.id', table: 'v' },
  };
  const key = '--fields __proto__,a.b --paths id=v.user\\.id --types a.b=day,id=int-or-null';
  expect(sql(`--dialect mysql --form token ${key}`)).toEqual(
    printed(keyExpression('mysql', 'token', fields)),
  );
});

test('--key gives keyExpression the declaration in the file', () => {
  const fields = {
    shop: 'uuid-or-null',
    a: { type: 'decimal', column: 'b', table: 't', optional: true },
    b: { type: 'string', sql: 'lower(email)' },
  };
  const file = save('key.json', JSON.stringify(fields));
  expect(sql(`--dialect duckdb --form uuid --key ${file}`)).toEqual(
    printed(keyExpression('duckdb', 'uuid', fields)),
  );
});

test('a field that is renamed in --fields gets a warning, whose advice renames it', () => {
  const start = '--dialect postgres --form uuid';
  expect(sql(`${start} --fields userId=user_id`)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/warning: .*"userId=user_id".* --paths/),
  });
  expect(sql(`${start} --paths userId=user_id`)).toEqual(
    printed(keyExpression('postgres', 'uuid', { userId: { type: 'string', column: 'user_id' } })),
  );
});

describe('on PostgreSQL', () => {
  const db = new PGlite();
  const KEY = [
    ...['--fields', 'size\\, cm,big,day,at,raw', '--paths', 'userId=v.user_id,on=active'],
    ...['--types', 'userId=int,big=bigint,on=boolean,day=day,at=date,raw=bytes'],
  ];
  let exported: Buffer;
  beforeAll(async () => {
    await db.exec(`
      CREATE TABLE visits ("size, cm" text, user_id int, big bigint, active boolean, day date, at timestamptz, raw bytea);
      INSERT INTO visits VALUES
        (E'é"\\\\\\t', 7, 9007199254740993, true, '2026-03-20', '2026-03-20 10:30:00.25+01', '\\x01ff'),
        ('', -1, 0, false, '1999-12-31', '1970-01-01 00:00Z', ''),
        (NULL, NULL, NULL, NULL, NULL, NULL, NULL);`);
    const select = 'SELECT *, user_id AS "v.user_id" FROM visits';
    const { blob } = await db.query(`COPY (${select}) TO '/dev/blob' (HEADER)`);
    exported = Buffer.from(await blob.arrayBuffer());
  }, 120_000);
  afterAll(() => db.close());

  test.each([
    ['json', 'canonical'],
    ['token', 'encode'],
    ['uuid', 'uuid'],
  ])('the form %s gives what %s gives for the exported rows', async (form, command) => {
    const { stdout } = canonkey(['sql', '--dialect', 'postgres', '--form', form, ...KEY]);
    const join = 'visits v CROSS JOIN (SELECT 0 AS user_id) other';
    const { rows } = await db.query(`SELECT ${stdout} AS k FROM ${join}`);
    expect(rows).toHaveLength(3);
    expect(canonkey([command, '--quoting', 'backslash', ...KEY], exported)).toEqual(
      printed(...rows.map(({ k }) => k)),
    );
  });

  test.each(['--pairs labels', '--fields id,labels --types id=int,labels=object-or-null'])(
    '%s gives the keys of the exported rows, with the function in a schema',
    async (key) => {
      const start = '--dialect postgres --schema keys --form';
      await db.exec(
        `CREATE SCHEMA IF NOT EXISTS keys; ${sql(`${start} function`).stdout} SELECT 1`,
      );
      const series = `(VALUES (1, '{"b":[1.0],"a":{"$:x":"é"}}'::jsonb), (2, '{}'), (3, NULL)) s (id, labels)`;
      const { rows } = await db.query(
        `SELECT ${sql(`${start} uuid ${key}`).stdout} AS k FROM ${series}`,
      );
      const { blob } = await db.query(`COPY (SELECT * FROM ${series}) TO '/dev/blob' CSV HEADER`);
      expect(canonkey(['uuid', '--csv', ...key.split(' ')], await blob.text())).toEqual(
        printed(...rows.map(({ k }) => k)),
      );
    },
  );
});

test.each([
  ['--form uuid --fields a', /needs --dialect, --form, and --fields/],
  ['--dialect postgres --form uuid', /needs --dialect/],
  ['--dialect oracle --form uuid --fields a', /dialect must be 'postgres'/],
  ['--dialect postgres --form digest --fields a', /In postgres, form must be .*'uuid'/],
  ['--dialect spark --form uuid --fields a --types a=number', /no type 'number'/],
  ['--dialect duckdb --form function', /needs no function/],
  ['--dialect mysql --form uuid --pairs labels', /the application/],
  ['--dialect postgres --form uuid --paths a=s.t.c', /COLUMN or TABLE.COLUMN/],
  ['--dialect postgres --form uuid --fields a_b --types aB=int', /--paths NAME=COLUMN/],
  ['--dialect postgres --form uuid --paths aB=a_b --types a_b=int', /has the name "aB" in the key/],
  ['--dialect postgres --form uuid --fields a --zone UTC', /--zone does not go with sql/],
  ['--dialect postgres --form uuid --fields a b', /takes no values/],
])('"%s" is a misuse', (line, cause) => {
  expect(sql(line)).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(cause) });
});

test('a dbt macro starts with the command that makes it again', () => {
  const key = save("a #} 'b'.json", '{"id":"int","labels":"object"}');
  const flags = '--form uuid --dbt sale_key --dialect postgres,duckdb --schema app'.split(' ');
  const { stdout } = canonkey(['sql', '--key', key, ...flags]);
  const [, command] = /^\{# .*? (canonkey .*?) #\}\n/.exec(stdout);
  expect(shell(command).stdout).toBe(stdout);
  expect(stdout).toContain('"app".canonkey_json_v1');
});

test.each([
  ['--dialect postgres,duckdb --form uuid', /several names only with --dbt/],
  ['--dialect postgres,oracle --form uuid --dbt k', /dialect must be/],
  ['--dialect trino,postgres --form digest --dbt k', /In postgres, form must be/],
  ['--dialect postgres --form uuid --dbt k()', /--dbt must be a name/],
  ['--dialect postgres --form function --dbt k', /does not go with --form function/],
])('sql %s is a misuse', (flags, message) => {
  expect(canonkey(['sql', '--fields', 'id', ...flags.split(' ')])).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});
