// The fuzzer uses this too, so it imports nothing that only the benchmarks install.

/** A seeded generator of numbers in [0, 1): Marsaglia's xorshift32. */
export function seeded(seed) {
  let state = seed | 0 || 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}
