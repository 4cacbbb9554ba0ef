// A hash table of byte strings that keeps their order. A native Map would need each key as a
// string, and making and hashing that string costs as much as writing the key.
// Removal and iteration are in table-order.ts, so that a bundle with only `dedupe` leaves them out.
import type { Block } from '../codec/block.js';
import { secretHash } from './hash.js';
import { ABSENT, RecordStore } from './record-store.js';
import { MIN_SLOT_WORDS, withFreeSlots } from './slots.js';

/** A record's address and index stay valid until the next `removeFound` or `clearTable`. */
export class ByteTable<Value> {
  size = 0;
  records = new RecordStore();
  /** The value of each record, by its index. A table that has only keys leaves this empty. */
  values: (Value | undefined)[] = [];
  /** A slot refers to a record by its address with the bits inverted, so a free one gives ABSENT. */
  slots: Int32Array = new Int32Array(MIN_SLOT_WORDS);
  /** Where the last `find` ended, and the hash that it looked for. */
  slot = 0;
  hash = 0;
  /** Counts the times that `records` was replaced. */
  generation = 0;
  /** The ranks of the records that the last compaction kept, by index. */
  keptRanks: Float64Array | undefined;
  /** The count of records that were in earlier generations and are not in this one. */
  dropped = 0;

  /** The address of the record with these bytes, or ABSENT. */
  find(block: Block, length: number, hash = secretHash(block, length)): number {
    const slots = this.slots;
    const mask = slots.length - 2;
    let slot = hash & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot] === hash && this.records.holds(~slots[slot + 1], block.view, length)) break;
    }
    this.slot = slot;
    this.hash = hash;
    return ~slots[slot + 1];
  }

  /** The address of the record with these bytes, which is added if there is none. */
  ensure(block: Block, length: number, marked: boolean, hash?: number): number {
    const found = this.find(block, length, hash);
    if (found !== ABSENT) return found;
    const address = this.records.append(block.view, 0, length, marked);
    this.slots[this.slot] = this.hash;
    this.slots[this.slot + 1] = ~address;
    this.slots = withFreeSlots(this.slots, ++this.size);
    return address;
  }
}
