// The form of a key that `overflow: 'digest'` has shortened:
//
//   head  "%~"  [the {hash tag}, if the head lacks it]  fingerprint (6 hex)  hash (32 hex)
//
// No literal contains "%", and no escape starts with "%~". So only a raw value could imitate this
// form, and building rejects such a value.
import { sha256Hex } from '../../codec/sha256.js';
import { utf8Length } from '../../codec/utf8.js';
import { type CompiledTemplate, isRaw } from '../pattern/compile.js';
import { cutToBytes, keyTooLong } from '../pattern/max-bytes.js';

const SHORTENED_MARK = '%~';
const FINGERPRINT_DIGITS = 6;
const HASH_DIGITS = 32;
const TAIL_DIGITS = FINGERPRINT_DIGITS + HASH_DIGITS;

/** The bytes of a shortened key that are not its head or hash tag. */
export const SHORTENED_OVERHEAD = SHORTENED_MARK.length + TAIL_DIGITS;

export interface Shortened {
  readonly head: string;
  /** The hash tag with its braces. It is `''` if the head contains it, or if the key has none. */
  readonly tag: string;
  readonly fingerprint: string;
}

/**
 * Shows which template made a key, where the head may not. Names are left out, as they may change.
 */
export const fingerprintOf = (compiled: CompiledTemplate): string =>
  sha256Hex(compiled.literals.join('%')).slice(0, FINGERPRINT_DIGITS);

/** In Redis Cluster, a hash tag runs from the first `{` to the next `}`, unless that is empty. */
export function findHashTag(key: string): { start: number; end: number } | undefined {
  const start = key.indexOf('{');
  const close = start === -1 ? -1 : key.indexOf('}', start);
  return close > start + 1 ? { start, end: close + 1 } : undefined;
}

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

/** The parts of a text that has the form of a shortened key. */
export function splitShortened(text: string): Shortened | undefined {
  const end = text.length - TAIL_DIGITS;
  const place = text[end - 1] === '}' ? findHashTag(text) : undefined;
  const tagStart = place?.end === end ? place.start : end;
  const headEnd = tagStart - SHORTENED_MARK.length;
  if (headEnd < 0 || !text.startsWith(SHORTENED_MARK, headEnd)) return undefined;
  if (!/^[0-9a-f]+$/.test(text.slice(end))) return undefined;
  return {
    head: text.slice(0, headEnd),
    tag: text.slice(tagStart, end),
    fingerprint: text.slice(end, end + FINGERPRINT_DIGITS),
  };
}
