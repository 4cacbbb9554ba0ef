import assert from 'node:assert/strict';
import { field, sortKey } from 'canonkey/template';
import charwise from 'charwise';
import tuple from 'fdb-tuple';
import { fromBufferKey, toBufferKey, writeKey } from 'ordered-binary';
import { measure, printTable, times } from './measure.js';
import { seeded } from './seeded.js';

const random = seeded(5);
const word = (length) =>
  Array.from({ length }, () => Math.floor(random() * 36).toString(36)).join('');

// Each contender gets its input in the form that it takes, made beforehand.
const inputs = Array.from({ length: 5000 }, () => {
  const values = { org: word(8), user: word(12), n: Math.floor(random() * 1e6) };
  return { values, list: Object.values(values) };
});

const key = sortKey('%org%#%user%#%n%', { fields: { n: field.int() } });
const reused = Buffer.alloc(1024);

const contenders = {
  canonkey: ({ values }) => key(values),
  'fdb-tuple': ({ list }) => tuple.pack(list),
  charwise: ({ list }) => charwise.encode(list),
  'ordered-binary': ({ list }) => toBufferKey(list),
};
const readers = {
  canonkey: (text) => Object.values(key.parse(text)),
  'fdb-tuple': tuple.unpack,
  charwise: charwise.decode,
  'ordered-binary': fromBufferKey,
};

const bytes = {};
for (const [name, build] of Object.entries(contenders)) {
  for (const input of inputs) assert.deepEqual(readers[name](build(input)), input.list);
  bytes[name] = inputs.reduce((sum, input) => sum + Buffer.byteLength(build(input)), 0);
}

const IN_PLACE = 'ordered-binary, into one reused buffer';
contenders[IN_PLACE] = ({ list }) => writeKey(list, reused, 0);
bytes[IN_PLACE] = inputs.reduce((sum, input) => sum + contenders[IN_PLACE](input), 0);

const ns = measure(contenders, inputs);
printTable('A sort key of two strings and an integer', [
  ['', 'ns a key', "time, against canonkey's", 'bytes a key'],
  ...Object.entries(ns).map(([name, time]) => [
    name,
    time.toFixed(0),
    times(time / ns.canonkey),
    (bytes[name] / inputs.length).toFixed(1),
  ]),
]);
