// The slots of a hash table. A slot is two words: a hash, and a reference to what is stored, which
// is zero only in a free slot. A search starts at the hash and goes on to the first free slot.

/** How many words the slots of an empty table have. */
export const MIN_SLOT_WORDS = 16;

/** The same slots in a new table of `length` words, which must be a power of two. */
export function resized(old: Int32Array, length: number): Int32Array {
  const slots = new Int32Array(length);
  for (let from = 0; from < old.length; from += 2) {
    if (old[from + 1] === 0) continue;
    let slot = old[from] & (length - 2);
    while (slots[slot + 1] !== 0) slot = (slot + 2) & (length - 2);
    slots[slot] = old[from];
    slots[slot + 1] = old[from + 1];
  }
  return slots;
}

/** `slots`, or a larger table if `taken` is more than three slots in four. */
export function withFreeSlots(slots: Int32Array, taken: number): Int32Array {
  let { length } = slots;
  while (8 * taken > 3 * length) length *= 2;
  return length === slots.length ? slots : resized(slots, length);
}
