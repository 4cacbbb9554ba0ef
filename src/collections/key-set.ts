import type { COLLECTION_BRAND } from '../canonical/tags/collection.js';
import { checkFunction, checkIterable } from '../options.js';
import { exposeCollection, shownEntries } from './expose.js';
import { KeyIndex } from './key-index.js';
import { ABSENT } from './record-store.js';
import { readSetLike, type SetLike } from './set-like.js';
import type { KeyCopy } from './types.js';

type Searchable = Pick<SetLike<unknown>, 'has'>;

/** The keys for which `set.has` gives `wanted`. */
function* keysWhere<Key>(keys: Iterable<Key>, set: Searchable, wanted: boolean): Generator<Key> {
  for (const key of keys) if (set.has(key) === wanted) yield key;
}

/** Whether `set.has` gives `wanted` for every key. It stops at the first key where it does not. */
function allKeys(keys: Iterable<unknown>, set: Searchable, wanted: boolean): boolean {
  for (const key of keys) if (set.has(key) !== wanted) return false;
  return true;
}

/**
 * A Set whose members are compared by value, exactly. It keeps a snapshot of each, and gives out
 * copies.
 *
 * @example
 * new KeySet([{ a: 1, b: 2 }, { b: 2, a: 1 }]).size; // => 1
 */
export class KeySet<Key = unknown> {
  declare readonly [COLLECTION_BRAND]: 'Set';
  readonly #index = new KeyIndex<KeyCopy<Key>, never>();

  constructor(values?: KeySet<Key> | Iterable<Key | KeyCopy<Key>> | null) {
    exposeCollection<KeySet<Key>>(this, KeySet.prototype, 'Set', this.#entries);
    for (const value of checkIterable<Key | KeyCopy<Key>>('values', values ?? [])) this.add(value);
  }

  #entries() {
    return shownEntries(this.#index, 'Set');
  }

  get size(): number {
    return this.#index.table.size;
  }

  get [Symbol.toStringTag](): string {
    return 'KeySet';
  }

  add(key: Key | KeyCopy<Key>): this {
    this.#index.ensure(key);
    return this;
  }

  has(key: Key | KeyCopy<Key>): boolean {
    return this.#index.find(key) !== ABSENT;
  }

  delete(key: Key | KeyCopy<Key>): boolean {
    return this.#index.delete(key);
  }

  clear(): void {
    this.#index.clear();
  }

  keys(): Generator<KeyCopy<Key>, undefined> {
    return this.#index.iterate((address) => this.#index.keyAt(address));
  }

  values(): Generator<KeyCopy<Key>, undefined> {
    return this.keys();
  }

  entries(): Generator<[KeyCopy<Key>, KeyCopy<Key>], undefined> {
    return this.#index.iterate((address) => {
      const key = this.#index.keyAt(address);
      return [key, key];
    });
  }

  [Symbol.iterator](): Generator<KeyCopy<Key>, undefined> {
    return this.keys();
  }

  forEach(
    visit: (value: KeyCopy<Key>, key: KeyCopy<Key>, set: this) => void,
    self?: unknown,
  ): void {
    checkFunction('The callback', visit);
    for (const key of this) visit.call(self, key, key, this);
  }

  // As the native methods do, these iterate over the smaller operand where either would serve.

  union<Other>(other: KeySet<Other> | SetLike<Other>): KeySet<Key | Other> {
    const operand = readSetLike(other);
    const result = new KeySet<Key | Other>(this);
    for (const key of operand) result.add(key as Other);
    return result;
  }

  intersection<Other>(other: KeySet<Other> | SetLike<Other>): KeySet<Key & Other> {
    const operand = readSetLike(other);
    const shared =
      this.size <= operand.size ? keysWhere(this, operand, true) : keysWhere(operand, this, true);
    return new KeySet<Key & Other>(shared as Iterable<Key & Other>);
  }

  difference<Other>(other: SetLike<Other>): KeySet<Key> {
    const operand = readSetLike(other);
    if (this.size <= operand.size) return new KeySet<Key>(keysWhere(this, operand, false));
    const result = new KeySet<Key>(this);
    for (const key of operand) result.delete(key as Key);
    return result;
  }

  symmetricDifference<Other>(other: KeySet<Other> | SetLike<Other>): KeySet<Key | Other> {
    const operand = readSetLike(other);
    const result = new KeySet<Key | Other>(this);
    for (const key of operand) {
      if (this.has(key as Key)) result.delete(key as Other);
      else result.add(key as Other);
    }
    return result;
  }

  isSubsetOf(other: SetLike<unknown>): boolean {
    const operand = readSetLike(other);
    return this.size <= operand.size && allKeys(this, operand, true);
  }

  isSupersetOf(other: SetLike<unknown>): boolean {
    const operand = readSetLike(other);
    return operand.size !== Infinity && allKeys(operand, this, true);
  }

  isDisjointFrom(other: SetLike<unknown>): boolean {
    const operand = readSetLike(other);
    return this.size <= operand.size
      ? allKeys(this, operand, false)
      : allKeys(operand, this, false);
  }
}
