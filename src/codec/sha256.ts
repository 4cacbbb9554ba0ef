import { sha256 } from '@noble/hashes/sha2.js';
import { toHex } from './hex.js';
import { checked, ifWorking } from './platform.js';
import { utf8Encode } from './utf8.js';

type Hash = (input: string | Uint8Array) => string;

const SHA_SAMPLE = 'caf\xe9';
const SAMPLE_SHA256 = '850f7dc43910ff890f8879c0ed26fe697c93a067ad93a7d50f466a7028a9bf4e';

let hash: Hash | undefined;

const portableHash: Hash = /* @__PURE__ */ checked<string | Uint8Array, string>(
  'SHA-256',
  (input) => toHex(sha256(typeof input === 'string' ? utf8Encode(input) : input)),
  [SHA_SAMPLE],
  SAMPLE_SHA256,
);

// An import of node:crypto would break bundlers for the browser, which do not see this look-up.
function findNodeHash(): Hash {
  const { hash: hashOnce } = globalThis.process.getBuiltinModule('node:crypto');
  return (input) => hashOnce('sha256', input, 'hex');
}

function chooseHash(): Hash {
  // The edge runtime of Next.js has a `getBuiltinModule` that logs an error and throws.
  const native =
    !('EdgeRuntime' in globalThis) &&
    ifWorking(
      findNodeHash,
      (run) => run(SHA_SAMPLE) === SAMPLE_SHA256 && run(utf8Encode(SHA_SAMPLE)) === SAMPLE_SHA256,
    );
  return native || portableHash;
}

/** The SHA-256 of bytes, or of a text's UTF-8, as 64 hex digits. */
export function sha256Hex(input: string | Uint8Array): string {
  hash ??= chooseHash();
  return hash(input);
}

/** The first half of a SHA-256 as a UUID of version 8 (RFC 9562, section 5.8). */
export function sha256ToUuid(hex: string): string {
  const variant = '89ab'[Number.parseInt(hex[16], 16) & 3];
  const middle = `${hex.slice(8, 12)}-8${hex.slice(13, 16)}-${variant}${hex.slice(17, 20)}`;
  return `${hex.slice(0, 8)}-${middle}-${hex.slice(20, 32)}`;
}
