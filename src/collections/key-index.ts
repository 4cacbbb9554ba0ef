import { isKey } from '../canonical/classify.js';
import { valueOfText } from '../canonical/read/value.js';
import { asText, type BytesConsumer, formOfText, formOfValue } from '../canonical/write/scratch.js';
import { keyOfText } from '../key/composite-key.js';
import { ByteTable } from './byte-table.js';
import { ABSENT } from './record-store.js';
import { TableIterator } from './table-iterator.js';

/** Finds keys by their canonical bytes. It holds the content of a KeyMap or a KeySet. */
export class KeyIndex<Key, Value> {
  readonly table = new ByteTable<Value>();
  readonly #find: BytesConsumer<number> = (block, length) => this.table.find(block, length);
  readonly #ensurePlain = this.#ensurer(false);
  /** A record is marked if its key came in as a CompositeKey, so that it goes out as one. */
  readonly #ensureMarked = this.#ensurer(true);

  #ensurer(marked: boolean): BytesConsumer<number> {
    return (block, length) => this.table.ensure(block, length, marked);
  }

  /** The address of the record of `key`, or ABSENT. */
  find(key: unknown): number {
    return formOfValue(key, this.#find);
  }

  /** The address of the record of `key`, which is added if there is none. */
  ensure(key: unknown): number {
    return formOfValue(key, isKey(key) ? this.#ensureMarked : this.#ensurePlain);
  }

  /** The value of `key`. If there is none, `compute` makes it, and may change `key` or the table. */
  ensureComputed<Given>(key: Given, compute: (key: Given) => Value): Value {
    const found = formOfValue(key, (block, length, ascii) => {
      const address = this.table.find(block, length);
      return address === ABSENT ? asText(block, length, ascii) : address;
    });
    if (typeof found === 'number') return this.valueAt(found);
    const ensure = isKey(key) ? this.#ensureMarked : this.#ensurePlain;
    const value = compute(key);
    this.setValueAt(formOfText(found, ensure), value);
    return value;
  }

  delete(key: unknown): boolean {
    const address = this.find(key);
    if (address !== ABSENT) this.table.remove(address);
    return address !== ABSENT;
  }

  /** A new copy of a record's key. */
  keyAt(address: number): Key {
    const { records } = this.table;
    const text = records.text(address);
    return (records.isMarked(address) ? keyOfText(text) : valueOfText(text)) as Key;
  }

  valueAt(address: number): Value {
    return this.table.values[this.table.records.index(address)] as Value;
  }

  setValueAt(address: number, value: Value): void {
    this.table.values[this.table.records.index(address)] = value;
  }

  /** Iterates over what `read` makes of each record, in the order of insertion. */
  iterate<Item>(read: (address: number) => Item): Generator<Item, undefined> {
    // The helpers that a newer `lib` adds to this type are inherited, where the engine has them.
    return new TableIterator(this.table, read) as unknown as Generator<Item, undefined>;
  }
}
