import { BUILDS, isSkipped } from './programs.js';

/** Vitest calls this when the whole run is over. */
export function teardown() {
  const missing = BUILDS.filter((build) => build.problem && isSkipped(build));
  for (const { problem } of missing) console.warn(`Skipped: ${problem}`);
}
