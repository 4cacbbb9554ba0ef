import xxhash from 'xxhash-wasm';
import { startOf } from './block.js';
import type { Xxh64Engine } from './xxh64-script.js';

/**
 * The module's memory grows to fit its input and never shrinks, so it gets at most this much at a
 * time.
 */
export const CHUNK_BYTES = 32_768;

/** Starts xxhash-wasm. Rejects where WebAssembly is missing or forbidden. */
export async function loadXxh64Wasm(): Promise<Xxh64Engine> {
  const { h64Raw, create64 } = await xxhash();
  return (block, length) => {
    if (length <= CHUNK_BYTES) return h64Raw(startOf(block, length));
    const hasher = create64();
    for (let at = 0; at < length; at += CHUNK_BYTES) {
      hasher.update(block.bytes.subarray(at, Math.min(length, at + CHUNK_BYTES)));
    }
    return hasher.digest();
  };
}
