// Stores byte strings one after another, each as a record. The memory is a list of chunks and not
// one growing buffer: touching new memory costs more than writing a key, and a chunk is never copied.
import { readUtf8 } from '../codec/utf8.js';
import { KeyError } from '../errors.js';

// A record has a header word (its length in bytes, above two flags), a word for its index, and its
// bytes, padded with zeros to a whole word. A deleted record has no index. That word then holds the
// address of a record up to which all are deleted, so that a search can jump there.
const HEADER_BYTES = 8;
const FLAG_BITS = 2;
const DELETED = 1;
const MARKED = 2;

// An address has the number of a chunk in its high bits, and an offset in words in its low bits.
const OFFSET_BITS = 18;
const OFFSET_MASK = 0x3ffff;
const MIN_CHUNK_BYTES = 256;
/** An offset can reach this far. A longer record gets a chunk of its own. */
const MAX_CHUNK_BYTES = 0x10_0000;
/** Any two chunks in a row hold more than 1 MiB, so this needs fewer chunks than an address has. */
const MAX_STORE_BYTES = 0xffff_fffc;

/** The address of no record. */
export const ABSENT = -1;

interface Chunk {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  /** The count of bytes in use. */
  end: number;
}

function recordBytes(length: number): number {
  return HEADER_BYTES + ((length + 3) & ~3);
}

function offsetOf(address: number): number {
  return (address & OFFSET_MASK) << 2;
}

/** A record is known by its address. Its index counts the records that were appended before it. */
export class RecordStore {
  count = 0;
  usedBytes = 0;
  deletedBytes = 0;
  readonly chunks: Chunk[] = [];
  /** The bytes that are still free in the last chunk. */
  #room = 0;

  /** Appends `length` bytes from `start` in `source`, where zeros must fill up their last word. */
  append(source: DataView, start: number, length: number, marked: boolean): number {
    const size = recordBytes(length);
    if (size > this.#room) this.#addChunk(size);
    const last = this.chunks.length - 1;
    const chunk = this.chunks[last];
    const { view, end } = chunk;
    view.setInt32(end, (length << FLAG_BITS) | (marked ? MARKED : 0), true);
    view.setInt32(end + 4, this.count++, true);
    for (let at = 0; at < length; at += 4) {
      view.setInt32(end + HEADER_BYTES + at, source.getInt32(start + at, true), true);
    }
    chunk.end = end + size;
    this.#room -= size;
    this.usedBytes += size;
    return (last << OFFSET_BITS) | (end >> 2);
  }

  #addChunk(needed: number): void {
    const usual = Math.min(MAX_CHUNK_BYTES, Math.max(MIN_CHUNK_BYTES, this.usedBytes));
    const size = Math.max(needed, usual);
    if (this.usedBytes + size > MAX_STORE_BYTES) {
      const message = 'A KeyMap or KeySet holds up to 4 GiB of keys. Split them with key.shard.';
      throw new KeyError('TOO_LARGE', message);
    }
    // `readUtf8` reads a word at a time, and so up to three bytes past the last record.
    const bytes = new Uint8Array(size + 3);
    this.chunks.push({ bytes, view: new DataView(bytes.buffer), end: 0 });
    this.#room = size;
  }

  chunkAt(address: number): Chunk {
    return this.chunks[address >>> OFFSET_BITS];
  }

  header(address: number): number {
    return this.chunkAt(address).view.getInt32(offsetOf(address), true);
  }

  /** Whether a record has the first `length` bytes of `source`, padded as for `append`. */
  holds(address: number, source: DataView, length: number): boolean {
    const { view } = this.chunkAt(address);
    const offset = offsetOf(address);
    if (view.getInt32(offset, true) >> FLAG_BITS !== length) return false;
    const start = offset + HEADER_BYTES;
    for (let at = 0; at < length; at += 4) {
      if (view.getInt32(start + at, true) !== source.getInt32(at, true)) return false;
    }
    return true;
  }

  index(address: number): number {
    return this.chunkAt(address).view.getInt32(offsetOf(address) + 4, true);
  }

  isMarked(address: number): boolean {
    return (this.header(address) & MARKED) !== 0;
  }

  text(address: number): string {
    const start = offsetOf(address) + HEADER_BYTES;
    const end = start + (this.header(address) >> FLAG_BITS);
    return readUtf8(this.chunkAt(address), start, end, false);
  }
}

// These are functions and not methods, so that a bundle that removes no record leaves them out.

/** Flags a record as deleted. It keeps its place and its bytes, and loses its index. */
export function deleteRecord(store: RecordStore, address: number): void {
  const header = store.header(address);
  store.chunkAt(address).view.setInt32(offsetOf(address), header | DELETED, true);
  setJump(store, address, address);
  store.deletedBytes += recordBytes(header >> FLAG_BITS);
}

function setJump(store: RecordStore, address: number, target: number): void {
  store.chunkAt(address).view.setInt32(offsetOf(address) + 4, target, true);
}

/** The next record, deleted or not, or ABSENT. After ABSENT comes the first one. */
function nextRecord(store: RecordStore, address: number): number {
  let chunk = 0;
  if (address !== ABSENT) {
    const size = recordBytes(store.header(address) >> FLAG_BITS);
    if (offsetOf(address) + size < store.chunkAt(address).end) return address + (size >> 2);
    chunk = (address >>> OFFSET_BITS) + 1;
  }
  return chunk < store.chunks.length ? chunk << OFFSET_BITS : ABSENT;
}

/**
 * The next record that is not deleted, or ABSENT. After ABSENT comes the first one. It notes how
 * far it skipped, because a cache that evicts its oldest key searches from one place every time.
 */
export function recordAfter(store: RecordStore, address: number): number {
  const first = nextRecord(store, address);
  let found = first;
  while (found !== ABSENT && store.header(found) & DELETED) {
    const lastDeleted = store.index(found);
    setJump(store, first, lastDeleted);
    found = nextRecord(store, lastDeleted);
  }
  return found;
}

/** Appends a copy of a record to another store, and returns its address there. */
export function copyRecord(store: RecordStore, other: RecordStore, address: number): number {
  const start = offsetOf(address) + HEADER_BYTES;
  const length = store.header(address) >> FLAG_BITS;
  return other.append(store.chunkAt(address).view, start, length, store.isMarked(address));
}
