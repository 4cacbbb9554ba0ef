// Many ways to key many rows, good and bad. released.json holds what version 1.1.0 gave for each: a
// key, or the code and path of its error. To see what another build gives, run this file with the
// path of that build's entry point.
import { pathToFileURL } from 'node:url';

const KEYS = {
  names: ['b', 'a'],
  'inherited names': ['size', 'constructor'],
  'a name like a tag': ['$:a'],
  types: { b: 'int', a: 'string-or-null' },
  columns: { b: { type: 'bigint', column: 'b_id' }, a: { type: 'decimal', optional: true } },
  'optional types': { '$:a': { type: 'int', optional: true }, b: { type: 'date', optional: true } },
};

class Entity {
  b = 1;
  get a() {
    return '2';
  }
  toJSON() {
    return 'entity';
  }
}

function rowsOf({ CompositeKey }) {
  const cycle = { b: 1 };
  cycle.a = cycle;
  const key = CompositeKey.from({ a: '2', b: 1, size: 3, constructor: 4 });
  return {
    whole: { a: '2', b: 1 },
    wider: { a: '2', b: 1, c: 3, size: 4, constructor: 5, '$:a': 6 },
    'an undefined extra': { a: '2', b: '1', c: undefined },
    'only a': { a: '2' },
    'only b': { b: '2026-03-20' },
    'only a tag': { '$:a': 1 },
    'only size': { size: 1 },
    empty: {},
    nulls: { a: null, b: null },
    'empty texts': { a: '', b: '' },
    'undefined b': { a: '2', b: undefined },
    'a bad a, and no b': { a: Number.NaN },
    'a bad b, and no a': { b: Number.NaN },
    'two bad values': { a: () => 1, b: Number.NaN },
    'a bad value inside': { a: [1, undefined], b: 1 },
    'a column': { a: '2.50', b_id: '1' },
    'a name and its column': { b: 1, b_id: '01' },
    'a name against its column': { b: 1, b_id: 2 },
    'a symbol': { a: '2', b: 1, [Symbol('c')]: 3 },
    'a cycle': cycle,
    'an entity': new Entity(),
    inherited: Object.create({ a: '2', b: 1 }),
    'no prototype': Object.assign(Object.create(null), { a: '2', b: 1 }),
    'a toJSON': { toJSON: () => ({ a: '2', b: 1 }) },
    'a key': CompositeKey.from({ a: '2', b: 1 }),
    'a wider key': key,
    'a clone of a key': structuredClone(key),
    'an array with members': Object.assign([7], { a: '2', b: 1 }),
    null: null,
    'a string': 'a',
  };
}

function outcomeOf(run) {
  try {
    return String(run());
  } catch (error) {
    return `${error.code} ${JSON.stringify(error.path) ?? ''}`.trim();
  }
}

/** For each key and row, the outcomes of a definition, `dedupe`, `groupBy` and its map. */
export function outcomes(library) {
  const { canonicalize, dedupe, defineKey, groupBy } = library;
  const all = {};
  for (const [keyName, fields] of Object.entries(KEYS)) {
    const ways = { refuse: defineKey(fields), ignore: defineKey(fields, { extra: 'ignore' }) };
    if (Array.isArray(fields)) ways.list = fields;
    for (const [way, by] of Object.entries(ways)) {
      for (const [rowName, row] of Object.entries(rowsOf(library))) {
        const runs = [
          () => by.from?.(row).canonical ?? '',
          () => dedupe([row, row], by).length,
          () => canonicalize([...groupBy([row], by).keys()]),
          () => groupBy([], by).has(row),
          () => canonicalize([...groupBy([], by).set(row, []).keys()]),
        ];
        all[`${keyName}, ${way}, ${rowName}`] = runs.map(outcomeOf).join(' | ');
      }
    }
  }
  return all;
}

if (import.meta.url === pathToFileURL(process.argv[1]).href) {
  console.log(JSON.stringify(outcomes(await import(pathToFileURL(process.argv[2]))), null, 2));
}
