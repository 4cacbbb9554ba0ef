import type { ByteTable } from './byte-table.js';
import { ABSENT } from './record-store.js';
import { advance, type TablePosition } from './table-order.js';

/** A base class with the prototype that native iterators share, which has helpers such as `map`. */
function nativeIteratorClass(): new () => object {
  function NativeIterator(): void {}
  NativeIterator.prototype = Object.getPrototypeOf(Object.getPrototypeOf([].values()));
  return NativeIterator as unknown as new () => object;
}

const NativeIterator = /* @__PURE__ */ nativeIteratorClass();

/**
 * Gives what `read` makes of each record of a table. As with the iterator of a Map, leaving a loop
 * does not close it. It has `return` and `throw` only because its public type is `Generator`.
 */
export class TableIterator<Item> extends NativeIterator {
  /** It is dropped at the end, so that a finished iterator stays finished and holds no memory. */
  #source: { table: ByteTable<unknown>; read(address: number): Item } | undefined;
  readonly #position: TablePosition = { rank: -1, address: ABSENT, generation: 0 };

  constructor(table: ByteTable<unknown>, read: (address: number) => Item) {
    super();
    this.#source = { table, read };
  }

  next(): IteratorResult<Item, undefined> {
    const source = this.#source;
    const address = source === undefined ? ABSENT : advance(source.table, this.#position);
    if (source !== undefined && address !== ABSENT) {
      return { value: source.read(address), done: false };
    }
    this.#source = undefined;
    return { value: undefined, done: true };
  }

  return(value: undefined): IteratorResult<Item, undefined> {
    return { value, done: true };
  }

  throw(error: unknown): never {
    throw error;
  }

  [Symbol.iterator](): this {
    return this;
  }
}
