// The command's `dedupe` beside Miller (Debian's `miller`), and its memory on long inputs.
// BENCH_CLI=miller or BENCH_CLI=memory runs one of the two.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createWriteStream, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { median, printTable, times } from './measure.js';
import { seeded } from './seeded.js';

const MAIN = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));
const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 5);
const MILLION = 1e6;
const BATCH = 1000;
const REPORT_PEAK = `data:text/javascript,process.on('exit', () => console.error(process.resourceUsage().maxRSS))`;

/** The first three fields are the key, which is the same for rows with the same `id`. */
const rowOf = (id, index) => ({
  email: `user${id}@example.com`,
  day: `2026-03-${10 + (id % 19)}`,
  shop: `shop-${id % 997}`,
  amount: index % 5000,
  note: `order ${index}`,
});

const HEADER = `${Object.keys(rowOf(0, 0))}\n`;
const asCsv = (row) => Object.values(row).join(',');
const asQuotedCsv = (row) => `"${Object.values(row).join('","')}"`;
/** Each has its flags for canonkey, how to write a row, and what goes before, between and after. */
const INPUTS = {
  'JSON Lines': [[], JSON.stringify, '', '\n', '\n'],
  'one array on one line': [[], JSON.stringify, '[', ',', ']'],
  CSV: [['--csv'], asCsv, HEADER, '\n', '\n'],
  'CSV, not ASCII': [['--csv'], (row) => asCsv(row).replace('user', 'Müller'), HEADER, '\n', '\n'],
  'CSV, all quoted, CRLF': [['--csv'], asQuotedCsv, HEADER.replace('\n', '\r\n'), '\r\n', '\r\n'],
};

function* generate(name, count, idOf) {
  const [, write, opening, separator, closing] = INPUTS[name];
  for (let first = 0; first < count; first += BATCH) {
    const rows = Array.from({ length: BATCH }, (_, i) => write(rowOf(idOf(first + i), first + i)));
    yield (first === 0 ? opening : separator) + rows.join(separator);
  }
  yield closing;
}

/** Runs a program, and counts the lines that it prints. */
async function runCounting(program, args, input = []) {
  const started = performance.now();
  const child = spawn(program, args);
  let lines = 0;
  let report = '';
  child.stdout.on('data', (chunk) => {
    for (let at = chunk.indexOf(10); at >= 0; at = chunk.indexOf(10, at + 1)) lines++;
  });
  child.stderr.on('data', (chunk) => {
    report += chunk;
  });
  const [[status]] = await Promise.all([once(child, 'close'), pipeline(input, child.stdin)]);
  if (status !== 0) throw new Error(`${program} failed. ${report}`);
  return { lines, report, seconds: (performance.now() - started) / 1000 };
}

async function raceOn(name, fields, file) {
  // Ids are drawn with repetition, so about 37% of the rows are duplicates.
  const random = seeded(12);
  const ids = Array.from({ length: MILLION }, () => Math.floor(random() * MILLION));
  await pipeline(
    generate(name, MILLION, (index) => ids[index]),
    createWriteStream(file),
  );
  const [flags] = INPUTS[name];
  const isCsv = flags.includes('--csv');
  const expected = new Set(ids).size + (isCsv ? 1 : 0);
  const contenders = [
    [process.execPath, [MAIN, 'dedupe', ...flags, '--fields', fields, '--file', file]],
    ['mlr', [isCsv ? '--csv' : '--jsonl', 'head', '-n', '1', '-g', fields, file]],
  ];
  const samples = contenders.map(() => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, [program, args]] of contenders.entries()) {
      const { lines, seconds } = await runCounting(program, args);
      if (lines !== expected) throw new Error(`${program} gave ${lines} of ${expected} lines.`);
      samples[index].push(seconds);
    }
  }
  const [ours, theirs] = samples.map(median);
  return [name, fields, `${ours.toFixed(2)} s`, `${theirs.toFixed(2)} s`, times(theirs / ours)];
}

async function besideMiller() {
  const { error, stdout } = spawnSync('mlr', ['--version'], { encoding: 'utf8' });
  if (error) throw new Error('mlr was not found. On Debian: apt-get install miller');
  const folder = mkdtempSync(join(tmpdir(), 'canonkey-bench-'));
  const rows = [['input', 'key', 'canonkey', stdout.trim(), 'ratio']];
  try {
    for (const name of ['JSON Lines', 'CSV', 'CSV, all quoted, CRLF', 'CSV, not ASCII']) {
      for (const fields of ['email,day', 'email,day,shop']) {
        rows.push(await raceOn(name, fields, join(folder, 'rows')));
      }
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  printTable('dedupe by some of five fields, on 1,000,000 rows: wall time', rows);
}

async function digestThroughPipe(name, count) {
  const args = ['--import', REPORT_PEAK, MAIN, 'digest', ...INPUTS[name][0]];
  const input = generate(name, count, (index) => index);
  const { lines, report, seconds } = await runCounting(process.execPath, args, input);
  if (lines !== count) throw new Error(`${lines} of ${count} lines. ${report}`);
  return { mebibytes: Number(report) / 1024, rate: count / seconds };
}

async function memory() {
  const rows = [['input', 'peak at 1,000,000', 'peak at 10,000,000', 'growth', 'records a second']];
  for (const name of ['JSON Lines', 'one array on one line', 'CSV']) {
    const few = await digestThroughPipe(name, MILLION);
    const many = await digestThroughPipe(name, 10 * MILLION);
    const peaks = [few, many].map(({ mebibytes }) => `${Math.round(mebibytes)} MiB`);
    const rate = (Math.round(many.rate / 1000) * 1000).toLocaleString('en');
    rows.push([name, ...peaks, times(many.mebibytes / few.mebibytes), rate]);
  }
  printTable('canonkey digest, through a pipe: resident memory', rows);
}

if (process.env.BENCH_CLI !== 'memory') await besideMiller();
if (process.env.BENCH_CLI !== 'miller') await memory();
