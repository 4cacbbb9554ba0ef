// What the tags of Set and Map share.
import { proxyFault } from '../fault.js';
import { builtInName, hasToJson } from '../members.js';

/** On the prototypes of KeySet and KeyMap, in every copy of the package: `'Set'` or `'Map'`. */
export const COLLECTION_BRAND: unique symbol = /* @__PURE__ */ Symbol.for('canonkey.collection');

export function isCollection(value: unknown, type: SetConstructor | MapConstructor): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (value instanceof type) return true;
  // A subclass of KeySet or KeyMap with a `toJSON` stands for what that returns, as stored keys do.
  if (COLLECTION_BRAND in value) return value[COLLECTION_BRAND] === type.name && !hasToJson(value);
  return builtInName(value) === type.name && Symbol.iterator in value;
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
