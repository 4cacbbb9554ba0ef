// What a runtime says of itself and of the package: the one thing that each program here prints.
import { runVectors } from './run-vectors.js';

const EMPTY_MODULE = Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0);
/** Long enough for the wasm on every engine, in one call and in several. */
const LONG_VALUES = [1000, 100_000].map((length) => 'é'.repeat(length));

let wasmHashes = 0;

/** Counts the digests that come out of WebAssembly, and changes none of them. */
function watchWasm() {
  if (typeof WebAssembly === 'undefined') return;
  const { instantiate } = WebAssembly;
  const watched = ({ exports }) => {
    const counted =
      (name) =>
      (...args) => {
        wasmHashes++;
        return exports[name](...args);
      };
    return { exports: { ...exports, xxh64: counted('xxh64'), digest64: counted('digest64') } };
  };
  WebAssembly.instantiate = async (...args) => {
    const result = await instantiate(...args);
    return result.instance ? { instance: watched(result.instance) } : watched(result);
  };
}

async function isAllowed(action) {
  try {
    await action();
    return true;
  } catch {
    return false;
  }
}

function round(entries) {
  const results = runVectors(entries);
  const hashesBefore = wasmHashes;
  const longDigests = LONG_VALUES.map((value) => entries.core.digest(value));
  return {
    checks: results.length,
    failures: results.filter(({ got, wanted }) => got !== wanted),
    longDigests,
    usedWasm: wasmHashes - hashesBefore === LONG_VALUES.length,
  };
}

/** Runs the vectors at once, and gives a function that runs them again after `ready()`. */
export function startReport(entries) {
  watchWasm();
  const before = round(entries);
  return async () => {
    await entries.core.ready();
    return JSON.stringify({
      before,
      after: round(entries),
      allows: {
        eval: await isAllowed(() => new Function('')),
        wasmFromBytes: await isAllowed(() => WebAssembly.compile(EMPTY_MODULE)),
      },
      hasBuffer: typeof Buffer === 'function',
    });
  };
}
