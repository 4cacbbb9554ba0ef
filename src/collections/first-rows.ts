// Finds the first row of each distinct key, where the key is some named fields of a row.
import type { Members } from '../canonical/members.js';
import { writeDeclaredValues } from '../canonical/write/declared.js';
import type { Writer } from '../canonical/write/output.js';
import { type BytesConsumer, formOf } from '../canonical/write/scratch.js';
import { within } from '../errors.js';
import { rowReader } from '../key/named-fields.js';
import { ByteTable } from './byte-table.js';
import { secretHash } from './hash.js';
import { RowTable, suitsRowTable } from './row-table.js';

/** This many rows, and the earlier rows that they repeat, fit in the processor's cache. */
const BATCH_ROWS = 128;

/** Throws an error again, with a row's index before the path of a KeyError. */
export function throwAtRow(index: number, error: unknown): never {
  return within([index], () => {
    throw error;
  });
}

function hashRows(
  rows: readonly Members[],
  start: number,
  write: Writer<Members>,
  hashes: Int32Array,
): void {
  for (let i = 0; i < hashes.length; i++) {
    try {
      hashes[i] = formOf(write, rows[start + i], secretHash);
    } catch (error) {
      throwAtRow(start + i, error);
    }
  }
}

function firstOfArray(
  rows: readonly Members[],
  names: readonly string[],
  write: Writer<Members>,
): Members[] {
  const { length } = rows;
  const seen = new RowTable(rows, names, write);
  // Gathering indexes lets the result be allocated once, at its final size.
  const firsts = new Int32Array(length);
  let count = 0;
  let hashes = new Int32Array(0);
  for (let start = 0; start < length; start += BATCH_ROWS) {
    const size = Math.min(BATCH_ROWS, length - start);
    if (hashes.length !== size) hashes = new Int32Array(size);
    hashRows(rows, start, write, hashes);
    seen.prefetch(hashes);
    for (let i = 0; i < size; i++) if (seen.add(start + i, hashes[i])) firsts[count++] = start + i;
  }
  const result = new Array<Members>(count);
  for (let i = 0; i < count; i++) result[i] = rows[firsts[i]];
  return result;
}

/** This stores the bytes of each key, so it is right even if one object is reused for every row. */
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
  return isPlainArray && suitsRowTable(rows[0], names)
    ? firstOfArray(rows, names, write)
    : firstOfIterable(rows, write);
}
