// The form of a key that `overflow: 'digest'` has shortened:
//
//   head  "%~"  [the {hash tag}, if the head lacks it]  shape (6 hex)  hash (32 hex)
//
// No literal holds "%" and no escape starts "%~", so only a raw value could imitate this; such a
// value is refused.
import { sha256Hex } from '../../codec/sha256.js';
import { utf8Length } from '../../codec/utf8.js';
import { cutToBytes, keyTooLong } from '../pattern/max-bytes.js';
import type { Layout } from '../pattern/layout.js';

const MARK = '%~';
const SHAPE_DIGITS = 6;
const HASH_DIGITS = 32;
const DIGITS = SHAPE_DIGITS + HASH_DIGITS;

/** The bytes of a shortened key that are not its head or hash tag. */
export const SHORTENED_OVERHEAD = MARK.length + DIGITS;

export interface Shortened {
  readonly head: string;
  /** With its braces; `''` where the head holds it, or there is none. */
  readonly tag: string;
  readonly shape: string;
}

/** Tells which template made a key whose head does not. It leaves out names, which may change. */
export const shapeOf = (layout: Layout): string =>
  sha256Hex(layout.literals.join('%')).slice(0, SHAPE_DIGITS);

/** Redis Cluster's rule: from the first `{` to the next `}`, unless that is empty. */
export function findHashTag(key: string): { start: number; end: number } | undefined {
  const start = key.indexOf('{');
  const close = start === -1 ? -1 : key.indexOf('}', start);
  return close > start + 1 ? { start, end: close + 1 } : undefined;
}

/** The start of `text` that every shortened key with this start still has in its head. */
export function keptStart(layout: Layout, text: string, maxBytes: number): string {
  const start = cutToBytes(text, maxBytes - SHORTENED_OVERHEAD);
  const mayHaveTag =
    layout.literals.some((literal) => literal.includes('{')) ||
    layout.slots.some((slot) => slot.rule.kind === 'raw');
  if (!mayHaveTag || findHashTag(start)) return start;
  return start.slice(0, layout.head.split('{')[0].length);
}

export function shorten(
  { layout, maxBytes, shape }: { layout: Layout; maxBytes: number; shape: string },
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
    if (roomBesideTag < utf8Length(keptStart(layout, key, maxBytes))) {
      throw keyTooLong(key, maxBytes, 'Its hash tag cannot be shortened: make that shorter.');
    }
    head = cutToBytes(key, roomBesideTag);
  }
  return head + MARK + tag + shape + sha256Hex(key).slice(0, HASH_DIGITS);
}

/** The parts of a text that has the form of a shortened key. */
export function splitShortened(text: string): Shortened | undefined {
  const end = text.length - DIGITS;
  const place = text[end - 1] === '}' ? findHashTag(text) : undefined;
  const tagStart = place?.end === end ? place.start : end;
  const headEnd = tagStart - MARK.length;
  if (headEnd < 0 || !text.startsWith(MARK, headEnd)) return undefined;
  if (!/^[0-9a-f]+$/.test(text.slice(end))) return undefined;
  return {
    head: text.slice(0, headEnd),
    tag: text.slice(tagStart, end),
    shape: text.slice(end, end + SHAPE_DIGITS),
  };
}
