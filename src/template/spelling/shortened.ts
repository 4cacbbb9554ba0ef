// The form of a key that `overflow: 'digest'` has shortened:
//
//   head  "%~"  [the {hash tag}, if the head lacks it]  fingerprint (6 hex)  hash (32 hex)
//
// No literal contains "%", and no escape starts with "%~". So only a raw value could imitate this
// form, and building rejects such a value.

export const SHORTENED_MARK = '%~';
export const FINGERPRINT_DIGITS = 6;
export const HASH_DIGITS = 32;
const TAIL_DIGITS = FINGERPRINT_DIGITS + HASH_DIGITS;

/** The bytes of a shortened key that are not its head or hash tag. */
export const SHORTENED_OVERHEAD = SHORTENED_MARK.length + TAIL_DIGITS;

export interface Shortened {
  readonly head: string;
  /** The hash tag with its braces. It is `''` if the head contains it, or if the key has none. */
  readonly tag: string;
  readonly fingerprint: string;
}

/** In Redis Cluster, a hash tag runs from the first `{` to the next `}`, unless that is empty. */
export function findHashTag(key: string): { start: number; end: number } | undefined {
  const start = key.indexOf('{');
  const close = start === -1 ? -1 : key.indexOf('}', start);
  return close > start + 1 ? { start, end: close + 1 } : undefined;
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
