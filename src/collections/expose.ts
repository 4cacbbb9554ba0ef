// Lets other code see into a KeyMap or KeySet, whose content is in private fields.
import { COLLECTION_BRAND } from '../canonical/tags/collection.js';
import { showAs } from '../key/inspect.js';
import { type Weak, weakly } from '../key/intern.js';
import type { KeyIndex } from './key-index.js';

type Entries = Map<string, unknown> | Set<string>;

let views: WeakMap<object, Weak<Entries>> | undefined;

/**
 * What other code sees of an index: a native Map or Set of its canonical texts. The keys are texts
 * because test tools need quadratic time to compare two Maps whose keys are objects.
 *
 * Each call returns the same object while anything holds it, because Redux Toolkit reports a new
 * object as a mutation. The object is filled again only after a change, because a tool that walks a
 * map that contains itself asks for it again while it is still iterating over it.
 */
export function shownEntries(index: KeyIndex<unknown, unknown>, kind: 'Map' | 'Set'): Entries {
  views ??= new WeakMap();
  let view = views.get(index)?.deref();
  if (view !== undefined && !index.changed) return view;
  if (view === undefined) {
    view = kind === 'Map' ? new Map() : new Set<string>();
    views.set(index, weakly(view));
  }
  // A store that freezes its state may have put methods that throw on the view.
  const native = kind === 'Map' ? Map.prototype : Set.prototype;
  const add: (text: string, value: unknown) => unknown = 'set' in native ? native.set : native.add;
  native.clear.call(view);
  for (const at of index.iterate((address) => address)) {
    add.call(view, index.canonicalAt(at), index.valueAt(at));
  }
  index.changed = false;
  return view;
}

/**
 * Deep equality, snapshots and `structuredClone` see only an object's own enumerable members, so
 * each collection gets one, with the getter `entries`.
 *
 * The constructors call this. Code at the top of a module would keep the classes in every bundle.
 */
export function exposeCollection<Collection extends Iterable<unknown>>(
  collection: Collection,
  prototype: Collection,
  kind: 'Map' | 'Set',
  entries: (this: Collection) => Entries,
): void {
  Object.defineProperty(collection, '[[Entries]]', { get: entries, enumerable: true });
  if (COLLECTION_BRAND in prototype) return;
  Object.defineProperty(prototype, COLLECTION_BRAND, { value: kind });
  showAs(prototype, `Key${kind}`, (self) =>
    kind === 'Map' ? new Map(self as Iterable<[unknown, unknown]>) : new Set(self),
  );
}
