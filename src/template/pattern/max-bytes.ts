// Limits are in bytes of UTF-8, which is what stores count.
import { utf8Length } from '../../codec/utf8.js';
import { describe, KeyError } from '../../errors.js';

const MAX_BYTES_PER_UNIT = 3;
export const MAX_BYTES_PER_CODE_POINT = 4;

export const fitsIn = (text: string, maxBytes: number): boolean =>
  text.length * MAX_BYTES_PER_UNIT <= maxBytes || utf8Length(text) <= maxBytes;

/** The longest start of `text`, in whole characters, that fits in `maxBytes`. */
export function cutToBytes(text: string, maxBytes: number): string {
  let bytes = 0;
  let end = 0;
  for (const character of text) {
    bytes += utf8Length(character);
    if (bytes > maxBytes) break;
    end += character.length;
  }
  return text.slice(0, end);
}

export function keyTooLong(key: string, maxBytes: number, fix: string): KeyError {
  const problem = `The key ${describe(key)} has ${utf8Length(key)} bytes, and maxBytes is ${maxBytes}.`;
  return new KeyError('KEY_TOO_LONG', `${problem} ${fix}`);
}
