import { Block } from '../codec/block.js';
import { planOfValues, type RowPlan } from '../rows/plan.js';
import { openRow, readField } from '../rows/read.js';
import { tupleWriter, type WriteOptions } from '../rows/write.js';
import { ByteTable } from './byte-table.js';
import { secretHash } from './hash.js';
import { type Seen, seenKeys } from './seen-keys.js';
import { MIN_SLOT_WORDS, withFreeSlots } from './slots.js';

/** Rows are read, hashed and looked up a batch at a time, so that their waits for memory overlap. */
const BATCH_ROWS = 64;
/**
 * The most bytes that one batch may hash. A batch with more goes to the table of bytes, which is
 * faster on long strings.
 */
const BATCH_BYTES = 16_384;
/** A value counts as this many bytes, and a string as two more for each code unit. */
const VALUE_BYTES = 12;
/** The values are kept in arrays of 2¹⁰ rows each, because one array is copied whenever it grows. */
const CHUNK_BITS = 10;
const CHUNK_MASK = 0x3ff;

/** Nothing reads this. Filling it fetches the slots of a whole batch from memory at once. */
const fetched = /* @__PURE__ */ new Int32Array(BATCH_ROWS);
const hashes = /* @__PURE__ */ new Int32Array(BATCH_ROWS);
const input = /* @__PURE__ */ new Block(BATCH_BYTES + 4);

/** Each value starts with its length or its kind, so different rows give the hash different input. */
function hashOf(values: readonly unknown[], start: number, end: number): number {
  const { view } = input;
  let at = 0;
  for (let field = start; field < end; field++, at += 4) {
    const value = values[field];
    if (typeof value === 'string') {
      const { length } = value;
      view.setInt32(at, length, true);
      for (let i = 0; i < length; i += 2) {
        // `writeString` says why `charCodeAt` is called through the prototype.
        const next = i + 1 < length ? String.prototype.charCodeAt.call(value, i + 1) : 0;
        at += 4;
        view.setInt32(at, String.prototype.charCodeAt.call(value, i) | (next << 16), true);
      }
    } else if (typeof value === 'number') {
      view.setInt32(at, -1, true);
      // Adding zero turns -0, which has other bits, into 0.
      view.setFloat64(at + 4, value + 0, true);
      at += 8;
    } else {
      view.setInt32(at, value === null ? -2 : value ? -3 : -4, true);
    }
  }
  return secretHash(input, at);
}

/** This is a class because V8 compiles its methods to faster code than it does closures. */
export class SeenRows implements Seen {
  readonly #plan: RowPlan;
  readonly #options: WriteOptions;
  #byBytes: Seen | undefined;
  readonly #firsts: unknown[] = [];
  /** The values of the rows in `#firsts`. */
  readonly #chunks: unknown[][] = [];
  /** A slot refers to a row by its place in `#firsts`, plus one. */
  #slots: Int32Array = new Int32Array(MIN_SLOT_WORDS);
  /** The rows of the batch, and their values as they were read, one row after another. */
  readonly #rows: unknown[] = [];
  readonly #values: unknown[] = [];
  #count = 0;
  #room = BATCH_BYTES;

  constructor(plan: RowPlan, options: WriteOptions) {
    this.#plan = plan;
    this.#options = options;
  }

  add(row: unknown): void {
    if (this.#byBytes) this.#byBytes.add(row, 0);
    else this.#addToBatch(row);
  }

  #addToBatch(row: unknown): void {
    const { fields } = this.#plan;
    const members = openRow(this.#plan, row);
    const start = this.#count * fields.length;
    let room = this.#room;
    for (let i = 0; i < fields.length; i++) {
      let value = readField(fields[i], members);
      // As in a tuple, `null` stands for a field that the key leaves out.
      if (value === undefined && fields[i].optional) value = null;
      this.#values[start + i] = value;
      room -= VALUE_BYTES;
      if (typeof value === 'string') room -= 2 * value.length;
      else if (!Number.isFinite(value) && value !== null && typeof value !== 'boolean') room = -1;
    }
    if (room < 0) {
      this.#handOver(row, start);
      return;
    }
    this.#room = room;
    this.#rows[this.#count++] = row;
    if (this.#count === BATCH_ROWS) this.firsts();
  }

  /** Looks up the rows that are waiting, and returns the first row of each key so far. */
  firsts(): unknown[] {
    const count = this.#count;
    const values = this.#values;
    const chunks = this.#chunks;
    const firsts = this.#firsts;
    const width = this.#plan.fields.length;
    if (count === 0) return firsts;
    const slots = withFreeSlots(this.#slots, firsts.length + count);
    const mask = slots.length - 2;
    for (let n = 0; n < count; n++) hashes[n] = hashOf(values, n * width, (n + 1) * width);
    for (let n = 0; n < count; n++) fetched[n] = slots[hashes[n] & mask];
    rows: for (let n = 0; n < count; n++) {
      const hash = hashes[n];
      let slot = hash & mask;
      for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
        if (slots[slot] !== hash) continue;
        const place = slots[slot + 1] - 1;
        const chunk = chunks[place >> CHUNK_BITS];
        const start = (place & CHUNK_MASK) * width;
        let i = 0;
        while (i < width && chunk[start + i] === values[n * width + i]) i++;
        if (i === width) continue rows;
      }
      const start = (firsts.length & CHUNK_MASK) * width;
      // The first array grows as it fills, so that a few rows cost little.
      if (start === 0) chunks.push(chunks.length === 0 ? [] : new Array(width << CHUNK_BITS));
      const chunk = chunks[chunks.length - 1];
      for (let i = 0; i < width; i++) chunk[start + i] = values[n * width + i];
      slots[slot] = hash;
      slots[slot + 1] = firsts.push(this.#rows[n]);
    }
    this.#slots = slots;
    this.#count = 0;
    this.#room = BATCH_BYTES;
    return firsts;
  }

  /** Moves all keys to a table of bytes, and adds `row`, whose values are in `#values` from `rowStart`. */
  #handOver(row: unknown, rowStart: number): void {
    const { names } = this.#plan;
    const firsts = this.firsts();
    const table = new ByteTable();
    // These rows are written from the values that were read, because a row may have changed since.
    let values: unknown[] = [];
    const write = tupleWriter(
      planOfValues(names, [], () => values),
      this.#options,
    );
    const known = seenKeys(write, undefined, firsts, table);
    const addKnown = (item: unknown, all: readonly unknown[], start: number) => {
      values = all.slice(start, start + names.length);
      known.add(item, 0);
    };
    for (let place = 0; place < firsts.length; place++) {
      addKnown(
        firsts[place],
        this.#chunks[place >> CHUNK_BITS],
        (place & CHUNK_MASK) * names.length,
      );
    }
    addKnown(row, this.#values, rowStart);
    this.#chunks.length = 0;
    this.#byBytes = seenKeys(tupleWriter(this.#plan, this.#options), undefined, firsts, table);
  }
}
