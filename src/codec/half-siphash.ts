/**
 * HalfSipHash-1-3 (Aumasson and Bernstein) of the first `length` bytes, whose last word must be
 * filled up with zeros. With a secret key, nobody can choose inputs that crowd a hash table.
 */
export function halfSipHash(view: DataView, length: number, key0: number, key1: number): number {
  // With `| 0`, V8 keeps the loop in 32-bit integers.
  let v0 = key0 | 0;
  let v1 = key1 | 0;
  let v2 = key0 ^ 0x6c796765;
  let v3 = key1 ^ 0x74656462;
  const last = length & ~3;
  // One round for each word, then three to finish.
  for (let at = 0; at <= last + 12; at += 4) {
    let word = 0;
    if (at < last) word = view.getInt32(at, true);
    else if (at === last) word = view.getInt32(at, true) | (length << 24);
    else if (at === last + 4) v2 ^= 0xff;
    v3 ^= word;
    v0 = (v0 + v1) | 0;
    v1 = ((v1 << 5) | (v1 >>> 27)) ^ v0;
    v0 = (v0 << 16) | (v0 >>> 16);
    v2 = (v2 + v3) | 0;
    v3 = ((v3 << 8) | (v3 >>> 24)) ^ v2;
    v0 = (v0 + v3) | 0;
    v3 = ((v3 << 7) | (v3 >>> 25)) ^ v0;
    v2 = (v2 + v1) | 0;
    v1 = ((v1 << 13) | (v1 >>> 19)) ^ v2;
    v2 = (v2 << 16) | (v2 >>> 16);
    v0 ^= word;
  }
  return v1 ^ v3;
}
