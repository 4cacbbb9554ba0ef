// A hash table of the rows of one array, by some named fields. The array keeps its rows, so no key
// is stored: a row with a known hash is compared with the earlier row itself. The table is sized
// once, and takes a fraction of the memory of a ByteTable.
import { isObject, type Members } from '../canonical/members.js';
import type { Writer } from '../canonical/write/output.js';
import { asText, formOf } from '../canonical/write/scratch.js';
import { type RowReader, rowReader } from '../key/named-fields.js';

/** Whether a RowTable is fast for rows like this one. To compare objects, it writes them again. */
export function suitsRowTable(row: Members, names: readonly string[]): boolean {
  return isObject(row) && !names.some((name) => isObject(row[name]));
}

export class RowTable {
  readonly #rows: readonly Members[];
  readonly #names: readonly string[];
  readonly #read: RowReader;
  readonly #write: Writer<Members>;
  /**
   * The low bits of a hash, those in `#mask`, choose a slot. The slot holds the other bits of the
   * hash, and in its low bits a row's index plus one. Zero is a free slot. Slots are probed linearly.
   */
  readonly #slots: Int32Array;
  readonly #mask: number;
  /** The result of `prefetch` is kept here, so that the compiler cannot remove its reads. */
  prefetched = 0;

  /** `write` must give equal bytes exactly for rows with equal keys. */
  constructor(rows: readonly Members[], names: readonly string[], write: Writer<Members>) {
    this.#rows = rows;
    this.#names = names;
    this.#read = rowReader(names);
    this.#write = write;
    // At most two slots in three are taken.
    this.#mask = -1 >>> Math.clz32(1.5 * rows.length + 1);
    this.#slots = new Int32Array(this.#mask + 1);
  }

  /**
   * Brings into the processor's cache what `add` will need for these hashes: the slots, the earlier
   * rows, and their strings. In such short loops the processor waits for many reads at a time, and
   * in `add` for one after another.
   */
  prefetch(hashes: Int32Array): void {
    const mask = this.#mask;
    const held = new Array<number>(hashes.length);
    for (let i = 0; i < hashes.length; i++) held[i] = this.#slots[hashes[i] & mask];
    const earlier: Members[] = [];
    for (let i = 0; i < hashes.length; i++) {
      const isHit = held[i] !== 0 && ((held[i] ^ hashes[i]) & ~mask) === 0;
      if (isHit) earlier.push(this.#rows[(held[i] & mask) - 1]);
    }
    let count = 0;
    for (const row of earlier) if (typeof row === 'object') count++;
    for (const name of this.#names) {
      for (const row of earlier) if (typeof row[name] === 'string') count++;
    }
    this.prefetched = count;
  }

  /** Adds the row at `index`, unless an earlier row has its key. Returns whether it was added. */
  add(index: number, hash: number): boolean {
    const slots = this.#slots;
    const mask = this.#mask;
    let slot = hash & mask;
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      if (((slots[slot] ^ hash) & ~mask) !== 0) continue;
      if (this.#haveOneKey(this.#rows[(slots[slot] & mask) - 1], this.#rows[index])) return false;
    }
    slots[slot] = (hash & ~mask) | (index + 1);
    return true;
  }

  #haveOneKey(a: Members, b: Members): boolean {
    const left = this.#read(a);
    const right = this.#read(b);
    for (let i = 0; i < left.length; i++) {
      if (isObject(left[i]) || isObject(right[i])) {
        // A getter may fill one object anew for each row, so each row is written as it is read.
        return formOf(this.#write, a, asText) === formOf(this.#write, b, asText);
      }
      if (left[i] !== right[i]) return false;
    }
    return true;
  }
}
