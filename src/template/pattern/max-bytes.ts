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

/** A length past which a key is refused, and the advice for that error. */
export interface LengthLimit {
  readonly maxBytes: number;
  readonly advice: string;
}

/** The text of a number can be longer than its spelling in a sort key, but it is far below this. */
const LONGER_THAN_ANY_NUMBER = 1024;

/** Throws if the text of one value is too long for the whole key, before it is escaped. */
export function checkValueLength(text: string, name: string, limit: LengthLimit): void {
  const { maxBytes, advice } = limit;
  if (text.length <= maxBytes || text.length <= LONGER_THAN_ANY_NUMBER) return;
  const problem = `The value ${describe(text)} alone is longer than maxBytes, which is ${maxBytes}.`;
  throw new KeyError('KEY_TOO_LONG', `${problem} ${advice}`, { path: [name] });
}
