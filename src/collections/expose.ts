// Lets other code see into a KeyMap or KeySet, whose content is in private fields.
import { COLLECTION_BRAND } from '../canonical/tags/collection.js';
import { showAs } from '../key/inspect.js';

/**
 * Deep equality, snapshots and `structuredClone` see only an object's own enumerable members, so
 * each collection gets one. Its getter, `entries`, gives a native Map or Set of canonical texts:
 * test tools need quadratic time to compare two of those if their keys are objects.
 *
 * The constructors call this. Code at the top of a module would keep the classes in every bundle.
 */
export function exposeCollection<Collection extends Iterable<unknown>>(
  collection: Collection,
  prototype: Collection,
  kind: 'Map' | 'Set',
  entries: (this: Collection) => Map<string, unknown> | Set<string>,
): void {
  Object.defineProperty(collection, '[[Entries]]', { get: entries, enumerable: true });
  if (COLLECTION_BRAND in prototype) return;
  Object.defineProperty(prototype, COLLECTION_BRAND, { value: kind });
  showAs(prototype, `Key${kind}`, (self) =>
    kind === 'Map' ? new Map(self as Iterable<[unknown, unknown]>) : new Set(self),
  );
}
