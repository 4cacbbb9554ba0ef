// The public surface of a built package, as text: what each entry has at run time, and its types.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, posix } from 'node:path';
import { declaredTypes } from './declared-types.js';

const NOT_METHODS = ['length', 'name', 'prototype', 'constructor', 'arguments', 'caller'];

/** For each entry, a sample of each kind of object whose methods no export shows. */
const SAMPLES = {
  '.': ({ CompositeKey, defineKey, normalizer }) => ({
    'CompositeKey.builder()': CompositeKey.builder(),
    'defineKey(names)': defineKey(['a']),
    'defineKey(types)': defineKey({ a: 'string' }),
    'normalizer()': normalizer(),
  }),
  './mini': () => ({}),
  './template': ({ sortKey, template }) => ({
    'sortKey()': sortKey('%a%'),
    'sortKey().column()': sortKey('%a%').column('sqlite'),
    'template()': template('%a%'),
  }),
  './sql': ({ column, keyTable }) => ({
    'column(json)': column('sqlite', 'json'),
    'column(digest)': column('sqlite', 'digest'),
    'keyTable()': keyTable({ dialect: 'sqlite', name: 'keys', query() {} }),
  }),
  './redis': ({ bindKeyspace }, load) => ({
    'bindKeyspace()': bindKeyspace(
      { sendCommand() {}, withTypeMapping() {} },
      load('./template').keyspace({ a: 'a' }),
    ),
  }),
  './compat': ({ keyDictionary }) => ({ 'keyDictionary()': keyDictionary({ a: [] }) }),
};

/** A line for `value`, and one for each of its members. */
function linesOf(path, value) {
  const isFunction = typeof value === 'function';
  const lines = [isFunction ? `${path}: length ${value.length}` : path];
  if (Object(value) !== value || Array.isArray(value)) return lines;
  for (const name of Reflect.ownKeys(value)) {
    if (NOT_METHODS.includes(name) || name === Symbol.toStringTag) continue;
    const isSymbol = typeof name === 'symbol';
    // These marks are for other copies of the package, and no user's code reads them.
    if (isSymbol && name.description.startsWith('canonkey.')) continue;
    const step = isSymbol ? `[${name.description}]` : `.${name}`;
    const member = Object.getOwnPropertyDescriptor(value, name);
    // A module's namespace has a getter for each export. The getters of a class need an instance.
    const isOnInstance = member.get && path.endsWith('.prototype');
    lines.push(...linesOf(path + step, isOnInstance ? undefined : value[name]));
  }
  if (isFunction && value.prototype) {
    lines.push(...linesOf(`${path}.prototype`, value.prototype).slice(1));
  }
  return lines;
}

export function surfaceOf(root) {
  const manifest = join(root, 'package.json');
  const { name, exports } = JSON.parse(readFileSync(manifest, 'utf8'));
  const paths = Object.keys(exports).filter((path) => !path.endsWith('.json'));
  const load = (path) => createRequire(manifest)(posix.join(name, path));
  const types = declaredTypes(paths.map((path) => join(root, exports[path].types.default)));
  const sections = paths.flatMap((path, index) => {
    const values = { ...load(path), ...SAMPLES[path](load(path), load) };
    const lines = Object.entries(values).flatMap(([label, value]) => linesOf(label, value));
    return [
      `## ${posix.join(name, path)}: values`,
      lines.sort().join('\n'),
      `## ${posix.join(name, path)}: types`,
      ...types.entries[index],
    ];
  });
  return `${[...sections, '## Types that the exports mention', ...types.inner].join('\n\n')}\n`;
}
