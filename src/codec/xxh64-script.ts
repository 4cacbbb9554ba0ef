// XXH64 with seed 0, after the xxHash specification, version 0.2.0.
//
// V8 compiles BigInt arithmetic to plain 64-bit instructions, but only while every result goes
// straight into `asUintN(64, …)` and no BigInt lives across a loop. So the accumulators are kept
// in a typed array, and there is no helper around `asUintN`: either change costs up to 25 times.
//
// Everything is inside one function because esbuild turns a top-level `const` into a `var`, which
// V8 does not treat as a constant. That makes a digest a third slower.
import type { Block } from './block.js';
import { ifWorking } from './platform.js';

/** Returns the unsigned hash of the first `length` bytes of `block`. */
export type Xxh64Engine = (block: Block, length: number) => bigint;

/** What the script reads. */
interface Input {
  readonly bytes: ArrayLike<number>;
  readonly lanes: BigUint64Array;
}

export const UINT64_MASK = 0xffffffffffffffffn;

/** On a big-endian machine, the script must be given the block's {@link swappedLanes}. */
export function createXxh64Script() {
  // The `asUintN` of some QuickJS releases returns a negative number when the top bit is set.
  const asUintN =
    ifWorking(
      () => BigInt.asUintN,
      (wrap) =>
        [-1n, UINT64_MASK, -1n + (3n << 64n)].every((value) => wrap(64, value) === UINT64_MASK),
    ) ?? ((_: number, value: bigint) => value & UINT64_MASK);

  const PRIME_1 = 0x9e3779b185ebca87n;
  const PRIME_2 = 0xc2b2ae3d27d4eb4fn;
  const PRIME_3 = 0x165667b19e3779f9n;
  const PRIME_4 = 0x85ebca77c2b2ae63n;
  const PRIME_5 = 0x27d4eb2f165667c5n;
  const STRIPE_LANES = 4;
  /** The index in `state` of the hash, after the four accumulators. */
  const HASH = 4;

  const state = new BigUint64Array(HASH + 1);
  const SMALL = BigUint64Array.from({ length: 256 }, (_, n) => BigInt(n));

  function round(accumulator: bigint, lane: bigint): bigint {
    const sum = asUintN(64, accumulator + lane * PRIME_2);
    return asUintN(64, ((sum << 31n) | (sum >> 33n)) * PRIME_1);
  }

  function merge(hash: bigint, accumulator: bigint): bigint {
    return asUintN(64, (hash ^ round(0n, accumulator)) * PRIME_1 + PRIME_4);
  }

  function takeStripes(lanes: BigUint64Array, end: number): void {
    state[1] = PRIME_2;
    // A bundler would write `PRIME_1 + PRIME_2` as one more constant of 20 digits.
    state[0] = asUintN(64, state[1] + PRIME_1);
    state[2] = 0n;
    state[3] = asUintN(64, 0n - PRIME_1);
    for (let i = 0; i < end; i += STRIPE_LANES) {
      state[0] = round(state[0], lanes[i]);
      state[1] = round(state[1], lanes[i + 1]);
      state[2] = round(state[2], lanes[i + 2]);
      state[3] = round(state[3], lanes[i + 3]);
    }
    const a = state[0];
    const b = state[1];
    const c = state[2];
    const d = state[3];
    const sum = asUintN(
      64,
      ((a << 1n) | (a >> 63n)) +
        ((b << 7n) | (b >> 57n)) +
        ((c << 12n) | (c >> 52n)) +
        ((d << 18n) | (d >> 46n)),
    );
    state[HASH] = merge(merge(merge(merge(sum, a), b), c), d);
  }

  function takeLanes(lanes: BigUint64Array, start: number, end: number): void {
    for (let i = start; i < end; i++) {
      const x = asUintN(64, state[HASH] ^ round(0n, lanes[i]));
      state[HASH] = asUintN(64, ((x << 27n) | (x >> 37n)) * PRIME_1 + PRIME_4);
    }
  }

  function takeTail(block: Input, lanes: BigUint64Array, length: number): void {
    if (length & 4) {
      const x = asUintN(64, state[HASH] ^ ((lanes[length >> 3] & 0xffffffffn) * PRIME_1));
      state[HASH] = asUintN(64, ((x << 23n) | (x >> 41n)) * PRIME_2 + PRIME_3);
    }
    for (let at = length & ~3; at < length; at++) {
      const x = asUintN(64, state[HASH] ^ (SMALL[block.bytes[at]] * PRIME_5));
      state[HASH] = asUintN(64, ((x << 11n) | (x >> 53n)) * PRIME_1);
    }
  }

  return (block: Input, length: number, lanes = block.lanes): bigint => {
    const striped = (length >> 5) * STRIPE_LANES;
    if (striped > 0) takeStripes(lanes, striped);
    else state[HASH] = PRIME_5;
    // Converting a number to a BigInt is a call; the table spares it for all everyday keys.
    if (length < SMALL.length) state[HASH] = asUintN(64, state[HASH] + SMALL[length]);
    else state[HASH] += BigInt(length);
    takeLanes(lanes, striped, length >> 3);
    takeTail(block, lanes, length);
    const x = state[HASH];
    const y = asUintN(64, (x ^ (x >> 33n)) * PRIME_2);
    const z = asUintN(64, (y ^ (y >> 29n)) * PRIME_3);
    return asUintN(64, z ^ (z >> 32n));
  };
}

/** The lanes that hold the first `length` bytes, read in little-endian order. */
export function swappedLanes({ view }: Block, length: number): BigUint64Array {
  return BigUint64Array.from({ length: Math.ceil(length / 8) }, (_, i) =>
    view.getBigUint64(8 * i, true),
  );
}
