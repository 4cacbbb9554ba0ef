// UTF-8 and base64url. Some engines have no TextEncoder and no btoa, so these need only the language.

const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_';

/** The bytes of a text that has no lone surrogate. */
export function toUtf8(text: string): number[] {
  const bytes: number[] = [];
  for (let i = 0; i < text.length; i++) {
    const code = text.codePointAt(i) as number;
    if (code < 0x80) {
      bytes.push(code);
      continue;
    }
    // The first byte says how many more follow, and each of those holds six bits.
    let more = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    if (more === 3) i++;
    bytes.push([0, 0xc0, 0xe0, 0xf0][more] | (code >> (6 * more)));
    while (more--) bytes.push(0x80 | ((code >> (6 * more)) & 63));
  }
  return bytes;
}

/** A digit holds six bits, which lie within two bytes. A byte past the end counts as 0. */
export function toBase64url(bytes: ArrayLike<number>): string {
  const digits: string[] = [];
  for (let bit = 0; bit < 8 * bytes.length; bit += 6) {
    const pair = (bytes[bit >> 3] << 8) | bytes[(bit >> 3) + 1];
    digits.push(ALPHABET[(pair >> (10 - (bit % 8))) & 63]);
  }
  return digits.join('');
}

/** A text that is not base64url gives wrong bytes, which `decode` finds by writing them again. */
export function fromBase64url(text: string): number[] {
  const bytes: number[] = [];
  let pending = 0;
  let bits = 0;
  for (const digit of text) {
    pending = (pending << 6) | ALPHABET.indexOf(digit);
    bits += 6;
    if (bits >= 8) {
      bits -= 8;
      bytes.push((pending >> bits) & 255);
    }
  }
  return bytes;
}
