import type { KeyLike } from '../canonical/classify.js';

const interned = /* @__PURE__ */ new Map<string, { deref(): KeyLike | undefined }>();
let registry: FinalizationRegistry<string> | undefined;

function forget(text: string): void {
  // The text may have been interned anew since its key was collected.
  if (interned.get(text)?.deref() === undefined) interned.delete(text);
}

/** Returns the interned key that equals `key`. If there is none, `key` is interned. */
export function intern<Key extends KeyLike>(key: Key): Key {
  const known = interned.get(key.canonical)?.deref();
  if (known) return known as Key;
  // An old Hermes has no WeakRef. Equal keys must still be one object, so there they are never freed.
  interned.set(
    key.canonical,
    typeof WeakRef === 'function' ? new WeakRef(key) : { deref: () => key },
  );
  if (typeof FinalizationRegistry === 'function') registry ??= new FinalizationRegistry(forget);
  registry?.register(key, key.canonical);
  return key;
}
