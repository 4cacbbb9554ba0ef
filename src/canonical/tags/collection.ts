// What the tags of Set and Map share.
import { proxyFault } from '../fault.js';
import { builtInName, hasToJson } from '../members.js';

/** On the prototypes of KeySet and KeyMap, in every copy of the package: `'Set'` or `'Map'`. */
export const COLLECTION_BRAND: unique symbol = /* @__PURE__ */ Symbol.for('canonkey.collection');

export function isCollection(value: unknown, name: 'Set' | 'Map'): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (value instanceof (name === 'Set' ? Set : Map)) return true;
  // A subclass of KeySet or KeyMap with a `toJSON` stands for what that returns, as stored keys do.
  if (COLLECTION_BRAND in value && value[COLLECTION_BRAND] === name) return !hasToJson(value);
  return builtInName(value) === name && Symbol.iterator in value;
}

/** The members of a Set, or the entries of a Map. */
export function contentsOf<Item>(collection: Iterable<Item>): Iterable<Item> {
  try {
    const iterator = collection[Symbol.iterator]();
    return { [Symbol.iterator]: () => iterator };
  } catch (error) {
    throw proxyFault(collection, error);
  }
}
