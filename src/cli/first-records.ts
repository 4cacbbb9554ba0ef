// Finds the first record of each key, for `dedupe`. A large table is mostly not in the processor's
// cache, so keys are looked up a batch at a time, and their waits for memory overlap.
import { Output, type Writer } from '../canonical/write/output.js';
import { writeInto } from '../canonical/write/scratch.js';
import { ByteTable } from '../collections/byte-table.js';
import { secretHash } from '../collections/hash.js';
import { KeyError } from '../errors.js';
import type { InputRecord } from './input/format.js';
import { isMemoryLow, OutOfMemory } from './memory.js';
import type { Span } from './span.js';

const BATCH_KEYS = 64;
const KEY_ROOM = 256;
const MAX_KEPT_ROOM = 2 ** 16;
const BYTES_BETWEEN_CHECKS = 2 ** 20;

export type Line = string | Span;

export class FirstRecords {
  readonly table = new ByteTable();
  readonly #write: Writer<InputRecord>;
  readonly #print: (line: Line) => void;
  /** For each record of the batch: its line, and its key's bytes, length and hash. */
  readonly #lines: Line[] = [];
  readonly #keys = Array.from({ length: BATCH_KEYS }, () => new Output(KEY_ROOM));
  readonly #lengths = new Int32Array(BATCH_KEYS);
  readonly #hashes = new Int32Array(BATCH_KEYS);
  /** What is read into this is not used. Reading it fetches that memory. */
  readonly #fetched = new Int32Array(BATCH_KEYS);
  #count = 0;
  #nextCheck = BYTES_BETWEEN_CHECKS;

  constructor(write: Writer<InputRecord>, print: (line: Line) => void) {
    this.#write = write;
    this.#print = print;
  }

  /** The record is printed, at the latest by `finish`, if its key is new. */
  take(record: InputRecord): void {
    const n = this.#count;
    const out = this.#keys[n];
    const length = writeInto(out, this.#write, record);
    this.#lines[n] = record.echo();
    this.#lengths[n] = length;
    this.#hashes[n] = secretHash(out.block, length);
    this.#count++;
    // A large key ends its batch, and its memory is given back.
    const isLarge = out.room > MAX_KEPT_ROOM;
    if (isLarge || this.#count === BATCH_KEYS) this.finish();
    if (isLarge) this.#keys[n] = new Output(KEY_ROOM);
  }

  /** Prints the lines that are waiting and have a new key. */
  finish(): void {
    const count = this.#count;
    this.#count = 0;
    this.#fetch(count);
    for (let n = 0; n < count; n++) {
      const { size } = this.table;
      if (!this.#store(n)) throw new OutOfMemory(size, count - n);
      if (this.table.size > size) this.#print(this.#lines[n]);
    }
  }

  /** Reads the slot of each key, and then the record that has its hash, if there is one. */
  #fetch(count: number): void {
    const { slots, records } = this.table;
    const [hashes, fetched] = [this.#hashes, this.#fetched];
    const mask = slots.length - 2;
    for (let n = 0; n < count; n++) fetched[n] = slots[hashes[n] & mask];
    let found = 0;
    for (let n = 0; n < count; n++) {
      let slot = hashes[n] & mask;
      while (slots[slot + 1] !== 0 && slots[slot] !== hashes[n]) slot = (slot + 2) & mask;
      if (slots[slot + 1] !== 0) fetched[found++] = ~slots[slot + 1];
    }
    for (let n = 0; n < found; n++) fetched[n] = records.header(fetched[n]);
  }

  /** Returns false if there is no memory for the key. */
  #store(n: number): boolean {
    try {
      this.table.ensure(this.#keys[n].block, this.#lengths[n], false, this.#hashes[n]);
    } catch (error) {
      // A KeyError says that the table is full, and a RangeError that an allocation failed.
      if (error instanceof KeyError || error instanceof RangeError) return false;
      throw error;
    }
    const { usedBytes } = this.table.records;
    if (usedBytes < this.#nextCheck) return true;
    this.#nextCheck = usedBytes + BYTES_BETWEEN_CHECKS;
    return !isMemoryLow();
  }
}
