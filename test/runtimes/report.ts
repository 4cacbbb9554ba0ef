// Judges the report that consumer/report.js prints.
import { expect } from 'vitest';
import xxhashjs from 'xxhashjs';

const FEWEST_CHECKS = 800;
const longDigests = [1000, 100_000].map((length) => {
  const bytes = Buffer.from(JSON.stringify('é'.repeat(length)));
  return xxhashjs.h64(bytes, 0).toString(16).padStart(16, '0');
});

export function expectVectorsHold(text, { wasm, ...runtime }) {
  const report = JSON.parse(text);
  expect(report).toMatchObject({
    before: { failures: [], longDigests, usedWasm: false },
    after: { failures: [], longDigests, usedWasm: wasm },
    ...runtime,
  });
  expect(Math.min(report.before.checks, report.after.checks)).toBeGreaterThan(FEWEST_CHECKS);
}
