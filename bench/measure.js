// The one way in which every benchmark times and prints.
import { Bench } from 'tinybench';

const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 11);
const MILLISECONDS = Number(process.env.BENCH_MS ?? 15);
const WARMUP_MILLISECONDS = 120;

/** Keeps results alive, so that the compiler cannot drop the work that made them. */
export const sink = { value: 0 };

// Reading a character makes V8 flatten a string that is still a tree of concatenations, which a
// caller would pay for on first use.
function consume(result) {
  if (typeof result === 'string') return result.charCodeAt(result.length >> 1) | 0;
  return result ? 1 : 0;
}

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/**
 * Times each of `contenders` (name → function of one input) over all `inputs`, and returns name →
 * nanoseconds per call. Contenders take turns, so that a slow moment of the machine hits them alike.
 */
export function measure(contenders, inputs) {
  const samples = new Map(Object.keys(contenders).map((name) => [name, []]));
  for (let round = 0; round < ROUNDS; round++) {
    const bench = new Bench({
      time: MILLISECONDS,
      iterations: 1,
      warmup: round === 0,
      warmupTime: WARMUP_MILLISECONDS,
      warmupIterations: 3,
      throws: true,
    });
    for (const [name, run] of Object.entries(contenders)) {
      const batch = () => {
        for (let i = 0; i < inputs.length; i++) sink.value ^= consume(run(inputs[i]));
      };
      bench.add(name, batch, { async: false });
    }
    for (const { name, result } of bench.runSync()) {
      samples.get(name).push((result.latency.mean * 1e6) / inputs.length);
    }
  }
  return Object.fromEntries([...samples].map(([name, times]) => [name, median(times)]));
}

export function geometricMean(values) {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

export const times = (ratio) => `${ratio.toFixed(ratio < 10 ? 2 : 1)}×`;

/** Prints a Markdown table whose first row is its head. */
export function printTable(title, rows) {
  const widths = rows[0].map((_, i) => Math.max(3, ...rows.map((row) => String(row[i]).length)));
  const line = (row) => `| ${row.map((cell, i) => String(cell).padEnd(widths[i])).join(' | ')} |`;
  const rule = widths.map((width) => '-'.repeat(width));
  console.log(`\n## ${title}\n\n${[rows[0], rule, ...rows.slice(1)].map(line).join('\n')}`);
}
