import { Block } from './block.js';
import { readUtf8 } from './utf8.js';

const UUID_LENGTH = 36;

/** The characters of a UUID. It starts as all dashes, and each call overwrites only the digits. */
const text = /* @__PURE__ */ (() => {
  const block = new Block(UUID_LENGTH + 3);
  block.bytes.fill('-'.charCodeAt(0));
  return block;
})();

/** The hex digits of 16 bits, one in each byte, with the first in the highest byte. */
function fourHexDigits(bits: number): number {
  const bytes = (bits | (bits << 8)) & 0x00ff00ff;
  const digits = (bytes | (bytes << 4)) & 0x0f0f0f0f;
  // Adding 6 overflows four bits exactly for the digits 10 to 15. Those need 39 more to become `a`
  // to `f`.
  const letters = ((digits + 0x06060606) >> 4) & 0x01010101;
  return digits + 0x30303030 + Math.imul(letters, 39);
}

/**
 * A UUID of version 8 (RFC 9562, section 5.8), from a string that has one byte in each character.
 * Joining slices of hex digits takes three times as long.
 */
export function toUuid(bytes: string): string {
  const { view } = text;
  for (let i = 0, at = 0; i < 16; i += 2, at += 4) {
    let bits = (bytes.charCodeAt(i) << 8) | bytes.charCodeAt(i + 1);
    if (i === 6) bits = (bits & 0x0fff) | 0x8000;
    if (i === 8) bits = (bits & 0x3fff) | 0x8000;
    // A dash stands before bytes 4, 6, 8 and 10.
    if (i >= 4 && i <= 10) at++;
    view.setInt32(at, fourHexDigits(bits));
  }
  return readUtf8(text, 0, UUID_LENGTH, true);
}
