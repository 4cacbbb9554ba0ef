import type { COLLECTION_BRAND } from '../canonical/tags/collection.js';
import type { KeyDefinition } from '../key/definition/define-key.js';
import { checkFunction, checkIterable, checkPair } from '../options.js';
import { exposeCollection, shownEntries } from './expose.js';
import { KeyIndex, type MissingKey } from './key-index.js';
import { ABSENT } from './record-store.js';
import { addEach, spellingBy } from './row-keys.js';
import { indexesOfRows } from './set-like.js';
import type { KeyCopy, SoughtKey } from './types.js';

// This type is not exported, so that a user's declaration file spells it out and imports nothing.
/** Its methods take a `Row` with any other members, even as an object literal. */
type MapOfRows<Key, Row, Value> = {
  get<Given extends Row>(row: Given): Value | undefined;
  has<Given extends Row>(row: Given): boolean;
  delete<Given extends Row>(row: Given): boolean;
  set<Self, Given extends Row>(this: Self, row: Given, value: Value): Self;
  getOrInsert<Given extends Row>(row: Given, value: Value): Value;
  getOrInsertComputed<Given extends Row>(row: Given, compute: (row: Given) => Value): Value;
} & KeyMap<Key, Value>;

/**
 * A Map whose keys are compared by value, exactly. It keeps a snapshot of each key, and gives out
 * copies.
 *
 * @example
 * const scores = new KeyMap([[{ season: 1, match: 2 }, '3-0']]);
 * scores.get({ match: 2, season: 1 }); // => '3-0'
 */
export class KeyMap<Key = unknown, Value = unknown> {
  declare readonly [COLLECTION_BRAND]: 'Map';
  readonly #index: KeyIndex<KeyCopy<Key>, Value>;
  /** Whether a subclass's `set` is running. If it calls `getOrInsert`, that must not call it again. */
  #isInOwnSet = false;

