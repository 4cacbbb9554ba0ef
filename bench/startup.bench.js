// Times loading each entry in a new process, beside importing ohash.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { median, printTable, times } from './measure.js';

const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 31);
const PEER = "await import('ohash')";
const STATEMENTS = [
  PEER,
  "await import('canonkey')",
  "require('canonkey')",
  "(await import('ohash')).hash({ a: 1 })",
  "(await import('canonkey')).digest({ a: 1 })",
  ...['template', 'sql', 'redis', 'compat'].map((entry) => `await import('canonkey/${entry}')`),
];

// Inside this folder, where both names resolve.
const folder = mkdtempSync(fileURLToPath(new URL('.examples-', import.meta.url)));
try {
  const programs = STATEMENTS.map((statement, i) => {
    const file = join(folder, `${i}.${statement.startsWith('require') ? 'cjs' : 'mjs'}`);
    writeFileSync(
      file,
      `const start = performance.now(); ${statement}; const end = performance.now(); console.log(end - start);`,
    );
    return { file, samples: [] };
  });
  for (let round = 0; round < ROUNDS; round++) {
    for (const { file, samples } of programs)
      samples.push(Number(execFileSync(process.execPath, [file])));
  }
  const medians = programs.map(({ samples }) => median(samples));
  printTable('Start-up', [
    ['', 'ms', 'time against importing ohash'],
    ...medians.map((time, i) => [STATEMENTS[i], time.toFixed(1), times(time / medians[0])]),
  ]);
} finally {
  rmSync(folder, { recursive: true });
}
