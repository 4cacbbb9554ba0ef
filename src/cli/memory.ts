// Stops `dedupe` before its memory runs out. After that no error could be caught: V8 ends the
// process with a crash dump, or the system kills it.
import { readFileSync } from 'node:fs';
import type { BytesConsumer } from '../canonical/write/scratch.js';
import type { ByteTable } from '../collections/byte-table.js';
import { KeyError } from '../errors.js';

/** Room for V8's young objects, and for the keys that come before the next check. */
const RESERVE_BYTES = 24 * 2 ** 20;
const BYTES_BETWEEN_CHECKS = 2 ** 20;

/** The code that catches it adds the place in the input. */
export class OutOfMemory extends Error {
  constructor(keys: number) {
    const problem = `dedupe has no memory for more than ${keys.toLocaleString('en')} distinct keys, so its output ends before this record.`;
    const fix =
      'Give it more memory, up to 4 GiB of keys. Or add a key with canonkey sha256 --append key, and remove its repeats with sort -u or in a database.';
    super(`${problem} ${fix}`);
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

/** Returns a function that adds a key's bytes to `table`, and says whether that key is new. */
export function keyAdder(table: ByteTable<unknown>): BytesConsumer<boolean> {
  let nextCheck = BYTES_BETWEEN_CHECKS;
  return (block, length) => {
    const { size } = table;
    try {
      table.ensure(block, length, false);
    } catch (error) {
      // A KeyError says that the table is full, and a RangeError that an allocation failed.
      throw error instanceof KeyError || error instanceof RangeError
        ? new OutOfMemory(size)
        : error;
    }
    const { usedBytes } = table.records;
    if (usedBytes >= nextCheck) {
      nextCheck = usedBytes + BYTES_BETWEEN_CHECKS;
      if (freeBytes() < RESERVE_BYTES) throw new OutOfMemory(size);
    }
    return table.size > size;
  };
}