  constructor(
    entries?: KeyMap<Key, Value> | Iterable<readonly [Key | KeyCopy<Key>, Value]> | null,
  ) {
    // `by` and `groupBy` make an index themselves, and hand it over here.
    this.#index = entries instanceof KeyIndex ? entries : new KeyIndex();
    if (this.#index.spelling) indexesOfRows.set(this, this.#index);
    exposeCollection<KeyMap<Key, Value>>(this, KeyMap.prototype, 'Map', this.#entries);
    if (this.#hasOwnSet()) {
      Object.defineProperty(this, 'set', {
        value: this.#ownSet,
        writable: true,
        configurable: true,
      });
    }
    if (entries instanceof KeyIndex) return;
    for (const entry of checkIterable('entries', entries ?? [])) this.set(...checkPair(entry));
  }

  /**
   * A map whose keys are the named fields of rows. Its methods take any object that has those
   * fields, and ignore the rest of it. Adding a row that lacks one of them throws.
   *
   * @example
   * const stock = KeyMap.by(['shop', 'sku'], [[{ shop: 'a', sku: 1, name: 'lamp' }, 5]]);
   * stock.get({ shop: 'a', sku: 1 }); // => 5
   */
  static by<
    Row extends object = Record<string, unknown>,
    const Name extends keyof Row & string = keyof Row & string,
    Value = unknown,
  >(
    by: readonly Name[],
    entries?: Iterable<readonly [Row, Value]> | null,
  ): MapOfRows<Pick<Row, Name>, Pick<Row, Name>, Value>;
  /** A map whose methods read their argument through a definition by types or by names. */
  static by<
    Input extends object,
    Output extends object,
    Extra extends 'refuse' | 'ignore',
    Row = never,
    Value = unknown,
  >(
    by: KeyDefinition<Input, Output, Extra>,
    entries?: Iterable<readonly [Row, Value]> | null,
  ): MapOfRows<
    [Output] extends [never] ? Input : Output,
    Input | Row | Record<string, string>,
    Value
  >;
  static by(by: unknown, entries?: Iterable<readonly [unknown, unknown]> | null): unknown {
    const map = new KeyMap(new KeyIndex(spellingBy(by)) as never);
    addEach('entries', entries, (entry) => map.set(...checkPair(entry)));
    return map;
  }

  #entries() {
    return shownEntries(this.#index, 'Map');
  }

  get size(): number {
    return this.#index.table.size;
  }

  get [Symbol.toStringTag](): string {
    return 'KeyMap';
  }

  get(key: SoughtKey<Key>): Value | undefined {
    const address = this.#index.find(key);
    return address === ABSENT ? undefined : this.#index.valueAt(address);
  }

  has(key: SoughtKey<Key>): boolean {
    return this.#index.find(key) !== ABSENT;
  }

  set(key: Key | KeyCopy<Key>, value: Value): this {
    this.#index.setValueAt(this.#index.ensure(key), value);
    return this;
  }

  /** The value of `key`, which is first set to `value` if the key is absent. */
  getOrInsert(key: Key | KeyCopy<Key>, value: Value): Value {
    if (this.#hasOwnSet()) return this.#getOrCompute(key, () => value);
    const address = this.#index.ensure(key);
    const { records, values } = this.#index.table;
    if (records.count > values.length) values.push(value);
    return this.#index.valueAt(address);
  }

  /**
   * The value of `key`, which is first set to `compute(key)` if the key is absent. The value is
   * stored under the key as it was at the call, even if `compute` changes that object.
   */
  getOrInsertComputed(key: KeyCopy<Key>, compute: (key: KeyCopy<Key>) => Value): Value;
  getOrInsertComputed(key: Key, compute: (key: Key) => Value): Value;
  getOrInsertComputed<Given>(key: Given, compute: (key: Given) => Value): Value {
    checkFunction('compute', compute);
    return this.#getOrCompute(key, compute);
  }

  #hasOwnSet(): boolean {
    return this.set !== KeyMap.prototype.set && !this.#isInOwnSet;
  }

  /** Stands in front of a subclass's `set`, to note that it is running. */
  #ownSet(...given: unknown[]): unknown {
    return this.#runSet(Object.getPrototypeOf(this).set, given);
  }

  #runSet(set: this['set'], given: unknown[]): unknown {
    const wasInOwnSet = this.#isInOwnSet;
    this.#isInOwnSet = true;
    try {
      return Reflect.apply(set, this, given);
    } finally {
      this.#isInOwnSet = wasInOwnSet;
    }
  }

  #getOrCompute<Given>(key: Given, compute: (key: Given) => Value): Value {
    const index = this.#index;
    const found = index.findOrKeep(key);
    if (typeof found === 'number') return index.valueAt(found);
    const value = compute(key);
    if (this.#hasOwnSet()) return this.#storeByOwnSet(key, found, value);
    index.setValueAt(index.ensureKept(found), value);
    return value;
  }

  /** Returns what a subclass's `set` has stored, or `value` if it stored nothing under that key. */
  #storeByOwnSet(key: unknown, kept: MissingKey, value: Value): Value {
    const index = this.#index;
    this.#runSet(this.set, [index.asKept(key, kept), value]);
    const address = index.findKept(kept);
    return address === ABSENT ? value : index.valueAt(address);
  }

  delete(key: SoughtKey<Key>): boolean {
    return this.#index.delete(key);
  }

  clear(): void {
    this.#index.clear();
  }

  keys(): Generator<KeyCopy<Key>, undefined> {
    return this.#index.iterate((address) => this.#index.keyAt(address));
  }

  values(): Generator<Value, undefined> {
    return this.#index.iterate((address) => this.#index.valueAt(address));
  }

  entries(): Generator<[KeyCopy<Key>, Value], undefined> {
    return this.#index.iterate((address) => [
      this.#index.keyAt(address),
      this.#index.valueAt(address),
    ]);
  }

  [Symbol.iterator](): Generator<[KeyCopy<Key>, Value], undefined> {
    return this.entries();
  }

  forEach(visit: (value: Value, key: KeyCopy<Key>, map: this) => void, self?: unknown): void {
    checkFunction('The callback', visit);
    for (const [key, value] of this) visit.call(self, value, key, this);
  }
}
