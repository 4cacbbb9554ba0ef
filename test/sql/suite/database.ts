// A database under test is { dialect, query(sql, params), close() }, and it has `roundsBigints` if
// its driver rounds 64-bit integers by default.
import { createHash } from 'node:crypto';
import { keyTable } from 'canonkey/sql';
import { expect } from 'vitest';

/** The dialect whose SQL a database accepts, which is 'mysql' for MariaDB too. */
export const familyOf = ({ dialect }) => (dialect === 'mariadb' ? 'mysql' : dialect);

let tables = 0;
export const newName = () => `t${++tables}`;

/** Runs SQL that is written with ? in every dialect. */
export function run(db, sql, ...params) {
  let count = 0;
  return db.query(
    db.dialect === 'postgres' ? sql.replace(/\?/g, () => `$${++count}`) : sql,
    params,
  );
}

export async function newTable(db, columns) {
  const name = newName();
  await run(db, `CREATE TABLE ${name} (${columns})`);
  return name;
}

export async function newKeyTable(db) {
  const name = newName();
  const table = keyTable({ dialect: db.dialect, name, query: db.query });
  await table.create();
  return { name, table };
}

export async function countRows(db, name) {
  return Number((await run(db, `SELECT count(*) AS n FROM ${name}`))[0].n);
}

export const asText = (db, name) =>
  `CAST(${name} AS ${familyOf(db) === 'mysql' ? 'char' : 'text'})`;

export const numbered = (from, to) =>
  Array.from({ length: to - from }, (_, i) => ({ n: from + i }));

/** Text that a database cannot compress. */
export const noise = (length) =>
  createHash('shake256', { outputLength: length }).digest('base64url').slice(0, length);

/** Different keys that some collation, character set, escape or parser would take for the same. */
export const lookalikes = [
  {},
  ...['aaa', 'aaG', 'AAA', 'aaa ', 'e', 'é', 'e\u0301', 'ß', 'ss', '?', '😀', '😁', '日', '本']
    .concat(['\0', '', '\ud83d', '\ud83e', '\ufffd', '\uffff', '\ufeff', '\u2028', '\n', '\\n'])
    .concat(["'", '"', '\\', "\\'", '%', '_', '$1', "'); DROP TABLE t1; --", '>>>???', 'NULL'])
    .map((k) => ({ k })),
  ...[5, 5n, '5', null, [5], new Set([5]), new Date(5), new Uint8Array([5])].map((k) => ({ k })),
  ...[2 ** 53, 2 ** 64, 1e21, 5e-324].map((k) => ({ k })),
  { k: 2n ** 53n },
  { k: 2n ** 53n + 1n },
  JSON.parse('{"__proto__":4}'),
];

export async function analyze(db, name) {
  await run(db, `ANALYZE ${familyOf(db) === 'mysql' ? 'TABLE ' : ''}${name}`);
}

/** Whether the plan of a statement, in the dialect's own placeholders, searches an index. */
export async function usesIndex(db, sql, params) {
  const plan = await db.query(
    `EXPLAIN ${db.dialect === 'sqlite' ? 'QUERY PLAN' : ''} ${sql}`,
    params,
  );
  expect(plan.length).toBeGreaterThan(0);
  if (familyOf(db) === 'mysql') return plan.every((step) => /^(const|ref|range)$/.test(step.type));
  const text = JSON.stringify(plan);
  if (db.dialect === 'postgres') return /Index Cond/.test(text) && !/Seq Scan/.test(text);
  return /SEARCH \w+ USING (COVERING INDEX|INDEX|INTEGER PRIMARY KEY)/.test(text);
}

export const firstParam = (db) => (db.dialect === 'postgres' ? '$1' : '?');
