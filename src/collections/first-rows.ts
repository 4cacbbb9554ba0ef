// Finds the first row of each distinct key, where the key is some named fields of a row.
import { equals } from '../canonical/equal.js';
import type { Members } from '../canonical/members.js';
import { writeDeclaredValues } from '../canonical/write/declared.js';
import type { Writer } from '../canonical/write/output.js';
import { asText, type BytesConsumer, formOf } from '../canonical/write/scratch.js';
import { within } from '../errors.js';
import { type RowReader, rowReader } from '../key/named-fields.js';
import { ByteTable } from './byte-table.js';
import { secretHash } from './hash.js';

/** Throws an error again, with a row's index before the path of a KeyError. */
export function throwAtRow(index: number, error: unknown): never {
  return within([index], () => {
    throw error;
  });
}

/** Whether two rows have the same key. */
function sameRows(read: RowReader, write: Writer<Members>, a: Members, b: Members): boolean {
  const left = read(a);
  const right = read(b);
  for (let i = 0; i < left.length; i++) {
    const value = left[i];
    if (value !== right[i]) {
      if (!equals(value, right[i])) return false;
    } else if (typeof value === 'object' && value !== null) {
      // A getter may fill one object anew for each row, so each row is written as it is read.
      return formOf(write, a, asText) === formOf(write, b, asText);
    }
  }
  return true;
}

/**
 * An array keeps its rows, so no key is stored: a row with a known hash is compared with the earlier
 * row itself. The table is sized once, and takes a fraction of the memory of a ByteTable.
 */
function firstOfArray(
  rows: readonly Members[],
  read: RowReader,
  write: Writer<Members>,
): Members[] {
  // Hashing comes first, so that the short loop below can wait for several slots at a time.
  const hashes = new Int32Array(rows.length);
  for (let i = 0; i < hashes.length; i++) {
    try {
      hashes[i] = formOf(write, rows[i], secretHash);
    } catch (error) {
      throwAtRow(i, error);
    }
  }
  // At most two slots in three are taken. The low bits of a hash choose a slot, which holds the
  // hash's high bits, and in its low bits a row's index plus one. Zero is a free slot.
  const mask = -1 >>> Math.clz32(1.5 * hashes.length + 1);
  const slots = new Int32Array(mask + 1);
  // The indexes of the first rows overwrite the hashes that were already used.
  const firsts = hashes;
  let count = 0;
  for (let i = 0; i < hashes.length; i++) {
    const highBits = hashes[i] & ~mask;
    for (let slot = hashes[i] & mask; ; slot = (slot + 1) & mask) {
      const held = slots[slot];
      if (held === 0) {
        slots[slot] = highBits | (i + 1);
        firsts[count++] = i;
        break;
      }
      if ((held & ~mask) === highBits && sameRows(read, write, rows[(held & mask) - 1], rows[i]))
        break;
    }
  }
  const result = new Array<Members>(count);
  for (let i = 0; i < count; i++) result[i] = rows[firsts[i]];
  return result;
}

/** Any other iterable may reuse one object for every row, so the bytes of each key are stored. */
function firstOfIterable(rows: Iterable<Members>, write: Writer<Members>): Members[] {
  const seen = new ByteTable();
  const add: BytesConsumer<number> = (block, length) => seen.ensure(block, length, false);
  const result: Members[] = [];
  let index = 0;
  for (const row of rows) {
    try {
      formOf(write, row, add);
    } catch (error) {
      throwAtRow(index, error);
    }
    if (seen.size > result.length) result.push(row);
    index++;
  }
  return result;
}

export function firstRows(rows: Iterable<Members>, names: readonly string[]): Members[] {
  const read = rowReader(names);
  const write: Writer<Members> = (out, _at, row) => writeDeclaredValues(out, names, read(row), row);
  // A subclass of Array may iterate in its own way.
  const isPlainArray = Array.isArray(rows) && rows[Symbol.iterator] === Array.prototype.values;
  return isPlainArray ? firstOfArray(rows, read, write) : firstOfIterable(rows, write);
}
