// Reads the other operand of a set operation, by the protocol of the native methods.

import { COLLECTION_BRAND } from '../canonical/tags/collection.js';
import { invalidArgument } from '../errors.js';
import { KeyIndex } from './key-index.js';
import { ABSENT } from './record-store.js';

/** A Set, Map, KeySet or KeyMap, or any other object with these members. */
export interface SetLike<Key> {
  readonly size: number;
  has(key: Key): boolean;
  keys(): Iterator<Key>;
}

/** A checked set-like object, whose `has` compares by value. */
export interface SetOperand extends Iterable<unknown> {
  /** A native Set may count one key several times, so this is only an upper bound. */
  readonly size: number;
  has(key: unknown): boolean;
}

/**
 * The `has` of a map from `groupBy` ignores extra fields. Set operations use this exact `has`
 * instead.
 */
export const mapsOfRows: WeakMap<object, (key: unknown) => boolean> = /* @__PURE__ */ new WeakMap();

/** Whether `other.has(key)` may be false only because it compares by identity. */
function mayMiss(other: SetLike<unknown>, key: unknown): boolean {
  if (COLLECTION_BRAND in other) return false;
  // A real collection may also hold an object that stands for a primitive, as a URL does.
  return (typeof key === 'object' && key !== null) || Symbol.iterator in other;
}

export function readSetLike(other: SetLike<unknown>): SetOperand {
  const size = Math.trunc(Number(other?.size));
  if (!(size >= 0) || typeof other.has !== 'function' || typeof other.keys !== 'function') {
    const wanted = 'a Set, a KeySet or another object with size, has and keys';
    throw invalidArgument('The other set', wanted, other);
  }
  const hasWhole = mapsOfRows.get(other);
  let members: KeyIndex<unknown, never> | undefined;
  const operand: SetOperand = {
    size,
    [Symbol.iterator]: () => other.keys(),
    has(key) {
      if (hasWhole) return hasWhole(key);
      if (other.has(key)) return true;
      // The members of an infinite set cannot be listed, so its own `has` must be trusted.
      if (size === Infinity || !mayMiss(other, key)) return false;
      if (members === undefined) {
        members = new KeyIndex();
        for (const member of operand) members.ensure(member);
      }
      return members.find(key) !== ABSENT;
    },
  };
  return operand;
}
