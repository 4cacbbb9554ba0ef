import { canonicalize, defineKey, uuid } from 'canonkey';
import { keyExpression, keyFunction } from 'canonkey/sql';
import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { inSessions, texts } from '../harness.js';
import { objectsOf, testObjects, VECTORS } from './objects.suite.js';

const doubles = fc.double({ noNaN: true, noDefaultInfinity: true });

const { value: jsonValues } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    fc.oneof(texts, doubles, fc.integer(), fc.constantFrom(null, true, false)),
    fc.array(tie('value'), { maxLength: 3 }),
    objectsOf(tie('value')),
  ),
}));

/** jsonb has no U+0000. */
const fitsJsonb = (value) => !JSON.stringify(value).includes('\\u0000');

/** Numbers at and near the doubles where a spelling is hard to get right, with their last digit changed. */
function hardNumerals() {
  const powers = Array.from({ length: 300 }, (_, at) => 2 ** (7 * at - 1074));
  const tens = Array.from({ length: 60 }, (_, at) => Number(`1e${at - 20}`));
  const ties = Array.from({ length: 40 }, (_, at) => 2 ** (47 + (at % 5)) + at / 16);
  const tiny = Array.from({ length: 30 }, (_, at) => at * Number.MIN_VALUE);
  const all = [...powers, ...tens, ...ties, ...tiny, Number.MAX_VALUE, ...fc.sample(doubles, 200)];
  const nines = Array.from({ length: 18 * 9 }, (_, at) =>
    `${'9'.repeat(at % 18) || 0}.${'9'.repeat(at / 18)}`.replace(/\.$/, ''),
  );
  const small = Array.from({ length: 9 }, (_, zeros) => `-0.${'0'.repeat(zeros)}1`);
  const spellings = all.flatMap((double) => {
    const endings = [...'159'].map((digit) => double.toExponential().replace(/\de/, `${digit}e`));
    return [String(double), double.toPrecision(16), double.toPrecision(17), ...endings];
  });
  return [...spellings, ...nines, ...small, ...small.map((numeral) => `${numeral}0`)];
}

const Labelled = defineKey({ labels: 'object' });

/** The canonical text that a program makes of a column's text, or null if it refuses it. */
function inProgram(labels) {
  try {
    return Labelled.from({ labels }).canonical;
  } catch (error) {
    if (error.code !== 'INVALID_FIELD') throw error;
    return null;
  }
}

