// Stops `dedupe` before its memory runs out. After that no error could be caught: V8 ends the
// process with a crash dump, or the system kills it.
import { readFileSync } from 'node:fs';

/** Room for V8's young objects, and for the keys that come before the next check. */
const RESERVE_BYTES = 24 * 2 ** 20;

/** The code that catches it adds the place in the input. */
export class OutOfMemory extends Error {
  /** How many of the last records that were read are missing from the output. */
  readonly lost: number;

  constructor(keys: number, lost: number) {
    const problem = `dedupe has no memory for more than ${keys.toLocaleString('en')} distinct keys, so its output ends before this record.`;
    const fix =
      'Give it more memory, up to 4 GiB of keys. Or add a key with canonkey sha256 --append key, and remove its repeats with sort -u or in a database.';
    super(`${problem} ${fix}`);
    this.lost = lost;
  }
}

/** Finds the number after a label in a file of /proc. It is NaN if there is none, as off Linux. */
function figuresIn(file: string): (label: string) => number {
  let text = '';
  try {
    text = readFileSync(file, 'latin1');
  } catch {}
  return (label) => Number(new RegExp(`^${label}:?\\s+(\\d+)`, 'm').exec(text)?.[1]);
}

/** The bytes that are left under the tightest limit: of the process, its container or the machine. */
function freeBytes(): number {
  const limit = figuresIn('/proc/self/limits');
  const used = figuresIn('/proc/self/status');
  const machine = figuresIn('/proc/meminfo');
  const amounts = [
    limit('Max address space') - 1024 * used('VmSize'),
    limit('Max data size') - 1024 * used('VmData'),
    (process.constrainedMemory() || Number.NaN) - 1024 * used('RssAnon'),
    1024 * (machine('MemAvailable') + machine('SwapFree')),
  ];
  return Math.min(...amounts.filter((bytes) => !Number.isNaN(bytes)));
}

export const isMemoryLow = (): boolean => freeBytes() < RESERVE_BYTES;
