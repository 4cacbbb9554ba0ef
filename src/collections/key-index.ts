import { isKey } from '../canonical/classify.js';
import { valueOfText } from '../canonical/read/value.js';
import { type BytesConsumer, formOfValue } from '../canonical/write/scratch.js';
import { keyOfText } from '../key/composite-key.js';
import { ABSENT, ByteTable } from './byte-table.js';

/** Finds values of the format by their canonical bytes. KeyMap, KeySet and dedupe stand on it. */
export class KeyIndex<Key, Value> {
  readonly table = new ByteTable<Value>();
  readonly #find: BytesConsumer<number> = (block, length) => this.table.find(block, length);
  readonly #addPlain = this.#adder(false);
  /** A record is marked where it came as a CompositeKey, and is to go out as one. */
  readonly #addMarked = this.#adder(true);

  #adder(marked: boolean): BytesConsumer<number> {
    return (block, length) => {
      const offset = this.table.find(block, length);
      return offset === ABSENT ? this.table.add(block, length, marked) : offset;
    };
  }

  /** The offset of the record of `key`, or {@link ABSENT}. */
  find(key: Key): number {
    return formOfValue(key, this.#find);
  }

  /** The offset of the record of `key`, which is added if there is none. */
  ensure(key: Key): number {
    return formOfValue(key, isKey(key) ? this.#addMarked : this.#addPlain);
  }

  delete(key: Key): boolean {
    const offset = this.find(key);
    if (offset !== ABSENT) this.table.remove(offset);
    return offset !== ABSENT;
  }

  /** A new copy of a record's key. */
  keyAt(offset: number): Key {
    const text = this.table.text(offset);
    return (this.table.isMarked(offset) ? keyOfText(text) : valueOfText(text)) as Key;
  }

  *keys(): Generator<Key, undefined> {
    for (const offset of this.table.offsets()) yield this.keyAt(offset);
  }
}
