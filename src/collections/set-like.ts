// Reads the other operand of a set operation, by the protocol of the native methods.

import { COLLECTION_BRAND } from '../canonical/tags/collection.js';
import { invalidArgument } from '../errors.js';
import { KeyIndex, type KeySpelling } from './key-index.js';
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
 * The index of each collection that keys rows by some of their fields. Its `has` ignores the other
 * fields, so a set operation asks the index instead.
 */
export const indexesOfRows: WeakMap<
  object,
  KeyIndex<unknown, unknown>
> = /* @__PURE__ */ new WeakMap();

/** Whether `other.has(key)` may be false only because it compares by identity. */
function mayMiss(other: SetLike<unknown>, key: unknown): boolean {
  if (COLLECTION_BRAND in other) return false;
  // A real collection may also hold an object that stands for a primitive, as a URL does.
  return (typeof key === 'object' && key !== null) || Symbol.iterator in other;
}

/** The keys that `spelling` gives to the members of `operand`. */
function respelt(operand: SetOperand, spelling: KeySpelling): SetOperand {
  // A member that is not a row is kept as it is, and so matches no key.
  const index = new KeyIndex({ ...spelling, writeNew: spelling.write });
  for (const member of operand) index.ensure(member);
  return {
    size: index.table.size,
    [Symbol.iterator]: () => index.iterate((address) => index.keyAt(address)),
    has: (key) => index.find(key) !== ABSENT,
  };
}

/** With the `spelling` of a set of rows, the members of `other` count only by that set's fields. */
export function readSetLike(
  other: SetLike<unknown>,
  spelling: KeySpelling | undefined,
): SetOperand {
  const size = Math.trunc(Number(other?.size));
  if (!(size >= 0) || typeof other.has !== 'function' || typeof other.keys !== 'function') {
    const wanted = 'a Set, a KeySet or another object with size, has and keys';
    throw invalidArgument('The other set', wanted, other);
  }
  const ofRows = indexesOfRows.get(other);
  const isAlike = spelling !== undefined && spelling.identity === ofRows?.spelling?.identity;
  let members: KeyIndex<unknown, never> | undefined;
  const operand: SetOperand = {
    size,
    [Symbol.iterator]: () => other.keys(),
    has(key) {
      if (ofRows && !isAlike) return ofRows.hasWhole(key);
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
  return spelling && !isAlike && size !== Infinity ? respelt(operand, spelling) : operand;
}
