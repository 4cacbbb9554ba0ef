import { PGlite } from '@electric-sql/pglite';
import sqlite from 'node-sqlite3-wasm';
import { expect, test } from 'vitest';
import { blocksOf } from '../support/examples.js';
import { describeDatabase } from './suite/index.js';
import { recipeSql } from './suite/recipe-sql.js';
import { sqliteFunctions } from './suite/recipes.suite.js';

describeDatabase('node-sqlite3-wasm', {
  dialect: 'sqlite',
  connect() {
    const db = new sqlite.Database();
    for (const [name, body] of Object.entries(sqliteFunctions)) db.function(name, body);
    return { query: (sql, params) => db.all(sql, params), close: () => db.close() };
  },
});

describeDatabase('PGlite', {
  dialect: 'postgres',
  connect() {
    const db = new PGlite();
    const query = async (sql, params) => (await db.query(sql, params)).rows;
    return { query, close: () => db.close() };
  },
});

test('every statement in an sql block of the recipes page is one that the suite runs', () => {
  const squeeze = (sql) => sql.replace(/^--.*$/gm, '').replace(/\s/g, '');
  const tested = Object.values(recipeSql).flatMap(Object.values).map(squeeze);
  const shown = blocksOf('docs/guides/sql-recipes.md', 'sql')
    .join('')
    .split(';')
    .map(squeeze)
    .filter(Boolean);
  expect(shown.length).toBeGreaterThan(0);
  expect(shown.filter((statement) => !tested.includes(statement))).toEqual([]);
});
