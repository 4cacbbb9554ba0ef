// Shortens a key that is longer than `maxBytes`.
import { sha256Hex } from '../../codec/sha256.js';
import { utf8Length } from '../../codec/utf8.js';
import { type CompiledTemplate, isRaw } from '../pattern/compile.js';
import { cutToBytes, keyTooLong } from '../pattern/max-bytes.js';
import {
  FINGERPRINT_DIGITS,
  findHashTag,
  HASH_DIGITS,
  SHORTENED_MARK,
  SHORTENED_OVERHEAD,
} from '../spelling/shortened.js';

/**
 * Shows which template made a key, where the head may not. Names are left out, as they may change.
 */
export const fingerprintOf = (compiled: CompiledTemplate): string =>
  sha256Hex(compiled.literals.join('%')).slice(0, FINGERPRINT_DIGITS);

/** The part of `text` that every key that starts with `text` still has after it is shortened. */
export function keptStart(compiled: CompiledTemplate, text: string, maxBytes: number): string {
  const start = cutToBytes(text, maxBytes - SHORTENED_OVERHEAD);
  const mayHaveTag =
    compiled.literals.some((literal) => literal.includes('{')) || compiled.slots.some(isRaw);
  if (!mayHaveTag || findHashTag(start)) return start;
  return start.slice(0, compiled.head.split('{')[0].length);
}

export function shortenKey(
  {
    compiled,
    maxBytes,
    fingerprint,
  }: { compiled: CompiledTemplate; maxBytes: number; fingerprint: string },
  key: string,
): string {
  const room = maxBytes - SHORTENED_OVERHEAD;
  let head = cutToBytes(key, room);
  let tag = '';
  const place = findHashTag(key);
  if (place && place.end > head.length) {
    tag = key.slice(place.start, place.end);
    const roomBesideTag = room - utf8Length(tag);
    // A scan finds shortened keys by the template's first literal.
    if (roomBesideTag < utf8Length(keptStart(compiled, key, maxBytes))) {
      throw keyTooLong(key, maxBytes, 'Its hash tag cannot be shortened: make that shorter.');
    }
    head = cutToBytes(key, roomBesideTag);
  }
  return head + SHORTENED_MARK + tag + fingerprint + sha256Hex(key).slice(0, HASH_DIGITS);
}
