import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { field, keyspace, scope, template } from 'canonkey/template';
import { createRedisKey } from 'create-redis-key';
import { largeKeyspaceProgram } from '../test/template/keyspace/large-keyspace.js';
import { measure, printTable, times } from './measure.js';
import { seeded } from './seeded.js';

const SOURCE = 'orders:by-city:%city%:of-courier:%courier%';
const CITIES = [
  'istanbul',
  'rome',
  'lagos',
  'osaka',
  'montevideo',
  'vancouver',
  'tallinn',
  'perth',
];

const random = seeded(4);
const pairs = Array.from({ length: 5000 }, () => [
  CITIES[Math.floor(random() * CITIES.length)],
  String(Math.floor(random() * 1e8)),
]);

const alone = template(SOURCE);
const keys = keyspace({
  orders: scope('orders', {
    byUser: 'of-user:%user%',
    byCity: scope('by-city:%city%', { open: 'open', byCourier: 'of-courier:%courier%' }),
  }),
});

// A program has many templates, and they share the code that is timed here.
for (const [city, courier] of pairs) {
  keys.orders.byUser({ user: Number(courier) });
  keys.orders.byCity.open({ city: `${city} ${courier}` });
}

function timeBuilding(title, inputs) {
  const contenders = {
    template: alone,
    'keyspace entry': keys.orders.byCity.byCourier,
    'create-redis-key': (values) => createRedisKey(SOURCE, values),
    'bare literal': ({ city, courier }) => `orders:by-city:${city}:of-courier:${courier}`,
  };
  for (const build of Object.values(contenders)) {
    assert.deepEqual(inputs.map(build), inputs.map(contenders['bare literal']));
  }
  const ns = measure(contenders, inputs);
  printTable(title, [
    ['', 'ns a key', 'faster than create-redis-key', 'time, against the literal'],
    ...Object.entries(ns).map(([name, time]) => [
      name,
      time.toFixed(0),
      times(ns['create-redis-key'] / time),
      times(time / ns['bare literal']),
    ]),
  ]);
}

function timeParsing() {
  const words = template('%a%aa%b%3A%c%:%d%', { fields: { d: field.token() } });
  const cases = {
    'one long value': [alone, (n) => alone({ city: 'a'.repeat(n), courier: 1 })],
    'only escapes': [alone, (n) => alone({ city: ':'.repeat(n / 3), courier: 1 })],
    'escapes that look like the literal': [words, (n) => `aa${'%3A'.repeat(n / 3)}`],
    'the literal over and over': [alone, (n) => `orders:by-city:${':of-courier:'.repeat(n / 12)}`],
  };
  const lengths = [1200, 120_000, 1_200_000];
  printTable('Parsing: ns a character, by the length of the text', [
    ['text', ...lengths],
    ...Object.entries(cases).map(([name, [{ parse }, makeText]]) => [
      name,
      ...lengths.map((n) => (measure({ parse }, [makeText(n)]).parse / n).toFixed(1)),
    ]),
  ]);
}

function timeTypeCheck() {
  const root = fileURLToPath(new URL('..', import.meta.url));
  const cwd = mkdtempSync(join(root, '.examples-'));
  try {
    writeFileSync(join(cwd, 'keys.mts'), largeKeyspaceProgram);
    const tsc = join(root, 'node_modules/typescript/bin/tsc');
    const flags = '--ignoreConfig --noEmit --strict --module nodenext --target es2023 keys.mts';
    const start = performance.now();
    execFileSync(process.execPath, [tsc, ...flags.split(' ')], { cwd, stdio: 'inherit' });
    const seconds = (performance.now() - start) / 1000;
    printTable('Type check', [
      ['program', 'seconds'],
      ['300 entries, five scopes deep, each called', seconds.toFixed(2)],
    ]);
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

timeBuilding(
  'Building a key from two strings',
  pairs.map(([city, courier]) => ({ city, courier })),
);
timeBuilding(
  'The same, with the parameters in the other order',
  pairs.map(([city, courier]) => ({ courier, city })),
);
timeParsing();
timeTypeCheck();
