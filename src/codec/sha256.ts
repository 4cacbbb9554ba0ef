import { sha256 } from '@noble/hashes/sha2.js';
import { type Block, startOf } from './block.js';
import { textOfUnits } from './code-units.js';
import { ifWorking, unsupportedEngine } from './platform.js';
import { spellHash } from './spell-hash.js';
import { utf8Encode } from './utf8.js';

/** In `latin1`, each character is one byte of the hash. A Buffer would take longer to make. */
type Hash = (input: string | Uint8Array, output: 'hex' | 'latin1') => string;

const SHA_SAMPLE = 'caf\xe9';
const SAMPLE_SHA256 = '850f7dc43910ff890f8879c0ed26fe697c93a067ad93a7d50f466a7028a9bf4e';

let hash: Hash | undefined;

/** Making a hasher takes as long as hashing a short key, so one is kept, and reset for each key. */
function findNobleHash(): Hash {
  const unused = sha256.create();
  const hasher = sha256.create();
  const bytes = new Uint8Array(32);
  return (input, output) => {
    unused
      ._cloneInto(hasher)
      .update(typeof input === 'string' ? utf8Encode(input) : input)
      .digestInto(bytes);
    const text = textOfUnits(bytes, 0, 32);
    return output === 'hex' ? spellHash(text) : text;
  };
}

// An import of node:crypto would break bundlers for the browser. They do not see this look-up.
function findNodeHash(): Hash {
  const { hash: hashOnce } = globalThis.process.getBuiltinModule('node:crypto');
  // Node's types know `latin1` only by its other name, `binary`.
  return (input, output) => hashOnce('sha256', input, output as 'hex' | 'binary');
}

function hashWorks(run: Hash): boolean {
  // Some polyfills ignore a view's place in its buffer.
  const bytes = run(utf8Encode(` ${SHA_SAMPLE} `).subarray(1, -1), 'latin1');
  return run(SHA_SAMPLE, 'hex') === SAMPLE_SHA256 && spellHash(bytes) === SAMPLE_SHA256;
}

function chooseHash(): Hash {
  // The edge runtime of Next.js has a `getBuiltinModule` that logs an error and throws.
  const native = 'EdgeRuntime' in globalThis ? undefined : ifWorking(findNodeHash, hashWorks);
  const chosen = native ?? ifWorking(findNobleHash, hashWorks);
  if (!chosen) throw unsupportedEngine('SHA-256');
  return chosen;
}

/** The SHA-256 of bytes, or of a text's UTF-8, as 64 hex digits. */
export function sha256Hex(input: string | Uint8Array): string {
  hash ??= chooseHash();
  return hash(input, 'hex');
}

/** The SHA-256 of the first `length` bytes of `block`, as 64 hex digits. */
export function asSha256(block: Block, length: number): string {
  return sha256Hex(startOf(block, length));
}

/** The first half of that SHA-256 as a UUID. */
export function asUuid(block: Block, length: number): string {
  hash ??= chooseHash();
  return spellHash(hash(startOf(block, length), 'latin1'), true);
}
