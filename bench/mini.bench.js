// Times `canonkey/mini` beside ohash and the main entry. It is meant for a page:
//   node bench/engines/chromium.js bench/mini.bench.js
import * as main from 'canonkey';
import * as mini from 'canonkey/mini';
import { hash, serialize } from 'ohash';
import { geometricMean, measure, printTable, times } from './measure.js';
import { everyday, mirrored, shapes } from './shapes.js';

const contenders = {
  'mini digest': mini.digest,
  'ohash hash': hash,
  'main digest': main.digest,
  'mini canonicalize': mini.canonicalize,
  'ohash serialize': serialize,
  'main canonicalize': main.canonicalize,
};
const PAIRS = [
  ['mini digest', 'ohash hash'],
  ['mini digest', 'main digest'],
  ['mini canonicalize', 'ohash serialize'],
  ['mini canonicalize', 'main canonicalize'],
];

await main.ready();

// Every contender meets every shape before any is timed, as it would in a real program.
for (const key of everyday.flatMap((shape) => shapes[shape])) {
  if (mini.digest(key) !== main.digest(key)) throw new Error('The two entries differ.');
  for (const [name, run] of Object.entries(contenders)) {
    if (run(key) !== run(mirrored(key))) throw new Error(`${name} gives equal values two keys.`);
  }
}

const results = everyday.map((shape) => measure(contenders, shapes[shape]));
const cells = (row, show) => [...row, geometricMean(row)].map((value) => show(value));
const timesOf = (name) => results.map((result) => result[name]);
const leadsOf = (own, rival) => results.map((result) => result[rival] / result[own]);

printTable('canonkey/mini, in nanoseconds a key', [
  ['', ...everyday, 'mean'],
  ...Object.keys(contenders).map((name) => [name, ...cells(timesOf(name), Math.round)]),
  ...PAIRS.map(([own, rival]) => [
    `**${own} against ${rival}**`,
    ...cells(leadsOf(own, rival), times),
  ]),
]);
