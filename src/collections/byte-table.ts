// A hash table of byte strings that keeps their order. A native Map would need each key as a
// string, and making and hashing that string costs as much as writing the key.
import type { Block } from '../codec/block.js';
import { secretHash } from './hash.js';
import { ABSENT, RecordStore } from './record-store.js';

const MIN_SLOTS = 8;
/** Fewer deleted bytes than this are not worth a compaction. */
const MIN_COMPACTED_BYTES = 256;

/**
 * How far an iteration has come. It holds numbers only, so a paused iterator keeps no old records
 * alive. A record's rank counts all that were ever added before it, and outlasts a compaction.
 */
export interface TablePosition {
  /** The rank of the last record that was visited, or -1. */
  rank: number;
  /** That record's address, which is valid only in the same generation. */
  address: number;
  generation: number;
}

/** A record's address and index stay valid until the next `remove` or `clear`. */
export class ByteTable<Value> {
  /**
   * When the last table is collected, V8 drops its hidden class and all the optimized code that uses
   * it. Without this one, the first `dedupe` after a full collection takes up to half as long again.
   */
  static readonly keptAlive: object = /* @__PURE__ */ new ByteTable();

  size = 0;
  records = new RecordStore();
  /** The value of each record, by its index. A table that has only keys leaves this empty. */
  values: (Value | undefined)[] = [];
  /**
   * A slot is two words: a hash, and an address with its bits inverted, so that a slot of zeros
   * holds ABSENT. Slots are probed linearly.
   */
  #slots = new Int32Array(2 * MIN_SLOTS);
  /** Where the last `find` ended, and the hash that it looked for. */
  #slot = 0;
  #hash = 0;
  /** Counts the times that `records` was replaced. */
  #generation = 0;
  /** The ranks of the records that the last compaction kept, by index. */
  #keptRanks: Float64Array | undefined;
  /** The count of records that were in earlier generations and are not in this one. */
  #dropped = 0;

  /** The address of the record with these bytes, or ABSENT. */
  find(block: Block, length: number): number {
    const hash = secretHash(block, length);
    const slots = this.#slots;
    const mask = slots.length - 2;
    let slot = hash & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot] === hash && this.records.holds(~slots[slot + 1], block.view, length)) break;
    }
    this.#slot = slot;
    this.#hash = hash;
    return ~slots[slot + 1];
  }

  /** The address of the record with these bytes, which is added if there is none. */
  ensure(block: Block, length: number, marked: boolean): number {
    const found = this.find(block, length);
    if (found !== ABSENT) return found;
    const address = this.records.append(block.view, 0, length, marked);
    this.#slots[this.#slot] = this.#hash;
    this.#slots[this.#slot + 1] = ~address;
    // At most three slots in four are taken.
    if (8 * ++this.size > 3 * this.#slots.length) this.#resize(2 * this.#slots.length);
    return address;
  }

  /** Moves the slots into a table of `length` words. */
  #resize(length: number): void {
    const old = this.#slots;
    const slots = new Int32Array(length);
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = old[from] & (length - 2);
      while (slots[slot + 1] !== 0) slot = (slot + 2) & (length - 2);
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    this.#slots = slots;
  }

  /** Removes the record that the last `find` found. */
  remove(address: number): void {
    const { records } = this;
    if (this.values.length > 0) this.values[records.index(address)] = undefined;
    records.delete(address);
    this.#free(this.#slot);
    this.size--;
    const { deletedBytes, usedBytes } = records;
    if (deletedBytes > MIN_COMPACTED_BYTES && 2 * deletedBytes > usedBytes) this.#compact();
  }

  /** Frees a slot, and moves later ones back so that no probe stops too early (Knuth 6.4 R). */
  #free(gap: number): void {
    const slots = this.#slots;
    const mask = slots.length - 2;
    for (let slot = (gap + 2) & mask; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (((slot - (slots[slot] & mask)) & mask) < ((slot - gap) & mask)) continue;
      slots[gap] = slots[slot];
      slots[gap + 1] = slots[slot + 1];
      gap = slot;
    }
    slots[gap + 1] = 0;
  }

  /** Copies the records that are not deleted into a new store. */
  #compact(): void {
    const old = this.records;
    const records = new RecordStore();
    const values: (Value | undefined)[] = [];
    const ranks = new Float64Array(this.size);
    const newAddresses = new Int32Array(old.count);
    for (let address = old.after(ABSENT); address !== ABSENT; address = old.after(address)) {
      const index = old.index(address);
      ranks[records.count] = this.#rankAt(address);
      if (this.values.length > 0) values.push(this.values[index]);
      newAddresses[index] = old.copyTo(records, address);
    }
    const slots = this.#slots;
    for (let slot = 1; slot < slots.length; slot += 2) {
      if (slots[slot] !== 0) slots[slot] = ~newAddresses[old.index(~slots[slot])];
    }
    this.#resize(2 ** Math.ceil(Math.log2(Math.max(2 * MIN_SLOTS, 4 * this.size))));
    this.#startGeneration(records, values, ranks);
  }

  clear(): void {
    this.#slots = new Int32Array(2 * MIN_SLOTS);
    this.#startGeneration(new RecordStore(), [], undefined);
  }

  #startGeneration(
    records: RecordStore,
    values: (Value | undefined)[],
    ranks: Float64Array | undefined,
  ): void {
    this.#generation++;
    this.#dropped += this.records.count - records.count;
    this.#keptRanks = ranks;
    this.records = records;
    this.values = values;
    this.size = records.count;
  }

  #rankAt(address: number): number {
    const index = this.records.index(address);
    const ranks = this.#keptRanks;
    return ranks !== undefined && index < ranks.length ? ranks[index] : index + this.#dropped;
  }

  /**
   * Moves a position to the next record in the order of insertion, and returns its address, or
   * ABSENT at the end. As with a Map, the table may change between two calls.
   */
  advance(position: TablePosition): number {
    const { records } = this;
    let address = records.after(
      position.generation === this.#generation ? position.address : ABSENT,
    );
    // In a new generation, the search starts over and skips what was visited.
    while (address !== ABSENT && this.#rankAt(address) <= position.rank) {
      address = records.after(address);
    }
    if (address === ABSENT) return ABSENT;
    position.rank = this.#rankAt(address);
    position.address = address;
    position.generation = this.#generation;
    return address;
  }
}
