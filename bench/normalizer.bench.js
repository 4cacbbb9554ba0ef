// Times `digest(tidy(x))` beside the hashers that also take any value.
import assert from 'node:assert/strict';
import { digest, normalizer, ready } from 'canonkey';
import objectHash from 'object-hash';
import * as ohash from 'ohash';
import { geometricMean, measure, printTable, times } from './measure.js';
import { everyday, shapes } from './shapes.js';

// object-hash is slow, and a round times every key at least once.
const KEYS = 500;
const OURS = 'digest(tidy(x))';

const tidy = normalizer();
const peers = { ohash: (key) => ohash.hash(key), 'object-hash': (key) => objectHash(key) };
const contenders = { [OURS]: (key) => digest(tidy(key)), ...peers };

const keysOf = (shape) => shapes[shape].slice(0, KEYS);
const plain = Object.fromEntries([...everyday, '200 fields'].map((name) => [name, keysOf(name)]));
const builtIn = {
  'RegExp, undefined, Infinity': keysOf('pair of ids').map(({ seasonId, matchId }) => [
    'search',
    undefined,
    { name: new RegExp(`^${seasonId}`, 'i'), matchId, limit: Number.POSITIVE_INFINITY },
  ]),
  '384 floats': Array.from({ length: 20 }, (_, key) => ({
    embedding: Float32Array.from({ length: 384 }, (_, i) => Math.sin(384 * key + i)),
  })),
};
const cases = Object.entries({ ...plain, ...builtIn });

await ready();

// Every contender meets every shape before any is timed, and must tell its keys apart.
for (const [shape, keys] of cases) {
  for (const [name, run] of Object.entries(contenders)) {
    assert.equal(new Set(keys.map(run)).size, keys.length, `${name}, ${shape}`);
    assert.equal(run(keys[0]), run(structuredClone(keys[0])), `${name}, ${shape}`);
  }
  if (shape in plain) assert.deepEqual(keys.map(contenders[OURS]), keys.map(digest));
}

const results = cases.map(([shape, keys]) =>
  measure(shape in plain ? { ...contenders, 'digest(x)': digest } : contenders, keys),
);
const cells = (row, show) =>
  [...row, geometricMean(row.slice(0, everyday.length))].map((cell) => (cell ? show(cell) : '-'));
const timesOf = (name) => results.map((result) => result[name]);
const leadOver = (name) => results.map((result) => result[name] / result[OURS]);

printTable('A normalizer with no options, in nanoseconds a key', [
  ['', ...cases.map(([shape]) => shape), 'mean of the first four'],
  ...Object.keys(results[0]).map((name) => [name, ...cells(timesOf(name), Math.round)]),
  ...Object.keys(peers).map((name) => [`**against ${name}**`, ...cells(leadOver(name), times)]),
]);