export function testPostgresObjects(db, sessions) {
  const jsonb = (json) => `CAST(${db.sqlOf('string', json)} AS jsonb)`;
  const keyOf = (fields, options) => keyExpression('postgres', 'json', fields, options);
  const tableOf = (jsons, more) =>
    db.createTable(
      { labels: 'jsonb' },
      jsons.map((json) => [jsonb(json)]),
      more,
    );
  beforeAll(() => db.query(keyFunction('postgres')));

  testObjects(db, {
    type: 'jsonb',
    holds: fitsJsonb,
    sqlOf: (value, json = JSON.stringify(value)) => jsonb(json),
    values: jsonValues,
    sessions,
    columns: [
      ['json', `' { "b": 1E2, "a": "first", "a": "last" } '`, { a: 'last', b: 100 }],
      ['text', `'{"b": 1.0, "a": []}'`, { a: [], b: 1 }],
    ],
    refused: [
      ['jsonb', `'"{}"'`, 'canonkey: labels must be a JSON object'],
      ['json', `'{"a": "\\u0000"}'`, 'unsupported Unicode escape'],
      ['json', `'{"a": "\\ud83d"}'`, 'invalid input syntax for type json'],
      ['text', "'a=b'", 'invalid input syntax for type json'],
      ['integer', '1', 'cannot cast type integer to jsonb'],
    ],
  });

  test.each(VECTORS.refused)('$name has no key here or in a program', async ({ labels }) => {
    await expect(db.select(await tableOf([labels]), [keyOf('labels')])).rejects.toThrow(
      /canonkey: (labels must be a JSON object|JavaScript would round the number)/,
    );
    expect(inProgram(labels)).toBe(null);
  });

  test('it takes and refuses the numbers that a program does, in every session', async () => {
    await db.query(`CREATE FUNCTION key_or_null(labels jsonb) RETURNS text LANGUAGE plpgsql AS $$
      BEGIN RETURN ${keyOf({ labels: 'object' })};
      EXCEPTION WHEN numeric_value_out_of_range THEN RETURN NULL; END $$`);
    const jsons = hardNumerals().map((numeral) => `{"n": ${numeral}}`);
    const table = await tableOf(jsons);
    const keys = jsons.map(inProgram);
    expect(keys.filter((key) => key === null).length).toBeGreaterThan(1000);
    await inSessions(db, [[['SET extra_float_digits = -15'], ['RESET ALL']]], async () => {
      expect(await db.select(table, ['key_or_null(labels)'])).toEqual([keys]);
    });
  });

  test('flat objects of any length have their keys', async () => {
    const objects = [1970, 1980, 1990, 2040, 2050, 5000].map((length) => ({
      b: 'x'.repeat(length),
      aa: 1,
    }));
    const table = await tableOf(objects.map((object) => JSON.stringify(object)));
    await db.expectKeys(table, 'labels', objects, ['json']);
  });

  test('a number that would be rounded has a key as a string, as the error advises', async () => {
    const table = await tableOf(['{"id": 9007199254740993}']);
    await expect(db.select(table, [keyOf('labels')])).rejects.toThrow(
      'would round the number 9007199254740993. Store it as a string.',
    );
    await db.query(`UPDATE ${table} SET labels = jsonb_build_object('id', labels ->> 'id')`);
    await db.expectKeys(table, 'labels', [{ id: '9007199254740993' }]);
  });

  test('a child that is most of a large value has its place, at any depth', async () => {
    const around = fc.oneof(
      fc
        .tuple(objectsOf(jsonValues), fc.oneof(texts, fc.constantFrom('$:a', '0', '-1', '\x01')))
        .filter(fitsJsonb)
        .map(([others, name]) => (inner) => ({ ...others, [name]: inner })),
      fc
        .tuple(fc.array(jsonValues, { maxLength: 2 }), fc.array(jsonValues, { maxLength: 2 }))
        .filter(fitsJsonb)
        .map(([before, after]) => (inner) => [...before, inner, ...after]),
      fc.constant((inner) => ({ '$:a': inner })),
      fc.constant((inner) => [inner, inner]),
    );
    const objects = fc
      .sample(fc.tuple(fc.array(around, { maxLength: 6 }), fc.nat(20_000)), 60)
      .map(([levels, length]) => ({
        a: levels.reduce((inner, wrap) => wrap(inner), '\x01'.repeat(length)),
      }));
    const table = await tableOf(objects.map((object) => JSON.stringify(object)));
    await db.expectKeys(table, 'labels', objects, ['sha256']);
  });

  test.each([
    ['an array', '[]'],
    ['an object', '{"b":"c"}'],
    ['a large array', `["${'c'.repeat(20_000)}"]`],
  ])('%s can be as deep as the library allows', async (_, inner) => {
    const nested = (levels) => `${'{"a":'.repeat(levels - 1)}${inner}${'}'.repeat(levels - 1)}`;
    const table = await tableOf([127, 128, 129].map(nested));
    const [whole, field] = [keyOf('labels'), keyOf({ labels: 'object' })];
    expect(await db.select(table, [field], 'n = 0')).toEqual([[inProgram(nested(127))]]);
    await expect(db.select(table, [field], 'n = 1')).rejects.toThrow('at most 128 levels');
    expect(await db.select(table, [whole], 'n = 1')).toEqual([
      [canonicalize(JSON.parse(nested(128)))],
    ]);
    await expect(db.select(table, [whole], 'n = 2')).rejects.toThrow('at most 128 levels');
  });

  test.each(['jsonb', 'json'])('a key stored beside %s outlives a new function', async (type) => {
    const k = keyExpression('postgres', 'uuid', 'labels');
    const more = `, k uuid GENERATED ALWAYS AS (${k}) STORED UNIQUE`;
    const table = await db.createTable({ labels: type }, [[`'{"b": [1.0], "aa": "x"}'`]], more);
    await db.query(keyFunction('postgres'));
    const again = db.insert(table, ['labels'], [[`'{"aa": "x", "b": [1]}'`]]);
    await expect(again).rejects.toThrow('duplicate key');
    expect(await db.select(table, ['k'])).toEqual([[uuid({ aa: 'x', b: [1] })]]);
  });

  test('the function has its pinned name, and is immutable and safe in parallel', async () => {
    const rows = await db.query(`SELECT provolatile, proparallel FROM pg_proc
      WHERE oid = CAST('public.${VECTORS.postgresFunction}' AS regprocedure)`);
    expect(rows).toEqual([{ provolatile: 'i', proparallel: 's' }]);
  });

  test.each(['Keys', `a"'.$body$ $create$\\é?`])(
    'the function can be in the schema %s',
    async (schema) => {
      const table = await tableOf(['{"b": {"c": [1.0]}, "aa": 2}']);
      await db.query(`CREATE SCHEMA ${db.quote(schema)}`);
      await expect(db.select(table, [keyOf('labels', { schema })])).rejects.toThrow(
        'does not exist',
      );
      await db.query(keyFunction('postgres', { schema }));
      // The function must call itself, and not the one in `public`.
      const rename = (from, to) => `ALTER FUNCTION public.${from} RENAME TO ${to}`;
      const hidden = [
        [rename('canonkey_json_v1', 'hidden')],
        [rename('hidden', 'canonkey_json_v1')],
      ];
      await inSessions(db, [hidden], async () => {
        const expressions = [keyOf('labels', { schema }), keyOf({ labels: 'object' }, { schema })];
        const json = '{"aa":2,"b":{"c":[1]}}';
        expect(await db.select(table, expressions)).toEqual([[json], [`{"labels":${json}}`]]);
      });
    },
  );

  test('functions of the same names on the search_path have no say', async () => {
    const table = await tableOf(['{"b": {"c": 1.0}, "aa": "x"}']);
    await db.query('CREATE SCHEMA other');
    for (const signature of [
      'canonkey_json_v1(jsonb, integer)',
      'to_json(text)',
      'trim_scale(numeric)',
    ]) {
      await db.query(`CREATE FUNCTION other.${signature} RETURNS text RETURN 'wrong'`);
    }
    const paths = ["''", 'other, pg_catalog, public'];
    const changes = paths.map((path) => [
      [`SET search_path = ${path}`, keyFunction('postgres')],
      ['RESET ALL'],
    ]);
    await inSessions(db, changes, () =>
      db.expectKeys(`public.${table}`, 'labels', [{ aa: 'x', b: { c: 1 } }]),
    );
  });
}
