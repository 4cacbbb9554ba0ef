import { createXxh64Script } from '../codec/xxh64-script.js';
import { toUtf8 } from './bytes.js';
import { KeyError } from './errors.js';
import { canonicalize } from './write.js';

const xxh64 = /* @__PURE__ */ createXxh64Script();

const KEPT_BYTES = 1024;
/** Everyday keys share this memory, because making new memory takes longer than the hash. */
const kept = /* @__PURE__ */ new BigUint64Array(KEPT_BYTES / 8);

function hashOf(text: string): string {
  const bytes = toUtf8(text);
  const lanes = bytes.length > KEPT_BYTES ? new BigUint64Array((bytes.length >> 3) + 1) : kept;
  new Uint8Array(lanes.buffer).set(bytes);
  return xxh64({ bytes, lanes }, bytes.length).toString(16).padStart(16, '0');
}

let works = false;

/**
 * The XXH64 of a value's canonical text, as 16 hex digits. Not for keys that an adversary chooses.
 *
 * @example
 * digest({}); // => '2e1472b57af294d1'
 */
export function digest(value: unknown): string {
  // The sample's 78 bytes run every step of the hash. A big-endian machine fails here too.
  works ||= hashOf('é'.repeat(39)) === 'bdc235b42abe633e';
  if (!works) throw new KeyError('UNSUPPORTED_ENGINE');
  return hashOf(canonicalize(value));
}
