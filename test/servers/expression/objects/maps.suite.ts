// The engines whose pairs are a map of strings. Each function takes the session of that engine's tests.
import { uuid } from 'canonkey';
import { keyExpression } from 'canonkey/sql';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { UUID } from '../../../sql/expression/engines.suite.js';
import { texts } from '../../../sql/expression/harness.js';
import { testObjectSize, testObjects } from '../../../sql/expression/objects/objects.suite.js';

const NOT_A_MAP = /canonkey: labels must be a map of Unicode strings that repeats no name/;

/** The SQL of the names of `object`, and that of its values, each as a list with commas. */
const listsOf = (db, object) =>
  [Object.keys(object), Object.values(object)].map((list) =>
    list.map((text) => db.sqlOf('string', text)).join(),
  );

function testMaps(db, { canBeNull, ofLength, ...cases }) {
  const holds = (object) =>
    object === null
      ? canBeNull
      : Object.values(object).every((value) => value === null || typeof value === 'string');
  testObjects(db, { ...cases, holds, values: fc.option(texts) });
  if (ofLength) testObjectSize(db, ofLength);
}

const settings = (name, value, undo) => [[`SET ${name} = ${value}`], [undo]];

export function testDuckdbObjects(db) {
  describe('objects', () => {
    testMaps(db, {
      type: 'map(varchar, varchar)',
      canBeNull: true,
      sqlOf: (object) =>
        `map(${listsOf(db, object).map((list) => `CAST([${list}] AS varchar[])`)})`,
      ofLength: (count) => `map(['a'], [repeat('x', ${count})])`,
      sessions: [
        settings('default_collation', "'nocase.noaccent'", 'RESET default_collation'),
        settings('default_order', "'desc'", 'RESET default_order'),
      ],
      columns: [
        ["map(enum('b', 'a'), enum('x'))", "map(['b', 'a'], ['x', NULL])", { a: null, b: 'x' }],
      ],
      refused: [
        ['map(varchar, integer)', "map(['a'], [1])", NOT_A_MAP],
        ['map(integer, varchar)', "map([1], ['a'])", NOT_A_MAP],
        ['map(varchar, blob)', "map(['a'], ['b'])", NOT_A_MAP],
        ['struct(a varchar)', "{'a': 'b'}", /Binder Error|Invalid Input Error/],
        ['varchar', `'{"a": "b"}'`, /Binder Error|Invalid Input Error/],
      ],
    });

    // DuckDB 2 refuses this cast itself, but also reads such a map from a Parquet file.
    test('a map that repeats a name has no key', async () => {
      const map = "CAST(map([0.1, 0.2], ['a', 'b']) AS map(integer, varchar))";
      const rows = `(SELECT 0 AS n, CAST(${map} AS map(varchar, varchar)) AS labels)`;
      await expect(db.select(rows, [keyExpression('duckdb', 'json', 'labels')])).rejects.toThrow(
        /repeats no name|Map keys must be unique/,
      );
    });
  });
}

export function testClickhouseObjects(db) {
  describe('objects', () => {
    testMaps(db, {
      type: 'Map(String, Nullable(String))',
      canBeNull: false,
      sqlOf(object) {
        const [names, values] = listsOf(db, object);
        return `mapFromArrays(CAST([${names}] AS Array(String)), CAST([${values}] AS Array(Nullable(String))))`;
      },
      ofLength: (count) =>
        `map('a', concat(repeat(repeat('x', 1000), intDiv(${count}, 1000)), repeat('x', modulo(${count}, 1000))))`,
      sessions: ['disable', 'force_enable'].map((mode) =>
        settings(
          'short_circuit_function_evaluation',
          `'${mode}'`,
          'SET short_circuit_function_evaluation = DEFAULT',
        ),
      ),
      columns: [
        ['Map(LowCardinality(String), String)', "map('b', '/', 'a', '')", { a: '', b: '/' }],
        ['Map(FixedString(2), LowCardinality(String))', "map('b', 'c')", { b: 'c' }],
        [
          "Map(Enum('b', 'a'), Nullable(Enum('x')))",
          "map('b', 'x', 'a', NULL)",
          { a: null, b: 'x' },
        ],
      ],
      refused: [
        ['Map(String, String)', "map('a', 'x', 'b', 'x', 'a', 'x')", NOT_A_MAP],
        ['Map(String, String)', "map('a', unhex('ff'))", NOT_A_MAP],
        ['Map(String, String)', "map(unhex('eda0bd'), 'a')", NOT_A_MAP],
        ['Map(String, Int32)', "map('a', 1)", NOT_A_MAP],
        ['Map(Int32, String)', "map(1, 'a')", NOT_A_MAP],
        ['String', `'{"a": "b"}'`, /ILLEGAL_TYPE_OF_ARGUMENT/],
      ],
    });

    test('a materialized key of a map merges the rows that have the same pairs', async () => {
      const [whole, field] = ['labels', { labels: 'object' }].map((fields) =>
        keyExpression('clickhouse', 'uuid', fields),
      );
      await db.query(`CREATE TABLE series (n Int32, labels Map(LowCardinality(String), String),
        key UUID MATERIALIZED ${whole}, value UUID MATERIALIZED ${field})
        ENGINE = ReplacingMergeTree ORDER BY key`);
      const maps = ["map('b', '1', 'a', '\"')", "map('a', '\"', 'b', '1')", 'map()'];
      await db.insert(
        'series',
        ['labels'],
        maps.map((map) => [map]),
      );
      await db.query('DETACH TABLE series');
      await db.query('ATTACH TABLE series');
      await expect(db.insert('series', ['labels'], [["map('a', '1', 'a', '2')"]])).rejects.toThrow(
        NOT_A_MAP,
      );
      const objects = [{ a: '"', b: '1' }, {}];
      expect(await db.select('series FINAL', ['key', 'value'])).toEqual([
        objects.map((labels) => uuid(labels)),
        objects.map((labels) => uuid({ labels })),
      ]);
    });
  });
}

