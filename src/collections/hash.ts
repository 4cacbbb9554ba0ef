import type { Block } from '../codec/block.js';
import { halfSipHash } from '../codec/half-siphash.js';

/** Chosen at random once, so that nobody can prepare keys that all fall into one slot. */
let secret: Int32Array | undefined;

function newSecret(): Int32Array {
  try {
    return crypto.getRandomValues(new Int32Array(2));
  } catch {
    // Hermes has no `crypto`, and Cloudflare Workers do not allow it outside a request.
    return Int32Array.from([0, 0], () => Math.random() * 2 ** 32);
  }
}

/** A 32-bit hash of the first `length` bytes of a block. It sets the next four bytes to zero. */
export function secretHash({ view }: Block, length: number): number {
  secret ??= newSecret();
  view.setInt32(length, 0);
  return halfSipHash(view, length, secret[0], secret[1]);
}
