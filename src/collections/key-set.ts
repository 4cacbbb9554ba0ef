import type { COLLECTION_BRAND } from '../canonical/tags/collection.js';
import type { KeyDefinition } from '../key/definition/define-key.js';
import { checkFunction, checkIterable } from '../options.js';
import { exposeCollection, shownEntries } from './expose.js';
import { KeyIndex } from './key-index.js';
import { ABSENT } from './record-store.js';
import { addEach, spellingBy } from './row-keys.js';
import { indexesOfRows, readSetLike, type SetLike } from './set-like.js';
import type { KeyCopy } from './types.js';

type Searchable = Pick<SetLike<unknown>, 'has'>;

// This type is not exported, so that a user's declaration file spells it out and imports nothing.
/** Its methods take a `Row` with any other members, even as an object literal. */
type SetOfRows<Key, Row> = {
  has<Given extends Row>(row: Given): boolean;
  delete<Given extends Row>(row: Given): boolean;
  add<Self, Given extends Row>(this: Self, row: Given): Self;
} & {
  [Operation in 'union' | 'intersection' | 'difference' | 'symmetricDifference']: <
    Self,
    Given extends Row,
  >(
    this: Self,
    // This is a `SetLike`, written out because a user's declaration file cannot import that name.
    other:
      | KeySet<Given>
      | { readonly size: number; has(key: Given): boolean; keys(): Iterator<Given> },
  ) => Self;
} & KeySet<Key>;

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
  readonly #index: KeyIndex<KeyCopy<Key>, never>;

  constructor(values?: KeySet<Key> | Iterable<Key | KeyCopy<Key>> | null) {
    // A set of rows makes its index itself, and hands it over here.
    this.#index = values instanceof KeyIndex ? (values as never) : new KeyIndex();
    if (this.#index.spelling) indexesOfRows.set(this, this.#index);
    exposeCollection<KeySet<Key>>(this, KeySet.prototype, 'Set', this.#entries);
    if (values instanceof KeyIndex) return;
    for (const value of checkIterable<Key | KeyCopy<Key>>('values', values ?? [])) this.add(value);
  }

  /**
   * A set of the named fields of rows. Its methods take any object that has those fields, and
   * ignore the rest of it. Adding a row that lacks one of them throws.
   *
   * @example
   * const chosen = KeySet.by(['shop', 'sku'], [{ shop: 'a', sku: 1, name: 'lamp' }]);
   * chosen.has({ shop: 'a', sku: 1, name: 'desk lamp' }); // => true
   * [...chosen]; // => [{ shop: 'a', sku: 1 }]
   */
  static by<
    Row extends object = Record<string, unknown>,
    const Name extends keyof Row & string = keyof Row & string,
  >(by: readonly Name[], rows?: Iterable<Row> | null): SetOfRows<Pick<Row, Name>, Pick<Row, Name>>;
  /** A set whose methods read their argument through a definition by types or by names. */
  static by<
    Input extends object,
    Output extends object,
    Extra extends 'refuse' | 'ignore',
    Row = never,
  >(
    by: KeyDefinition<Input, Output, Extra>,
    rows?: Iterable<Row> | null,
  ): SetOfRows<[Output] extends [never] ? Input : Output, Input | Row | Record<string, string>>;
  static by(by: unknown, rows?: Iterable<unknown> | null): unknown {
    const set = new KeySet(new KeyIndex(spellingBy(by)) as never);
    addEach('rows', rows, (row) => set.add(row));
    return set;
  }

  /** A new set of these keys, which has the fields of this one if this is a set of rows. */
  #withKeys<Member>(keys: Iterable<unknown>): KeySet<Member> {
    const set = new KeySet<Member>(new KeyIndex(this.#index.spelling) as never);
    for (const key of keys) set.add(key as Member);
    return set;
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
    const operand = readSetLike(other, this.#index.spelling);
    const result = this.#withKeys<Key | Other>(this);
    for (const key of operand) result.add(key as Other);
    return result;
  }

  intersection<Other>(other: KeySet<Other> | SetLike<Other>): KeySet<Key & Other> {
    const operand = readSetLike(other, this.#index.spelling);
    const shared =
      this.size <= operand.size ? keysWhere(this, operand, true) : keysWhere(operand, this, true);
    return this.#withKeys(shared);
  }

  difference<Other>(other: SetLike<Other>): KeySet<Key> {
    const operand = readSetLike(other, this.#index.spelling);
    if (this.size <= operand.size) return this.#withKeys(keysWhere(this, operand, false));
    const result = this.#withKeys<Key>(this);
    for (const key of operand) result.delete(key as Key);
    return result;
  }

  symmetricDifference<Other>(other: KeySet<Other> | SetLike<Other>): KeySet<Key | Other> {
    const operand = readSetLike(other, this.#index.spelling);
    const result = this.#withKeys<Key | Other>(this);
    for (const key of operand) {
      if (this.has(key as Key)) result.delete(key as Other);
      else result.add(key as Other);
    }
    return result;
  }

  isSubsetOf(other: SetLike<unknown>): boolean {
    const operand = readSetLike(other, this.#index.spelling);
    return this.size <= operand.size && allKeys(this, operand, true);
  }

  isSupersetOf(other: SetLike<unknown>): boolean {
    const operand = readSetLike(other, this.#index.spelling);
    return operand.size !== Infinity && allKeys(operand, this, true);
  }

  isDisjointFrom(other: SetLike<unknown>): boolean {
    const operand = readSetLike(other, this.#index.spelling);
    return this.size <= operand.size
      ? allKeys(this, operand, false)
      : allKeys(operand, this, false);
  }
}