export function testSparkObjects(db, sessions) {
  describe('objects', () => {
    const type = 'map<string, string>';
    testMaps(db, {
      type,
      canBeNull: true,
      // Spark is slow to plan a statement that has a literal for each name.
      sqlOf: (object) => `from_json(${db.sqlOf('string', JSON.stringify(object))}, '${type}')`,
      ofLength: (count) => `map('a', repeat('x', ${count}))`,
      sessions,
      columns: [
        [
          'map<varchar(3), string COLLATE UTF8_LCASE>',
          "map('a', 'X', 'B', 'x')",
          { a: 'X', B: 'x' },
        ],
      ],
      refused: [
        [type, `from_json('{"a": "x", "b": "x", "a": "x"}', '${type}')`, NOT_A_MAP],
        [type, "map(CAST(X'ff' AS string), 'a')", NOT_A_MAP],
        [type, "map('a', CAST(X'ff' AS string))", NOT_A_MAP],
        ['map<string, int>', "map('a', 1)", /canonkey: labels must be a map|DATATYPE_MISMATCH/],
        ['struct<a: string>', "named_struct('a', 'b')", /DATATYPE_MISMATCH/],
      ],
    });
  });
}

export function testTrinoObjects(db, sessions) {
  describe('objects', () => {
    const type = 'map(varchar, varchar)';
    testMaps(db, {
      type,
      canBeNull: true,
      // An array in a statement has at most 254 items.
      sqlOf: (object) =>
        `CAST(json_parse(${db.sqlOf('string', JSON.stringify(object))}) AS ${type})`,
      sessions,
      columns: [
        [
          'map(char(3), char(2))',
          "map(ARRAY['a', 'a\x01'], ARRAY['x', NULL])",
          { a: 'x', 'a\x01': null },
        ],
        ['map(varchar(3), uuid)', `map(ARRAY['a'], ARRAY[UUID '${UUID}'])`, { a: UUID }],
      ],
      refused: [
        ['map(varchar, integer)', "map(ARRAY['a'], ARRAY[1])", NOT_A_MAP],
        ['map(integer, varchar)', "map(ARRAY[1], ARRAY['a'])", NOT_A_MAP],
        ['row(a varchar)', "CAST(ROW('b') AS row(a varchar))", /FUNCTION_NOT_FOUND/],
        ['json', `JSON '{"a": "b"}'`, /FUNCTION_NOT_FOUND/],
      ],
    });

    test('SELECT DISTINCT can order by the key of a map through its alias', async () => {
      const sql = keyExpression('trino', 'uuid', 'labels');
      const distinct = `SELECT DISTINCT ${sql} AS k FROM (VALUES map(ARRAY['a'], ARRAY['b'])) AS t (labels)`;
      await expect(db.query(`${distinct} ORDER BY ${sql}`)).rejects.toThrow('Non deterministic');
      expect(await db.query(`${distinct} ORDER BY k`)).toEqual([{ k: uuid({ a: 'b' }) }]);
    });
  });
}
