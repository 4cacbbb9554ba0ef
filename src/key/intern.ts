import type { KeyLike } from '../canonical/classify.js';

export interface Weak<Target> {
  deref(): Target | undefined;
}

/** An old Hermes has no WeakRef. The target must still be found there, so it is never freed. */
export function weakly<Target extends object>(target: Target): Weak<Target> {
  return typeof WeakRef === 'function' ? new WeakRef(target) : { deref: () => target };
}

const interned = /* @__PURE__ */ new Map<string, Weak<KeyLike>>();
let registry: FinalizationRegistry<string> | undefined;

function forget(text: string): void {
  // The text may have been interned anew since its key was collected.
  if (interned.get(text)?.deref() === undefined) interned.delete(text);
}

/** Returns the interned key that equals `key`. If there is none, `key` is interned. */
export function intern<Key extends KeyLike>(key: Key): Key {
  const known = interned.get(key.canonical)?.deref();
  if (known) return known as Key;
  interned.set(key.canonical, weakly(key));
  if (typeof FinalizationRegistry === 'function') registry ??= new FinalizationRegistry(forget);
  registry?.register(key, key.canonical);
  return key;
}
