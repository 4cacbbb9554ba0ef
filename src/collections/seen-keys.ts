import type { Writer } from '../canonical/write/output.js';
import { type BytesConsumer, withWritten } from '../canonical/write/scratch.js';
import { ByteTable } from './byte-table.js';

/** What `dedupe` gives its items to, one after another. */
export interface Seen {
  add(item: unknown, index: number): void;
  /** The first item of each key that was added. */
  firsts(): unknown[];
}

/** Tells keys apart by the bytes that `write` gives for them. The items are pushed onto `firsts`. */
export function seenKeys(
  write: Writer<unknown>,
  keyOf?: (item: unknown, index: number) => unknown,
  firsts: unknown[] = [],
  table = new ByteTable(),
): Seen {
  const ensure: BytesConsumer<number> = (block, length) => table.ensure(block, length, false);
  return {
    add(item, index) {
      withWritten(write, keyOf ? keyOf(item, index) : item, ensure);
      if (table.size > firsts.length) firsts.push(item);
    },
    firsts: () => firsts,
  };
}
