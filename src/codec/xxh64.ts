// Chooses between the two XXH64 engines, which give the same values, and writes the digest's forms.
import { Block } from './block.js';
import { wordsToHex } from './hex.js';
import { ifWorking, unsupportedEngine } from './platform.js';
import { LITTLE_ENDIAN } from './utf8.js';
import { createXxh64Script, swappedLanes, UINT64_MASK, type Xxh64Engine } from './xxh64-script.js';
import { CHUNK_BYTES, loadXxh64Wasm } from './xxh64-wasm.js';

/** On 64-bit V8, the script hashes up to this many bytes faster than a call into the wasm. */
const V8_SCRIPT_BYTES = 255;
/** This length runs every step of the hash: two stripes of 32 bytes, then 8, 4 and 3 bytes. */
const SAMPLE_BYTES = 79;
const SAMPLE_XXH64 = '9f9db78f6a4c0d55';
/** The hash of a sample that is long enough for the wasm to take it in two parts. */
const LONG_SAMPLE_XXH64 = '48840d820a02f4d2';
const JUMP_MULTIPLIER = 2862933555777941757n;

const cell = /* @__PURE__ */ new BigUint64Array(1);
const halves = /* @__PURE__ */ new Int32Array(cell.buffer);
const signed = /* @__PURE__ */ new BigInt64Array(cell.buffer);

let loading: Promise<void> | undefined;
let script: Xxh64Engine | undefined;
let wasm: Xxh64Engine | undefined;
/** The longest text that the script hashes. */
let scriptBytes = Number.POSITIVE_INFINITY;

function hashOfSample(engine: Xxh64Engine, length: number): string {
  const block = new Block(length);
  for (let i = 0; i < SAMPLE_BYTES; i++) block.bytes[i] = 255 - i;
  return toDigits(engine(block, length));
}

function wasmWorks(engine: Xxh64Engine): boolean {
  return (
    hashOfSample(engine, SAMPLE_BYTES) === SAMPLE_XXH64 &&
    hashOfSample(engine, CHUNK_BYTES + 1) === LONG_SAMPLE_XXH64
  );
}

/** The first digest checks the script, and starts to load the wasm. */
function start(): Xxh64Engine {
  const hash = createXxh64Script();
  const engine: Xxh64Engine = LITTLE_ENDIAN
    ? hash
    : (block, length) => hash(block, length, swappedLanes(block, length));
  if (hashOfSample(engine, SAMPLE_BYTES) !== SAMPLE_XXH64)
    throw unsupportedEngine('BigInt arithmetic');
  ready();
  script = engine;
  return engine;
}

function isV8(): boolean {
  const { versions, arch } = globalThis.process ?? {};
  // Bun reports a version of V8, and runs on JavaScriptCore.
  return Boolean(versions?.v8 && !versions.bun) && (arch === 'x64' || arch === 'arm64');
}

/**
 * Resolves when xxhash-wasm has loaded, or cannot load. It never rejects, and nothing needs it:
 * digests are the same before and after.
 *
 * @example
 * await ready();
 * digest({}); // => '2e1472b57af294d1'
 */
export function ready(): Promise<void> {
  loading ??= loadXxh64Wasm()
    .then((engine) => {
      wasm = ifWorking(() => engine, wasmWorks);
      if (wasm) scriptBytes = isV8() ? V8_SCRIPT_BYTES : 0;
    })
    .catch(() => undefined);
  return loading;
}

/** The unsigned XXH64 of the first `length` bytes of `block`. */
export function xxh64(block: Block, length: number): bigint {
  if (length > scriptBytes) return (wasm as Xxh64Engine)(block, length);
  return (script ?? start())(block, length);
}

function toDigits(hash: bigint): string {
  cell[0] = hash;
  return LITTLE_ENDIAN ? wordsToHex(halves[1], halves[0]) : wordsToHex(halves[0], halves[1]);
}

export function xxh64Hex(block: Block, length: number): string {
  return toDigits(xxh64(block, length));
}

export function xxh64Signed(block: Block, length: number): bigint {
  cell[0] = xxh64(block, length);
  return signed[0];
}

/** Lamping and Veach, "A Fast, Minimal Memory, Consistent Hash Algorithm", figure 1. */
export function jumpHash(hash: bigint, buckets: number): number {
  let bucket = 0;
  for (let next = 0; next < buckets; ) {
    bucket = next;
    hash = (hash * JUMP_MULTIPLIER + 1n) & UINT64_MASK;
    next = Math.floor((bucket + 1) * (2 ** 31 / (Number(hash >> 33n) + 1)));
  }
  return bucket;
}
