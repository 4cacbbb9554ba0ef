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

/** The first rows among the `done` rows that have been looked at. */
interface DedupeProgress {
  firsts: Members[];
  done: number;
}

/**
 * Dedupes an array without storing keys. It stops once most rows have been repeats, because reading
 * an earlier row is slower than reading stored bytes, and few keys take little memory.
 */
function startWithRowTable(
  rows: readonly Members[],
  names: readonly string[],
  write: Writer<Members>,
): DedupeProgress {
  const { length } = rows;
  const seen = new RowTable(rows, names, write);
  // Gathering indexes lets the result be allocated once, at its final size.
  const indexes = new Int32Array(length);
  let count = 0;
  let done = 0;
  let hashes = new Int32Array(0);
  while (done < length && 2 * count >= done) {
    const size = Math.min(BATCH_ROWS, length - done);
    if (hashes.length !== size) hashes = new Int32Array(size);
    hashRows(rows, done, write, hashes);
    seen.prefetch(hashes);
    for (let i = 0; i < size; i++, done++) if (seen.add(done, hashes[i])) indexes[count++] = done;
  }
  const firsts = new Array<Members>(count);
  for (let i = 0; i < count; i++) firsts[i] = rows[indexes[i]];
  return { firsts, done };
}

/** This stores the bytes of each key, so it is right even if one object is reused for every row. */
function finishWithByteTable(
  rows: Iterable<Members>,
  write: Writer<Members>,
  { firsts, done }: DedupeProgress,
): Members[] {
  const seen = new ByteTable();
  const add: BytesConsumer<number> = (block, length) => seen.ensure(block, length, false);
  for (const row of firsts) formOf(write, row, add);
  let index = -1;
  for (const row of rows) {
    if (++index < done) continue;
    const { size } = seen;
    try {
      formOf(write, row, add);
    } catch (error) {
      throwAtRow(index, error);
    }
    if (seen.size > size) firsts.push(row);
  }
  return firsts;
}

export function firstRows(rows: Iterable<Members>, names: readonly string[]): Members[] {
  const read = rowReader(names);
  const write: Writer<Members> = (out, _at, row) => writeDeclaredValues(out, names, read(row), row);
  // A subclass of Array may iterate in its own way.
  const isPlainArray = Array.isArray(rows) && rows[Symbol.iterator] === Array.prototype.values;
  if (!isPlainArray || !suitsRowTable(rows[0], names)) {
    return finishWithByteTable(rows, write, { firsts: [], done: 0 });
  }
  const progress = startWithRowTable(rows, names, write);
  return progress.done === rows.length
    ? progress.firsts
    : finishWithByteTable(rows, write, progress);
}
