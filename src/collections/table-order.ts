// Removes records from a ByteTable, and goes through them in the order in which they were added.
import type { ByteTable } from './byte-table.js';
import { ABSENT, copyRecord, deleteRecord, RecordStore, recordAfter } from './record-store.js';
import { MIN_SLOT_WORDS, resized } from './slots.js';

type Table = ByteTable<unknown>;

/** Fewer deleted bytes than this are not worth a compaction. */
const MIN_COMPACTED_BYTES = 256;

/**
 * How far an iteration has come. It holds only numbers, so a paused iterator keeps no old records
 * alive. A record's rank is the count of all records that were ever added before it. Unlike its
 * address, the rank stays the same when the table is compacted.
 */
export interface TablePosition {
  /** The rank of the last record that was visited, or -1. */
  rank: number;
  /** That record's address, which is valid only in the same generation. */
  address: number;
  generation: number;
}

/** Removes the record that the last `find` found. */
export function removeFound(table: Table, address: number): void {
  const { records } = table;
  if (table.values.length > 0) table.values[records.index(address)] = undefined;
  deleteRecord(records, address);
  freeSlot(table, table.slot);
  table.size--;
  const { deletedBytes, usedBytes } = records;
  if (deletedBytes > MIN_COMPACTED_BYTES && 2 * deletedBytes > usedBytes) compact(table);
}

/** Frees a slot, and moves later ones back so that no probe stops too early (Knuth 6.4 R). */
function freeSlot(table: Table, gap: number): void {
  const slots = table.slots;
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
function compact(table: Table): void {
  const old = table.records;
  const records = new RecordStore();
  const values: unknown[] = [];
  const ranks = new Float64Array(table.size);
  const newAddresses = new Int32Array(old.count);
  for (
    let address = recordAfter(old, ABSENT);
    address !== ABSENT;
    address = recordAfter(old, address)
  ) {
    const index = old.index(address);
    ranks[records.count] = rankAt(table, address);
    if (table.values.length > 0) values.push(table.values[index]);
    newAddresses[index] = copyRecord(old, records, address);
  }
  const slots = table.slots;
  for (let slot = 1; slot < slots.length; slot += 2) {
    if (slots[slot] !== 0) slots[slot] = ~newAddresses[old.index(~slots[slot])];
  }
  table.slots = resized(slots, 2 ** Math.ceil(Math.log2(Math.max(MIN_SLOT_WORDS, 4 * table.size))));
  startGeneration(table, records, values, ranks);
}

export function clearTable(table: Table): void {
  table.slots = new Int32Array(MIN_SLOT_WORDS);
  startGeneration(table, new RecordStore(), [], undefined);
}

function startGeneration(
  table: Table,
  records: RecordStore,
  values: unknown[],
  ranks: Float64Array | undefined,
): void {
  table.generation++;
  table.dropped += table.records.count - records.count;
  table.keptRanks = ranks;
  table.records = records;
  table.values = values;
  table.size = records.count;
}

function rankAt(table: Table, address: number): number {
  const index = table.records.index(address);
  const ranks = table.keptRanks;
  return ranks !== undefined && index < ranks.length ? ranks[index] : index + table.dropped;
}

/**
 * Moves a position to the next record in the order of insertion, and returns its address, or
 * ABSENT at the end. As with a Map, the table may change between two calls.
 */
export function advance(table: Table, position: TablePosition): number {
  const { records } = table;
  let address = recordAfter(
    records,
    position.generation === table.generation ? position.address : ABSENT,
  );
  // In a new generation, the search starts over and skips what was visited.
  while (address !== ABSENT && rankAt(table, address) <= position.rank) {
    address = recordAfter(records, address);
  }
  if (address === ABSENT) return ABSENT;
  position.rank = rankAt(table, address);
  position.address = address;
  position.generation = table.generation;
  return address;
}
