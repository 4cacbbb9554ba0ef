export const DIGITS: Uint8Array = /* @__PURE__ */ Uint8Array.from('0123456789abcdef', (digit) =>
  digit.charCodeAt(0),
);

export function toHex(bytes: Uint8Array): string {
  let text = '';
  for (const byte of bytes) text += String.fromCharCode(DIGITS[byte >> 4], DIGITS[byte & 15]);
  return text;
}

/** The bytes of each whole pair of digits. Text that is not hex gives wrong bytes. */
export function fromHex(hex: string): Uint8Array {
  return Uint8Array.from({ length: hex.length >> 1 }, (_, at) =>
    Number.parseInt(hex.slice(2 * at, 2 * at + 2), 16),
  );
}

/** Two 32-bit words as 16 digits. One call makes one flat string, which no loop does as fast. */
export function wordsToHex(high: number, low: number): string {
  // biome-ignore format: a row is half a word
  return String.fromCharCode(
    DIGITS[high >>> 28], DIGITS[(high >> 24) & 15], DIGITS[(high >> 20) & 15], DIGITS[(high >> 16) & 15],
    DIGITS[(high >> 12) & 15], DIGITS[(high >> 8) & 15], DIGITS[(high >> 4) & 15], DIGITS[high & 15],
    DIGITS[low >>> 28], DIGITS[(low >> 24) & 15], DIGITS[(low >> 20) & 15], DIGITS[(low >> 16) & 15],
    DIGITS[(low >> 12) & 15], DIGITS[(low >> 8) & 15], DIGITS[(low >> 4) & 15], DIGITS[low & 15],
  );
}
