import { Block } from './block.js';
import { DIGITS } from './hex.js';
import { readUtf8 } from './utf8.js';

const DASH = 0x2d;

/** Room for 64 digits, and the three spare bytes that `readUtf8` needs. */
const text = /* @__PURE__ */ new Block(67);

/**
 * Spells a hash, given as a string with one byte in each character, as hex digits. With `asUuid` it
 * gives the first half as a UUID of version 8 (RFC 9562, section 5.8). Joining slices of hex digits
 * takes three times as long.
 */
export function spellHash(hash: string, asUuid?: boolean): string {
  const { bytes } = text;
  let at = 0;
  for (let i = 0; i < (asUuid ? 16 : 32); i++) {
    let byte = hash.charCodeAt(i);
    if (asUuid) {
      if (i === 6) byte = (byte & 0x0f) | 0x80;
      if (i === 8) byte = (byte & 0x3f) | 0x80;
      // A dash stands before bytes 4, 6, 8 and 10.
      if (i > 3 && i < 11 && i % 2 === 0) bytes[at++] = DASH;
    }
    bytes[at++] = DIGITS[byte >> 4];
    bytes[at++] = DIGITS[byte & 15];
  }
  return readUtf8(text, 0, at, true);
}
