import { Block } from './block.js';
import { DIGITS } from './hex.js';
import { readUtf8 } from './utf8.js';

const UUID_LENGTH = 36;
/** Where the two digits of each byte stand. */
const PLACES = [0, 2, 4, 6, 9, 11, 14, 16, 19, 21, 24, 26, 28, 30, 32, 34];
const VERSION_BYTE = 6;
const VARIANT_BYTE = 8;

/** The dashes stay, and the digits are overwritten. */
const text = /* @__PURE__ */ (() => {
  const block = new Block(UUID_LENGTH + 3);
  block.bytes.fill('-'.charCodeAt(0));
  return block;
})();

/**
 * A UUID of version 8 (RFC 9562, section 5.8), from a string that has one byte in each character.
 * Joining slices of hex digits takes three times as long.
 */
export function toUuid(bytes: string): string {
  const { view } = text;
  for (let i = 0; i < PLACES.length; i++) {
    let byte = bytes.charCodeAt(i);
    if (i === VERSION_BYTE) byte = (byte & 0x0f) | 0x80;
    if (i === VARIANT_BYTE) byte = (byte & 0x3f) | 0x80;
    view.setUint16(PLACES[i], (DIGITS[byte >> 4] << 8) | DIGITS[byte & 15]);
  }
  return readUtf8(text, 0, UUID_LENGTH, true);
}
