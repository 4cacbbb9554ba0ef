import type { KeyLike } from '../canonical/classify.js';

const interned = new Map<string, WeakRef<KeyLike>>();
let registry: FinalizationRegistry<string> | undefined;

function forget(text: string): void {
  // The text may have been interned anew since its key was collected.
  if (interned.get(text)?.deref() === undefined) interned.delete(text);
}

/** The living key that equals `key`; if there is none, `key` becomes it. */
export function intern<Key extends KeyLike>(key: Key): Key {
  const known = interned.get(key.canonical)?.deref();
  if (known) return known as Key;
  interned.set(key.canonical, new WeakRef(key));
  if (typeof FinalizationRegistry === 'function') registry ??= new FinalizationRegistry(forget);
  registry?.register(key, key.canonical);
  return key;
}
