// Runs every file of vectors against the entries that it is given. It needs only the language.
import { runCoreVectors } from './run-core.js';
import { runMiniVectors } from './run-mini.js';
import { runNormalizerVectors } from './run-normalizer.js';
import vectors from './vectors.js';

function templateChecks({ core, template: api }, check) {
  const fieldOf = ([kind, inner]) =>
    api.field[kind](['desc', 'optional'].includes(kind) ? fieldOf(inner) : inner);
  const fieldsOf = (calls = {}) =>
    Object.fromEntries(Object.entries(calls).map(([name, call]) => [name, fieldOf(call)]));
  const read = (value) => core.CompositeKey.parse(JSON.stringify({ value })).get('value');
  for (const [define, file] of [
    [api.template, vectors.template],
    [api.sortKey, vectors['sort-key']],
  ]) {
    for (const { source, fields, options, values, key, error } of file.templates) {
      const make = define(source, { ...options, fields: fieldsOf(fields) });
      check(source, () => make(read(values)), key ?? error);
      if (!error && !key.includes('%~'))
        check(`${source} parsed`, () => make(make.parse(key)), key);
    }
  }
  for (const { about, entries, options, keys = [], error } of vectors.template.keyspaces) {
    const templates = Object.entries(entries).map(([name, { source, fields }]) => [
      name,
      api.template(source, { fields: fieldsOf(fields) }),
    ]);
    const define = () => api.keyspace(Object.fromEntries(templates), options);
    if (error) check(about, define, error);
    for (const vector of keys)
      check(about, () => define()[vector.entry](read(vector.values)), vector.key ?? vector.error);
  }
  for (const { field, value, ascending, descending } of vectors['sort-key'].spellings) {
    const spell = (call, text) => {
      const make = api.sortKey('%x%', { fields: { x: fieldOf(call) } });
      check(`${call} spelt`, () => make({ x: read(value) }), text);
      check(`${call} parsed`, () => core.encode(make.parse(text)), core.encode({ x: read(value) }));
    };
    spell(field, ascending);
    spell(['desc', field], descending);
  }
  for (const { parts, key } of vectors.template.joined) {
    check('joinKey', () => api.joinKey(...read(parts)), key);
    check('splitKey', () => core.encode(api.splitKey(key)), core.encode(read(parts)));
  }
}

function compatChecks({ core, compat }, check) {
  for (const { fields, options, token } of vectors.compat.dotnet) {
    const canSort = options?.ordinal || typeof Intl === 'object';
    check(
      'toDotnet',
      () => compat.toDotnet(fields, options),
      canSort ? token : 'UNSUPPORTED_ENGINE',
    );
    check('fromDotnet', () => compat.fromDotnet(token).encode(), core.encode(fields));
  }
  for (const { prefix, names, params, options, key } of vectors.compat.keyDictionary) {
    const dictionary = compat.keyDictionary({ [prefix]: names }, options);
    check('keyDictionary', () => dictionary.generateKey(prefix, params), key);
  }
}

const asEscape = (byte) => `%${byte.toString(16).padStart(2, '0')}`;
const asText = (value) =>
  value instanceof Uint8Array ? decodeURIComponent(Array.from(value, asEscape).join('')) : value;

function sqlChecks({ core, sql }, check) {
  for (const [dialect, types] of Object.entries(vectors.sql.types)) {
    const ddl = () => sql.keyTable({ dialect, name: 'keys', query: () => [] }).ddl;
    check(`${dialect} key table`, ddl, vectors.sql.keyTable.ddl[dialect]);
    for (const [form, type] of Object.entries(types)) {
      const column = sql.column(dialect, form);
      check(`${dialect} ${form} type`, () => column.type, type);
      for (const stored of vectors.sql.values) {
        const key = core.CompositeKey.parse(stored.json);
        check(`${dialect} ${form}`, () => asText(column.toDriver(key)), stored[form]);
      }
    }
  }
}

/** No engine runs the SQL here. It must be the SQL that Node makes, which the server suite runs. */
function expressionChecks({ core, sql }, check) {
  for (const { name, canonical, token, sha256, uuid, int64 } of vectors.expression.keys) {
    const key = core.CompositeKey.parse(canonical);
    const forms = () => [key.encode(), key.sha256(), key.uuid(), key.digestInt64()];
    check(name, forms, [token, sha256, uuid, int64].join());
  }
  for (const { args, outcome } of vectors.expressionsOnNode) {
    check(`keyExpression in ${args[0]}`, () => core.digest(sql.keyExpression(...args)), outcome);
  }
}

function redisChecks({ redis }, check) {
  check('bindKeyspace without a client', () => redis.bindKeyspace(), 'INVALID_ARGUMENT');
}

/** Calls that no vector makes, and that use what an old engine may lack. */
function otherChecks({ core, template: api }, check) {
  const { CompositeKey, KeyMap, KeySet } = core;
  const rows = [
    { a: 1, b: 'é' },
    { b: 'é', a: 1 },
    { a: 2, b: 'é' },
  ];
  const [first, same] = rows;
  check('intern', () => CompositeKey.intern(first) === CompositeKey.intern(same), 'true');
  check('with', () => CompositeKey.from(first).with({ a: 2 }).equals(rows[2]), 'true');
  check('hashCode', () => CompositeKey.from({}).hashCode(), String(0x7af294d1));
  const Pair = core.defineKey(['a', 'b']);
  for (const form of ['uuid', 'sha256', 'digestInt64']) {
    check(`a definition's ${form}`, () => Pair[form](same), String(core[form](first)));
  }
  check('groupBy', () => core.groupBy(rows, ['a', 'b']).get(same).length, '2');
  check('dedupe by names', () => core.dedupe(rows, ['a', 'b']).length, '2');
  check('dedupe', () => core.dedupe(rows).length, '2');
  check('KeyMap', () => new KeyMap([[first, 'found']]).get(same), 'found');
  check('KeySet', () => [...new KeySet(rows).difference(new KeySet([same]))][0].a, '2');
  const keys = () => api.keyspace({ user: api.scope('user:%id%', { cart: 'cart' }) });
  check('keyspace', () => keys().user.cart({ id: 'é:1' }), 'user:é%3A1:cart');
  const byTime = () => api.sortKey('%org%#%n%', { fields: { n: api.field.int() } });
  check('prefix', () => byTime().prefix({ org: 'a' }), 'a#');
}

/** One `{ name, got, wanted }` for each check. An error is given as its code. */
export function runVectors(entries) {
  const results = [
    ...runCoreVectors(entries.core, vectors.core),
    ...runMiniVectors(entries, vectors.core, vectors['query-key']),
    ...runNormalizerVectors(entries.core, vectors.normalizer),
  ];
  const check = (name, action, wanted) => {
    try {
      results.push({ name, got: String(action()), wanted });
    } catch (error) {
      const isOurs = error instanceof entries.core.KeyError;
      results.push({ name, got: isOurs ? error.code : String(error), wanted });
    }
  };
  const groups = [
    templateChecks,
    compatChecks,
    sqlChecks,
    expressionChecks,
    redisChecks,
    otherChecks,
  ];
  for (const checks of groups) checks(entries, check);
  return results;
}
