import { isKey, type KeyLike, keyMakerOf } from '../canonical/classify.js';
import { valueOfText } from '../canonical/read/value.js';
import type { Writer } from '../canonical/write/output.js';
import {
  asText,
  type BytesConsumer,
  withWritten,
  withWrittenText,
  withWrittenValue,
} from '../canonical/write/scratch.js';
import { writeValue } from '../canonical/write/value.js';
import { unlessRejected } from '../errors.js';
import { ByteTable } from './byte-table.js';
import { ABSENT } from './record-store.js';
import { TableIterator } from './table-iterator.js';
import { clearTable, removeFound } from './table-order.js';

/** How a collection of rows stores its keys in place of their canonical text. */
export interface KeySpelling {
  /** Two spellings with the same identity give a row the same key. */
  readonly identity: unknown;
  /** Gives equal bytes exactly for equal keys. */
  readonly write: Writer<unknown>;
  /** The same for a key that is to be added. It may refuse more. */
  readonly writeNew: Writer<unknown>;
  /** The key that a stored text stands for, or `undefined` if the text is canonical. */
  read(text: string): unknown;
}

/** A snapshot of a key that was not found, so that it can be added even if its object changes. */
export interface MissingKey {
  readonly text: string;
  readonly marked: boolean;
}

/** Finds keys by their bytes. It holds the content of a KeyMap or a KeySet. */
export class KeyIndex<Key, Value> {
  readonly table = new ByteTable<Value>();
  /** Whether the content may have changed since `shownEntries` last copied it. */
  changed = true;
  readonly spelling: KeySpelling | undefined;
  readonly #write: Writer<unknown>;
  readonly #writeNew: Writer<unknown>;
  /** It is taken from a key that comes in, so that a bundle with a collection needs no CompositeKey. */
  #makeKey: ((canonical: string) => KeyLike) | undefined;
  readonly #find: BytesConsumer<number> = (block, length) => this.table.find(block, length);
  readonly #ensurePlain = this.#ensurer(false);
  /** A record is marked if its key came in as a CompositeKey, so that it goes out as one. */
  readonly #ensureMarked = this.#ensurer(true);

  constructor(spelling?: KeySpelling) {
    this.spelling = spelling;
    this.#write = spelling?.write ?? writeValue;
    this.#writeNew = spelling?.writeNew ?? writeValue;
  }

  #isMarked(key: unknown): boolean {
    if (!isKey(key)) return false;
    this.#makeKey ??= keyMakerOf(key);
    return true;
  }

  #ensurer(marked: boolean): BytesConsumer<number> {
    return (block, length) => {
      this.changed = true;
      return this.table.ensure(block, length, marked);
    };
  }

  /** The address of the record of `key`, or ABSENT. */
  find(key: unknown): number {
    return withWritten(this.#write, key, this.#find);
  }

  /** The address of the record of `key`, which is added if there is none. */
  ensure(key: unknown): number {
    return withWritten(
      this.#writeNew,
      key,
      this.#isMarked(key) ? this.#ensureMarked : this.#ensurePlain,
    );
  }

  /** The address of the record of `key`, or else what is needed to add it later. */
  findOrKeep(key: unknown): number | MissingKey {
    const found = withWritten(this.#writeNew, key, (block, length, ascii) => {
      const address = this.table.find(block, length);
      return address === ABSENT ? asText(block, length, ascii) : address;
    });
    return typeof found === 'number' ? found : { text: found, marked: this.#isMarked(key) };
  }

  findKept({ text }: MissingKey): number {
    return withWrittenText(text, this.#find);
  }

  ensureKept({ text, marked }: MissingKey): number {
    return withWrittenText(text, marked ? this.#ensureMarked : this.#ensurePlain);
  }

  /**
   * `key` itself if it has not changed since the snapshot, or else a new key made from the
   * snapshot.
   */
  asKept(key: unknown, { text, marked }: MissingKey): unknown {
    const isSame = unlessRejected(() => withWritten(this.#write, key, asText)) === text;
    return isSame ? key : this.#keyOf(text, marked);
  }

  /** Whether `key` is itself one of the keys, and not only a row that has one of them. */
  hasWhole(key: unknown): boolean {
    const address = unlessRejected(() => this.find(key)) ?? ABSENT;
    return address !== ABSENT && this.canonicalAt(address) === withWrittenValue(key, asText);
  }

  delete(key: unknown): boolean {
    const address = this.find(key);
    if (address === ABSENT) return false;
    this.changed = true;
    removeFound(this.table, address);
    return true;
  }

  clear(): void {
    this.changed = true;
    clearTable(this.table);
  }

  #canonicalOf(text: string): string {
    const key = this.spelling?.read(text);
    return key === undefined ? text : withWrittenValue(key, asText);
  }

  #keyOf(text: string, marked: boolean): unknown {
    if (marked) return this.#makeKey?.(this.#canonicalOf(text));
    return this.spelling?.read(text) ?? valueOfText(text);
  }

  /** A new copy of a record's key. */
  keyAt(address: number): Key {
    const { records } = this.table;
    return this.#keyOf(records.text(address), records.isMarked(address)) as Key;
  }

  canonicalAt(address: number): string {
    return this.#canonicalOf(this.table.records.text(address));
  }

  valueAt(address: number): Value {
    return this.table.values[this.table.records.index(address)] as Value;
  }

  /** Sets the value of a record that was just ensured. */
  setValueAt(address: number, value: Value): void {
    this.table.values[this.table.records.index(address)] = value;
  }

  /** Iterates over what `read` makes of each record, in the order of insertion. */
  iterate<Item>(read: (address: number) => Item): Generator<Item, undefined> {
    // The helpers that a newer `lib` adds to this type are inherited, where the engine has them.
    return new TableIterator(this.table, read) as unknown as Generator<Item, undefined>;
  }
}
